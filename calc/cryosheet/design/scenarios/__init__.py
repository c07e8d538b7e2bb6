"""What happens to a design in time: one module for each scenario."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from cryosheet.design.parts.heading import SCENARIO_NAMES
from cryosheet.design.problems import Finding
from cryosheet.design.review.solution import Solution
from cryosheet.design.scenarios.base import Request, Simulation
from cryosheet.design.scenarios.cooldown import cooldown
from cryosheet.design.scenarios.lost_vacuum import lost_vacuum
from cryosheet.design.scenarios.sealed import sealed
from cryosheet.design.scenarios.warmup import warmup
from cryosheet.design.solving.time_integration import Progress
from cryosheet.errors import InputError, shown
from cryosheet.inputs import quantities as q

__all__ = ["Simulation", "simulate"]

SCENARIOS = {"cooldown": cooldown, "warmup": warmup, "sealed": sealed, "lost-vacuum": lost_vacuum}
_STOP_THE_STREAMS = ("warmup", "lost-vacuum")  # a `[[stream]]` is solved only in the steady state


def simulate(
    solution: Solution,
    scenario: str,
    start: Any = None,
    until: str | Sequence[str] = (),
    progress: Progress | None = None,
) -> Simulation:
    """Run a scenario on a solved design. `start` is a temperature, and `until` is like "plate=4.2 K" or "36 h"."""
    scenario, streams = SCENARIO_NAMES[scenario].name, solution.design.parts["stream"]
    try:
        kelvin = None if start is None else q.temperature("Start").parse(start)
    except InputError as error:
        raise error.at("start") from None
    if streams and scenario not in _STOP_THE_STREAMS:
        instead = " FLOW_COOLDOWN gives the time to cool a line." if scenario == "cooldown" else ""
        raise InputError(
            f"the {scenario} scenario cannot follow the stream {shown(streams[0].name)} in time. "
            f"Remove the stream, and give its stages their steady temperatures.{instead}"
        )
    simulation = SCENARIOS[scenario](solution, Request(kelvin, [until] if isinstance(until, str) else until, progress))
    return replace(simulation, findings=[*(_stopped(stream.name) for stream in streams), *simulation.findings])


def _stopped(stream: str) -> Finding:
    return Finding(
        f"stream {shown(stream)}",
        "stream-stopped",
        "This scenario cannot follow a stream. The flow is taken to stop at the start, and the fluid in its tubes is "
        "left out.",
        "Give any fluid that can be trapped between valves a relief of its own.",
    )
