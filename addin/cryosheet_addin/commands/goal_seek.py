"""`cryosheet solve`, `optimise` and `sweep`."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from cryosheet.errors import InputError
from cryosheet.inputs.units import convert
from cryosheet.inputs.units.phrases import split_number
from cryosheet.studies.samples import sweep_values
from cryosheet_addin.commands import common
from cryosheet_addin.commands.common import PATH, encoding_option, json_option, result_option
from cryosheet_workbooks.failures import errors_in

if TYPE_CHECKING:
    from cryosheet.design.addresses import Address
    from cryosheet.design.review.solution import Solution
    from cryosheet.design.review.solved_design import Result

_ALLOW_NEGATIVE_NUMBERS = {"ignore_unknown_options": True}
_MOST_POINTS_NAMED = 12


@click.command("solve", context_settings=_ALLOW_NEGATIVE_NUMBERS)
@click.argument("design", type=PATH)
@click.argument("field")
@click.argument("target")
@result_option
@json_option
@encoding_option
def solve_command(
    design: Path, field: str, target: str, result: str | None, as_json: bool, encoding: str | None
) -> None:
    """Find the value of one field that gives a target.

    \b
    cryosheet solve dewar.toml "outer blanket.layers" "1.5 %/day"
    cryosheet solve dewar.toml "outer blanket.layers" pass
    The target's unit picks the result: L/day, %/day, kg/day, days or W.
    The target "pass" makes the whole range of every requirement meet its limit.
    """
    from cryosheet.design.review.goal_seek import solve_for_pass, solve_for_target

    base = common.solve_file(design, encoding)
    address = base.design.address(field)
    if target.strip().lower() == "pass":
        chosen = base.result(result) if result else base.headline
        value, solution = solve_for_pass(base, address)
    else:
        number, unit = split_number(target)
        chosen = base.result(result) if result else _result_in(unit, base)
        common.refuse_dropped_percent([target], chosen.unit)
        value, solution = solve_for_target(base, address, chosen, convert(target, chosen.unit) if unit else number)
    _print_answer({address: value}, chosen, solution, as_json)


@click.command("optimise")
@click.argument("design", type=PATH)
@click.argument("field")
@click.option("--against", help="A second field. The sum of the two fields is kept constant.")
@click.option("--between", nargs=2, help="The lowest and highest value to try.")
@result_option
@json_option
@encoding_option
def optimise_command(
    design: Path,
    field: str,
    against: str | None,
    between: tuple[str, str] | None,
    result: str | None,
    as_json: bool,
    encoding: str | None,
) -> None:
    """Find the value of one field that gives the best result. Supports keep their safety factor and frequency.

    \b
    cryosheet optimise dewar.toml "upper neck.length" --against "lower neck.length"
    cryosheet optimise cryostat.toml neck.intercept_at --result total.carnot_power_W
    """
    from cryosheet.design.review.goal_seek import optimise

    base = common.solve_file(design, encoding)
    address, chosen = base.design.address(field), base.result(result) if result else base.headline
    span = _parse_range(base, address, *between) if between else None
    values, solution = optimise(base, address, chosen, span, base.design.address(against) if against else None)
    _print_answer(values, chosen, solution, as_json)


@click.command("sweep", context_settings=_ALLOW_NEGATIVE_NUMBERS)
@click.argument("design", type=PATH)
@click.argument("field")
@click.argument("low")
@click.argument("high")
@click.option("--points", type=click.IntRange(2, 10_000), default=11, show_default=True)
@result_option
@json_option
@encoding_option
def sweep_command(
    design: Path, field: str, low: str, high: str, points: int, result: str | None, as_json: bool, encoding: str | None
) -> int:
    """Tabulate a result against one field. A span of 100 times or more is stepped on a log scale."""
    from cryosheet.design.review.goal_seek import sweep
    from cryosheet_workbooks.display import figures

    base = common.solve_file(design, encoding)
    address, chosen = base.design.address(field), base.result(result) if result else base.headline
    spec = base.design.number_spec(address)
    values = sweep_values(*_parse_range(base, address, low, high), points, spec.whole)
    outcomes = list(zip((value / spec.kind.scale for value in values), sweep(base, address, values), strict=True))
    solved = [(x, outcome) for x, outcome in outcomes if not isinstance(outcome, InputError)]
    label = base.design.label(address)
    if as_json:
        rows = [
            {"value": x, "error": str(outcome)}
            if isinstance(outcome, InputError)
            else {"value": x} | outcome.as_json(outcome.verdicts)
            for x, outcome in outcomes
        ]
        click.echo(json.dumps({"field": label, "unit": spec.unit, "points": rows}, indent=2))
    else:
        click.echo(f"{label} ({spec.unit})\t{chosen}" if spec.unit else f"{label}\t{chosen}")
        for x, outcome in outcomes:
            click.echo(f"{x:.6g}\t{outcome if isinstance(outcome, InputError) else figures(outcome.results[chosen])}")
        _print_warnings(solved)
    return 1 if len(solved) < len(outcomes) else 0


def _parse_range(base: "Solution", address: "Address", low: str, high: str) -> tuple[float, float]:
    from cryosheet.design.review.goal_seek import current_value

    spec = base.design.number_spec(address)
    common.refuse_dropped_percent([low, high], spec.unit)
    current_value(base.design, address)  # a field that cannot be varied has no range to complain of
    with errors_in(base.design.label(address)):
        return spec.parse(low), spec.parse(high)


def _result_in(unit: str, base: "Solution") -> "Result":
    """Return the result of the coldest bath or stage that can be given in this unit."""
    losses = ("boiloff_L_per_day", "boiloff_percent_per_day", "boiloff_kg_per_day")
    keys = ("net_heat_W", *losses, "days_to_empty", "temperature_K")
    for result in (base.headline._replace(key=key) for key in keys if unit):
        try:
            convert(1, result.unit, unit)
        except InputError:
            continue
        return base.result(str(result))
    raise InputError('target: give it a unit such as "1 %/day", "5 L/day", "30 days" or "2 W", or name a --result.')


def _print_answer(values: Mapping["Address", float], result: "Result", solution: "Solution", as_json: bool) -> None:
    from cryosheet_workbooks.display import Display
    from cryosheet_workbooks.report.text import verdict_line

    design = solution.design
    specs = {address: design.number_spec(address) for address in values}
    found = {address: value / specs[address].kind.scale for address, value in values.items()}
    if as_json:
        fields = {design.label(a): {"value": value, "unit": specs[a].unit} for a, value in found.items()}
        click.echo(json.dumps({"fields": fields, "result": str(result)} | solution.as_json(), indent=2))
        return
    for address, value in found.items():
        click.echo(f"{design.label(address)} = {value:.6g} {specs[address].unit}".rstrip())
    click.echo(f"{result.label}: {solution.results[result]:.4g} {result.unit}")
    for verdict in solution.verdicts:
        click.echo(verdict_line(verdict, Display(False)))
    for finding in solution.findings:
        click.echo(f"warning: {finding}", err=True)


def _print_warnings(points: Sequence[tuple[float, "Solution"]]) -> None:
    """Print each finding, and each requirement that does not pass, once with the points where it applies."""
    from cryosheet.design.review.verdicts import PASS, judge_cases
    from cryosheet_workbooks.display import Display
    from cryosheet_workbooks.report.text import verdict_line

    warnings: dict[tuple[str, ...], tuple[str, list[str]]] = {}  # the first text, and every point, by subject
    for x, solution in points:
        verdicts = [verdict for verdict in judge_cases(solution, chances=False)[0] if verdict.verdict != PASS]
        texts: dict[tuple[str, ...], str]
        texts = {(*v.requirement[:2], v.verdict): verdict_line(v, Display(False)) for v in verdicts}
        texts |= {finding[:2]: str(finding) for finding in solution.findings}
        for key, text in texts.items():
            warnings.setdefault(key, (text, []))[1].append(f"{x:.6g}")
    for text, (first, *others) in warnings.values():
        if len(others) > _MOST_POINTS_NAMED:
            others = [f"{len(others)} more, the last {others[-1]}"]
        also = f" (and at {', '.join(others)})" if others else ""
        click.echo(f"warning: at {first}{also}: {text}", err=True)
