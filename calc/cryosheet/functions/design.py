"""DESIGN_: a dewar sized for a loss, and a whole cryostat solved from a table of stages and a table of paths."""

from typing import TYPE_CHECKING, Annotated, Any

from cryosheet.core.names import keyword_registry
from cryosheet.functions.catalog import worksheet
from cryosheet.inputs import duty
from cryosheet.inputs.specs import Cells, Choice, Text
from cryosheet.properties.fluids import Fluid

if TYPE_CHECKING:
    from cryosheet.design.in_cells import SolvedTables

Stages = Annotated[Any, Cells("Table of stages: a row of field names, then a row for each stage")]
Paths = Annotated[Any, Cells("Table of paths: a row of field names, then a row for each path")]
More = Annotated[Any, Cells("Further tables, one under another: vacuum spaces, coolers, the design's own fields")]
_ANSWERS = keyword_registry("kind of answer", "full", "quick")
Answer = Annotated[Any, Choice("full, or quick to leave out the search for what would pass", _ANSWERS)]
SOLVER = "The design solver"
# An example has no ranges, so each table is one cell. 2 W evaporate 2 × 0.5381 litres of nitrogen a day.
_EXAMPLE = ("name: fluid; bath: LN2", "name: kind: cold: heat [mW]; heater: fixed: bath: 2000")


@worksheet("", f"{SOLVER}, on stock sizes", ("LN2", 500, 1), 0.8, at=(4, 1), shape="table", closed_form=False)
def design_size(
    fluid: Annotated[Fluid, duty.FLUID],
    volume: Annotated[float, duty.VOLUME],
    max_loss: Annotated[float, duty.MAX_LOSS],
    pressure: Annotated[float | None, duty.PRESSURE] = None,
    acceleration: Annotated[float | None, duty.ACCELERATION] = None,
) -> list[list[Any]]:
    """A table of the sizes and masses of the simplest dewar that keeps within a loss.

    To get it as a design that you can edit, use the ribbon or `cryosheet size`. If nothing passes, the error gives the
    least loss that was reached.
    """
    from cryosheet.design.sizing import Duty, size_dewar  # so that other functions start without the solver
    from cryosheet.design.sizing.sized import FIRST_SIZING

    figures = size_dewar(Duty.of(fluid, volume, max_loss, pressure, acceleration)).figures
    rows = [[figure.label, figure.value, figure.unit] for figure in figures]
    return [["Figure", "Value", "Unit"], *rows, [FIRST_SIZING, "", ""]]


@worksheet("", SOLVER, ("bath.boiloff_L_per_day", *_EXAMPLE), 1.0763, closed_form=False)
def design_result(
    result: Annotated[str, Text('A figure such as "helium.boiloff_L_per_day"; or "headline", "verdict" or "answer"')],
    stages: Stages,
    paths: Paths,
    more: More = None,
) -> float | str:
    """One result of a design that is given as tables, in the unit that its name ends in.

    A heading may carry a unit, as in "length [mm]", and a blank leaves its field out. Cells that use the same tables
    share one solve. CRYO_LIST("results") lists the names.
    """
    return _solved(stages, paths, more).result(result)


@worksheet("", SOLVER, _EXAMPLE, 1.0763, at=(1, 3), shape="table", closed_form=False)
def design_stages(stages: Stages, paths: Paths, more: More = None) -> list[list[Any]]:
    """A table of each stage's temperature, net heat, boil-off and time to empty."""
    return _solved(stages, paths, more).stages()


@worksheet("", SOLVER, _EXAMPLE, 2, at=(1, 4), shape="table", closed_form=False)
def design_paths(stages: Stages, paths: Paths, more: More = None) -> list[list[Any]]:
    """A table of each path's heat, by the way it travels. A path with intercepts has a row for each length."""
    return _solved(stages, paths, more).paths()


@worksheet("", SOLVER, _EXAMPLE, 2, at=(2, 1), shape="table", closed_form=False)
def design_budget(stages: Stages, paths: Paths, more: More = None) -> list[list[Any]]:
    """The heat budget in watts: paths down and stages across, with totals, capacity and margin.

    Heat that leaves a stage is negative. The margin is the share of the capacity that is to spare.
    """
    return _solved(stages, paths, more).budget()


@worksheet("", SOLVER, _EXAMPLE, "ok", at=(1, 0), shape="table", closed_form=False)
def design_findings(stages: Stages, paths: Paths, more: More = None, answer: Answer = "full") -> list[list[Any]]:
    """The answer, in the first cell, over a table of errors; or else of unmet requirements and findings."""
    return _solved(stages, paths, more).findings(quick=answer.name == "quick")


def _solved(stages: Any, paths: Any, more: Any) -> "SolvedTables":
    from cryosheet.design.in_cells import solved_tables  # so that other functions start without the solver

    return solved_tables(stages, paths, more)
