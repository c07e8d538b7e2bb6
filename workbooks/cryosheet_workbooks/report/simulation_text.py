"""A simulation as text for a terminal."""

import textwrap

from cryosheet.design.parts.results import Figures
from cryosheet.design.scenarios import Simulation
from cryosheet_workbooks.display import Display, figures
from cryosheet_workbooks.report.simulation import result_rows, stage_groups
from cryosheet_workbooks.report.text import WIDTH, table, wrapped


def simulation_text(simulation: Simulation, display: Display) -> str:
    groups: list[dict[str, Figures]] = [*stage_groups(simulation)]
    if simulation.totals:
        groups.append({"whole design": simulation.totals})
    title = f"{simulation.solution.design.heading.name}: {simulation.title}"
    blocks = [title, textwrap.fill(simulation.outcome, WIDTH)]
    for group in groups:
        rows = result_rows(group, display.for_tanks())
        texts = [[figures(item) if isinstance(item, float) else item or "" for item in row] for row in rows]
        blocks.append(table([["", *group], *texts]))
    for heading, lines in (("Assumptions", simulation.notes), ("Findings", simulation.all_findings)):
        if lines:
            blocks.append(wrapped([heading, *(f"- {line}" for line in lines)]))
    return "\n\n".join(filter(None, blocks))
