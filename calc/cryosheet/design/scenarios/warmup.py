"""From the steady state to warm: the coolers stop, and the baths boil dry."""

import math
from collections.abc import Iterator

from cryosheet.core.numeric import Real
from cryosheet.design.parts.balance import Balance
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.unknowns import Unknown
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import Request, Simulation
from cryosheet.design.scenarios.cryogen import BathPhase, BoilingAway, Dry, Fed, LiquidSource
from cryosheet.design.scenarios.trajectory import NEAR
from cryosheet.design.scenarios.transient import WARMING, Transient, is_free, room_temperature, shared_notes
from cryosheet.design.scenarios.until import read_until
from cryosheet.design.solving.time_integration import Process
from cryosheet.errors import InputError, shown


class CoolersOff(Process):
    """Stops every machine from taking heat."""

    def act(self, balance: Balance) -> None:
        balance.cooling.clear()


def warmup(solution: Solution, request: Request) -> Simulation:
    design, steady = solution.design, solution.budget.balance
    baths = list(design.baths.values())
    moving = [name for name in design.stages if _warms(solution, name)]
    if not moving:
        raise InputError("every stage is held at a fixed temperature, so nothing warms up. Give the cold ones a mass.")
    start = dict(solution.state)
    start |= {design.stages[name].temperature_unknown: request.start or steady.temperatures[name] for name in moving}
    phases = []
    for bath in baths:
        try:
            phase, stores = _first_phase(bath, request.start)
        except InputError as error:
            raise design.located("stage", bath.name, error) from None
        phases.append(phase)
        start = phase.first_state(start | stores)
    warm = room_temperature(solution) * (1 - NEAR)
    transient = Transient(
        scenario="warmup",
        title="Warm-up",
        direction=WARMING,
        solution=solution,
        moving=moving,
        start=start,
        phases=phases,
        until=read_until(design, request.until),
        default_ranges=dict.fromkeys(moving, (warm, math.inf)),
        default_end=f"every stage is above {warm:.4g} K, which is {NEAR:.0%} short of the surroundings",
        processes=[CoolersOff()],
    )
    return transient.run(request, [*shared_notes(solution, moving), *_notes(steady, baths)])


def _warms(solution: Solution, name: str) -> bool:
    """Whether a stage warms up. A stage at a fixed, refrigerated temperature does so too if it has a mass."""
    stage = solution.design.stages[name]
    is_refrigerated = solution.budget.stages[name].get("carnot_power_W", 0) > 0 and stage.thermal_mass.total is not None
    return is_free(solution, name) or is_refrigerated


def _first_phase(bath: LiquidStage, start: float | None) -> tuple[BathPhase, dict[Unknown, Real]]:
    """Return the first phase and its stores. A bath that starts clearly above its boiling point is dry."""
    is_dry = start is not None and start > bath.saturation.temperature * (1 + NEAR)
    kind = Dry if is_dry else Fed if bath.fed_by else BoilingAway
    phase = kind(bath, LiquidSource(bath.saturation.density))
    if not (is_dry or phase.full or bath.fed_by):
        raise InputError("volume: is needed for a warm-up, to tell when the bath boils dry.")
    return phase, {phase.held: phase.full, phase.used: 0.0}


def _notes(steady: Balance, baths: list[LiquidStage]) -> Iterator[str]:
    if steady.cooling:
        yield "The coolers are off. Heat that a stopped cold head conducts is left out, so a real warm-up is quicker."
    if baths:
        yield "A bath starts with its volume of liquid. Once it is dry its vent stops, and the gas in it is left out."
    for bath in baths:
        if bath.fed_by:
            yield f"{shown(bath.name)} stays full until {shown(bath.fed_by)} is empty, and then boils dry."
        if bath.composition:
            yield f"{shown(bath.name)} keeps its first composition to the last drop. LNG_AGEING follows the change."
