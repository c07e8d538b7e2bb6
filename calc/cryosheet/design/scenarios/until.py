"""The end of a run as a user types it: "plate=4.2 K" or "36 h"."""

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from cryosheet.core.names import suggestion
from cryosheet.design.addresses import comparable_name
from cryosheet.design.model import Design
from cryosheet.design.solving.time_integration import FOREVER
from cryosheet.errors import InputError, shown
from cryosheet.inputs import quantities as q
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds

_TIME = Number("Time", kinds.HOURS, high=1e6, above=True)
_TEMPERATURE = q.temperature("Temperature")


class Until(NamedTuple):
    """The run ends when every stage has reached its temperature, or after so many seconds if that is sooner."""

    temperatures: dict[str, float]
    seconds: float = FOREVER


def read_until(design: Design, typed: Sequence[str]) -> Until:
    names = {comparable_name(name): name for name in design.stages}
    until = Until({})
    for text in typed:
        stage, equals, value = text.rpartition("=")
        try:
            if not equals:
                until = until._replace(seconds=min(until.seconds, _seconds(value)))
            elif (name := names.get(comparable_name(stage))) is None:
                raise InputError(f"{shown(stage.strip())} is not a stage. {suggestion(stage, list(design.stages))}")
            elif name in until.temperatures:
                raise InputError(f"{shown(name)} is given twice.")
            else:
                until.temperatures[name] = _TEMPERATURE.parse(value)
        except InputError as error:
            raise error.at("until") from None
    return until


def _seconds(text: str) -> float:
    """Read a time. The time needs its unit, because a bare number might be meant as kelvin."""
    if text.strip()[-1:].isalpha():
        with suppress(InputError):
            return _TIME.parse(text)
    raise InputError(
        f'{shown(text)} is neither a stage with its temperature, like "plate=4.2 K", nor a time like "36 h".'
    )
