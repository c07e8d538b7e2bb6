"""The Alternatives sheet: the whole design solved again with another insulation in each of its main gaps.

The insulations are those that Atrey's lecture 34 compares, and an MLI blanket. Which of them suit a gap is our
assumption.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from cryosheet.core.cautions import Level
from cryosheet.core.names import Named
from cryosheet.design import Solution, parse_design, solve
from cryosheet.design.parts.heat_flow import Leg
from cryosheet.design.parts.paths.shell import Shell
from cryosheet.design.report_trends import insulation_legs
from cryosheet.errors import InputError
from cryosheet.properties.insulations import INSULATIONS
from cryosheet_workbooks.report.context import Report
from cryosheet_workbooks.sheets.sheet import Put

_MOST_GAPS = 4
_LEAST_SHARE = 0.05  # of its stage's heat, below which a gap is not worth changing
_LEAST_FILL, _LEAST_SHIELDED = 0.025, 0.02  # m of gap that a powder, or ten shields, need
_WARM_WALL, _COLDEST_FILLED = 250, 19  # K: powders and foams are measured from room temperature, and never hold helium
_COLDEST_WRAPPED = 150  # K, on the warm wall; below this a blanket conducts about as much as it shields
_BRIGHT = 0.05  # the emissivity of a polished wall or shield
_LAYERS, _LAYERS_PER_M, _LEAST_LAYERS = 40, 2000, 5
_WRAPPED_SHARE = 0.8  # of the gap
_SEAM_DEGRADATION = 2.0  # the least degradation of shields and blankets
_VACUUM_FIELDS = ("pressure", "gas", "t_gauge", "vacuum")
_ABOUT = (
    "Each row is the whole design, solved with that insulation in the same gap, with the same vacuum and the same "
    "seams and penetrations. Only insulations that suit the gap's size and temperatures are listed, and their supports "
    "and mass are not counted. The figures do not follow an edit."
)


class _InsulationOption(NamedTuple):
    """An insulation to try: its own `fields`, and the gap's fields for which the insulation has no use."""

    label: str
    fields: dict[str, Any]
    unused_fields: tuple[str, ...] = ()


class Alternative(NamedTuple):
    """The design solved with one insulation. `terms` says what was assumed for that insulation."""

    label: str
    terms: str
    solution: Solution


def write_alternatives(report: Report) -> None:
    solution, stages = report.solution, report.solution.budget.stages
    legs = [
        leg for leg in insulation_legs(solution) if leg.flow.heat > _LEAST_SHARE * stages[leg.path.cold]["heat_in_W"]
    ]
    found = [(leg, options) for leg in legs[:_MOST_GAPS] if (options := list(alternatives(solution, leg)))]
    if not found:
        return
    sheet = report.book.sheet("Alternatives", [38, 14, 14, 20, 40])
    sheet.title("The same gap under other insulations", _ABOUT)
    sheet.freeze()
    headline = solution.headline
    for leg, options in found:
        name, heats = leg.path.name, report.display.for_heat(leg.flow.heat)
        results = report.display.for_size(solution.results[headline], headline.unit)
        sheet.heading(f"{name}: {leg.path.warm_end} to {leg.path.cold}")
        titles = heats.titled("Heat", "W"), "Against the design", results.titled(headline.label, headline.unit)
        sheet.columns("Insulation", *(f">{title}" for title in titles), "Terms")
        rows = [Alternative("As designed", _degradation_text(leg.path.degradation), solution), *options]
        for row in sorted(rows, key=lambda row: _heat_with_seams(row, name)):
            heat = _heat_with_seams(row, name)
            sheet.line(
                Put(row.label, "band" if row.solution is solution else "text"),
                Put(heats.value(heat, "W"), "solved"),
                Put(heat / leg.flow.heat, "solved", '0.00" ×"'),
                Put(results.value(row.solution.results[headline], headline.unit), "solved"),
                Put(row.terms, "note"),
            )


