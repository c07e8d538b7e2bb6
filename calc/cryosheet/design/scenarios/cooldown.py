"""From warm to the steady state: the coolers start, and the baths are cooled and filled."""

from collections.abc import Iterator

from cryosheet.core.constants import LITRES_PER_M3
from cryosheet.core.numeric import Real
from cryosheet.design.parts.liquid_role import LiquidStage
from cryosheet.design.parts.results import Better, declare_results
from cryosheet.design.parts.unknowns import Unknown
from cryosheet.design.problems import Finding
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import Request, Simulation
from cryosheet.design.scenarios.cryogen import (
    BathPhase,
    LiquidSource,
    Precooling,
    ToppedUp,
    precooling_liquid,
    storage_liquid,
)
from cryosheet.design.scenarios.trajectory import SETTLED
from cryosheet.design.scenarios.transient import COOLING, Transient, is_free, room_temperature, shared_notes
from cryosheet.design.scenarios.until import read_until
from cryosheet.errors import InputError, shown

_COLDEST_ROOM = 200.0  # K; a colder fixed stage is a shield or a sink, and no guide to where the rest starts
declare_results(
    Better.LESS,
    vessel_least_L=("To cool its own mass, at least", "L"),
    vessel_most_L=("The same by latent heat alone", "L"),
)


def cooldown(solution: Solution, request: Request) -> Simulation:
    design, steady = solution.design, solution.budget.balance
    baths = list(design.baths.values())
    moving = [name for name in design.stages if is_free(solution, name)]
    if not moving:
        raise InputError("every stage is held at a fixed temperature, so nothing cools down. Give one a cooler.")
    room = room_temperature(solution)
    warm = request.start or (room if room > _COLDEST_ROOM else design.heading.ambient)
    start = dict(solution.state) | {design.stages[n].temperature_unknown: warm for n in moving if steady.is_solved(n)}
    phases = []
    for bath in baths:
        phase, stores = _first_phase(bath, storage_liquid(bath, design.baths.get(bath.fed_by)), warm)
        phases.append(phase)
        start = phase.first_state(start | stores)
    cold = {name: steady.temperatures[name] for name in moving}
    ranges = {name: (t * (1 - SETTLED), t * (1 + SETTLED)) for name, t in cold.items()}
    end = f"every stage is within {SETTLED:.1%} of its steady temperature{', and each bath is full' if baths else ''}"
    transient = Transient(
        scenario="cooldown",
        title="Cool-down",
        direction=COOLING,
        solution=solution,
        moving=moving,
        start=start,
        phases=phases,
        until=read_until(design, request.until),
        default_ranges=ranges,
        default_end=end,
    )
    findings = [_no_transfer_rate(bath) for bath in baths if bath.transfer_rate is None]
    found = transient.run(request, [*shared_notes(solution, moving), *_notes(phases)], findings)
    for phase in phases:
        for key, with_vapour in (("vessel_least_L", True), ("vessel_most_L", False)):
            kg = precooling_liquid(phase.bath, phase.source, warm, with_vapour)
            found.figures[phase.bath.name][key] = kg / phase.source.density * LITRES_PER_M3
    return found


def _first_phase(bath: LiquidStage, source: LiquidSource, warm: float) -> tuple[BathPhase, dict[Unknown, Real]]:
    """Return the first phase and its stores. With no transfer_rate, the bath is cold and full from the start."""
    if bath.thermal_mass.total:
        bath.thermal_mass.check(warm)
    if bath.transfer_rate is None:
        phase: BathPhase = ToppedUp(bath, source)
        used = phase.full / source.kept + precooling_liquid(bath, source, warm, with_vapour=True)
        return phase, {phase.held: phase.full, phase.used: used}
    phase = Precooling(bath, source)
    return phase, {phase.used: 0.0, bath.temperature_unknown: max(warm, bath.saturation.temperature)}


def _no_transfer_rate(bath: LiquidStage) -> Finding:
    return Finding(
        f"stage {shown(bath.name)}",
        "no-transfer-rate",
        "The bath is taken as cooled and filled at once, so the hours leave out the transfer. Its liquid is counted.",
        'Give it a transfer_rate, such as "30 L/h".',
    )


def _notes(phases: list[BathPhase]) -> Iterator[str]:
    if phases:
        yield (
            "While a bath's vessel cools, the vapour leaves as warm as the vessel. That takes the least liquid: a "
            "hasty transfer comes nearer the figure for latent heat alone. The transfer line's own loss is left out."
        )
        yield "The cryogen used includes the liquid that fills each bath, which is then kept topped up."
    for bath, source in ((phase.bath, phase.source) for phase in phases):
        if bath.fed_by:
            yield (
                f"The cryogen of {shown(bath.name)} is counted in litres of {shown(bath.fed_by)}, of which "
                f"{1 - source.kept:.0%} flashes in the valve. Add it to the cryogen used by that bath."
            )
        elif source.excess_enthalpy:
            yield (
                f"The cryogen and the transfer_rate of {shown(bath.name)} are in litres of storage liquid at 1 atm. "
                f"Pumping down to {bath.saturation.temperature:.3g} K leaves {source.kept:.0%} of its mass. The time "
                "that the pump needs is left out."
            )