def alternatives(solution: Solution, leg: Leg) -> Iterator[Alternative]:
    """Solve each insulation that suits this gap, and leave out any that has no solution or brings a new hazard."""
    path, design = leg.path, solution.design
    typed = design.document["path"][[each.name for each in design.paths].index(path.name)]
    others = [fields for fields in design.document["path"] if fields is not typed]
    if _is_wrapped(leg) and len(leg.flow.modes) > 1 and (seams := float(leg.flow.modes.get("other", 0))):
        others.append({"name": _seams_name(path.name), "kind": "fixed", "cold": path.cold, "heat": seams})
    known = {finding.rule for finding in solution.findings}
    is_evacuated = design.walls[path.name].air_layer() is not None
    for candidate in _candidates(solution, leg, is_evacuated):
        kept = Shell.specs().keys() - candidate.unused_fields
        fields = {field: value for field, value in typed.items() if field in kept} | candidate.fields
        try:
            other = solve(parse_design(design.document | {"path": [fields, *others]}))
        except InputError:
            continue
        if not any(finding.level == Level.HAZARD and finding.rule not in known for finding in other.findings):
            jacket = "needs a vacuum jacket; " if not is_evacuated and "pressure" in kept else ""
            yield Alternative(candidate.label, jacket + _degradation_text(fields["degradation"]), other)


def _candidates(solution: Solution, leg: Leg, is_evacuated: bool) -> Iterator[_InsulationOption]:
    path, design = leg.path, solution.design
    gap, given = design.walls[path.name].gap or 0.0, path.values
    # A blanket's degradation is for its seams and its wrapping, which a powder or a bare wall does not have.
    plain = {"degradation": 1.0 if _is_wrapped(leg) else float(path.degradation)}
    layered = {"degradation": max(float(path.degradation), _SEAM_DEGRADATION)}
    if path.cold in design.baths and gap >= _LEAST_FILL and leg.t_hot >= _WARM_WALL and leg.t_cold >= _COLDEST_FILLED:
        suits = {"fine-perlite": True, "cu-santocel": not design.heading.vibration, "perlite": not is_evacuated}
        for name in filter(suits.get, suits):
            powder: Any = INSULATIONS[name]
            if given.get("material") is not powder and not math.isclose(given.get("k", 0), powder.k):
                fields = plain | {"kind": "bulk", "material": name, "vapour_barrier": True}
                yield _InsulationOption(powder.description, fields, ("gas",) if powder.evacuated else _VACUUM_FIELDS)
    surfaces = {field: given.get(field, _BRIGHT) for field in ("e_hot", "e_cold")}
    walls = {"kind": "vacuum"} | {field: e.name if isinstance(e, Named) else e for field, e in surfaces.items()}
    if "e_cold" not in given:
        yield _InsulationOption(f"Vacuum alone, between walls of ε = {_BRIGHT}", walls | plain)
    if gap >= _LEAST_SHIELDED and leg.t_hot >= _COLDEST_WRAPPED and not given.get("shields"):
        shields = {"shields": 10, "e_shield": _BRIGHT}
        yield _InsulationOption(f"Vacuum with ten shields of ε = {_BRIGHT}", walls | layered | shields)
    layers = min(_LAYERS, int(_WRAPPED_SHARE * gap * _LAYERS_PER_M))
    if not _is_wrapped(leg) and layers >= _LEAST_LAYERS and leg.t_hot >= _COLDEST_WRAPPED:
        blanket = {"kind": "mli", "blanket": "dam-dacron", "layers": layers, "layer_density": _LAYERS_PER_M / 100}
        yield _InsulationOption(f"MLI, {layers} layers with Dacron net", blanket | layered)


def _is_wrapped(leg: Leg) -> bool:
    """Whether the path's insulation is wrapped on, and so has seams."""
    return "seam_heat" in leg.path.specs()


def _seams_name(path: str) -> str:
    return f"seams of {path}"[:200]


def _heat_with_seams(row: Alternative, path: str) -> float:
    paths = row.solution.budget.paths
    return paths[path]["heat_W"] + paths.get(_seams_name(path), {}).get("heat_W", 0.0)


def _degradation_text(factor: float) -> str:
    return "no degradation" if factor == 1 else f"degradation {factor:.3g}"
