"""CRYO_: goal seek, sweeps, uncertainty and sensitivity of another function."""

from collections.abc import Collection
from typing import Annotated, Any

import numpy as np

from cryosheet.core.cautions import Caution, Level, collecting, warn_if
from cryosheet.core.names import name_key, suggestion
from cryosheet.core.numeric import Array
from cryosheet.errors import InputError, shown
from cryosheet.functions.arrays import common_shape
from cryosheet.functions.catalog import MAY_BE_BLANK, find_function, worksheet
from cryosheet.functions.function import Argument, Function
from cryosheet.inputs import quantities as q
from cryosheet.inputs.flows import ByMass
from cryosheet.inputs.headings import join_heading
from cryosheet.inputs.specs import Number, Scalar, Spec, Text, is_blank, number_spec
from cryosheet.inputs.units import convert
from cryosheet.inputs.units.phrases import split_number
from cryosheet.inputs.units.reader import is_pint_quantity
from cryosheet.inputs.units.tolerance import Spread, has_spread
from cryosheet.studies.samples import (
    PERCENTILES,
    SAMPLES,
    SEED,
    Swing,
    checked_spread,
    independent_samples,
    ranked,
    sweep_values,
)
from cryosheet.studies.targets import solve_for

FunctionName = Annotated[str, Text("Name of a Cryosheet function, in quotes")]
ArgumentName = Annotated[str, Text("Name of the argument to vary, in quotes")]
PassedOn = Annotated[Any, Spec("That function's next argument")]
_SWEEP_POINTS = 21
_FEW_SAMPLES = Caution(
    "few-samples",
    "{} is slow, so these percentiles come from {} samples in place of {}.",
    "Treat the 5th and the 95th as rough.",
    level=Level.NOTE,
)
_KA = (294, 77, 24, 0.05)


@worksheet("", "Brent's method", ("INSUL_SPHERE", "r_outer", 349.73, 0.026, 300, 77, 1.2), 1.6, closed_form=False)
def cryo_solve(
    function_name: FunctionName,
    argument: ArgumentName,
    target: Annotated[Any, Scalar("Result wanted, in that function's unit")],
    *values: PassedOn,
) -> float:
    """The value of one argument at which a function gives a target.

    Pass the function's arguments in order. The one to vary may be blank, or a first guess, in which case the nearest
    solution is found. A whole number is the one that just keeps the result at or below the target.
    """
    function, given = _function_and_arguments(function_name, values)
    varied, spec = _varied_argument(function, argument)
    guess = given[function.arguments.index(varied)]
    if is_blank(guess):
        start = min(max(spec.kind.scale, spec.least), spec.most)  # 1 in the argument's own unit, if that is allowed
    else:
        start = _parse_varied(spec, guess, varied.name)
    if is_pint_quantity(target) or (isinstance(target, str) and split_number(target)[1]):
        target = convert(target, function.unit)
    wanted = Number("", low=-1e15, high=1e15).parse_at(target, "target")

    def model(value: float) -> float:
        return function.evaluate(function.parse(given, {varied.name: value}))

    with collecting():
        try:
            solution = solve_for(model, wanted, spec, start)
        except InputError as error:
            raise error.at(f"solving for {varied.name}") from None
    model(solution)  # only the solution's own warnings are of interest
    return solution / spec.kind.scale


@worksheet(
    "", "", ("MLI_KA", "layer_density", 10, 30, 3, *_KA, 0.0851), 1.3492e-4, at=(1, 1), shape="table", closed_form=False
)
def cryo_sweep(
    function_name: FunctionName,
    argument: ArgumentName,
    low: Annotated[Any, Scalar("First value of the argument")],
    high: Annotated[Any, Scalar("Last value of the argument")],
    points: Annotated[float | None, q.count("Number of values; 21 if blank", 2, 1000), MAY_BE_BLANK],
    *values: PassedOn,
) -> list[list[Any]]:
    """A table of a function against one argument. A span of 100 times or more is stepped on a log scale.

    With points blank, a function that is too slow for 21 values gets fewer.
    """
    function, given = _function_and_arguments(function_name, values)
    varied, spec = _varied_argument(function, argument)
    count = int(points or min(_SWEEP_POINTS, function.samples or _SWEEP_POINTS))
    steps = sweep_values(_parse_varied(spec, low, "low"), _parse_varied(spec, high, "high"), count, spec.whole)
    results = _evaluate_samples(function, given, {varied.name: np.array(steps)})
    heading = [join_heading(varied.name, spec.unit), join_heading(function.name, function.unit)]
    return [heading, *([x / spec.kind.scale, result] for x, result in zip(steps, results, strict=True))]


@worksheet(
    "",
    "Seeded Sobol samples",
    ("INSUL_SLAB", "0.02 ± 50%", 300, 200, 1),
    1.1,
    columns=("5th percentile", "median", "95th percentile"),
    closed_form=False,
)
def cryo_uncertainty(function_name: FunctionName, *values: PassedOn) -> tuple[float, ...]:
    """The 5th, 50th and 95th percentile of a function whose arguments carry tolerances such as "0.03 ± 30%".

    Each input is taken as uniform over its range, and independent of the others. A slow function gets fewer than the
    usual 1,024 samples: its help and CRYO_CHECK say how many.
    """
    function, given = _function_and_arguments(function_name, values)
    spreads = _spreads(function, given)
    whole = [bool((spec := number_spec(a.spec)) and spec.whole) for a in function.arguments if a.name in spreads]
    nominal = {name: spread.nominal for name, spread in spreads.items()}
    function.evaluate(function.parse(given, nominal))  # for its warnings
    count = function.samples or SAMPLES
    samples = dict(zip(spreads, independent_samples(list(spreads.values()), whole, count, SEED), strict=True))
    by_mass = [name for name, value in nominal.items() if isinstance(value, ByMass)]
    with collecting():
        results = _evaluate_samples(function, given, samples, by_mass)
    if count < SAMPLES:
        warn_if(True, _FEW_SAMPLES, function.name, count, SAMPLES)
        # NumPy's usual method pulls the outer percentiles of a few samples towards the median.
        return tuple(np.percentile(results, PERCENTILES, method="hazen"))
    return tuple(np.percentile(results, PERCENTILES))


@worksheet("", "", ("INSUL_SLAB", "0.02 ± 50%", "300 ± 5", 200, 1), 2, at=(1, 3), shape="table", closed_form=False)
def cryo_sensitivity(function_name: FunctionName, *values: PassedOn) -> list[list[Any]]:
    """A table of the arguments that carry tolerances, ranked by how far each alone moves the result."""
    function, given = _function_and_arguments(function_name, values)
    spreads = _spreads(function, given)
    nominal = {name: spread.nominal for name, spread in spreads.items()}
    swings = []
    for name, (_, low, high) in spreads.items():
        at_low, at_high = (function.evaluate(function.parse(given, nominal | {name: end})) for end in (low, high))
        swings.append(Swing(name, at_low, at_high))
    headings = [join_heading(text, function.unit) for text in ("At its low end", "At its high end", "Swing")]
    return [["Argument", *headings], *([*swing, swing.size] for swing in ranked(swings))]


def without_trailing_blanks(values: tuple[Any, ...]) -> list[Any]:
    given = list(values)
    while given and is_blank(given[-1]):
        given.pop()
    return given


def _function_and_arguments(name: str, values: tuple[Any, ...]) -> tuple[Function, list[Any]]:
    try:
        function = find_function(name)
    except InputError as error:
        raise error.at("function_name") from None
    if function.shape != "value" or function.family == "CRYO":
        raise InputError(f"function_name: {function.name} is not a calculation with one number as its result.")
    return function, function.pad(without_trailing_blanks(values))


def _varied_argument(function: Function, name: str) -> tuple[Argument, Number]:
    numeric = {a.name: (a, spec) for a in function.arguments if (spec := number_spec(a.spec))}
    for known, found in numeric.items():
        if name_key(known) == name_key(name):
            return found
    raise InputError(
        f"argument: {shown(name)} is not a numeric argument of {function.name}. {suggestion(name, list(numeric))}"
    )


def _evaluate_samples(
    function: Function, given: list[Any], samples: dict[str, Array], by_mass: Collection[str] = ()
) -> list[float]:
    """Return the result for each sample of the named arguments, in one call if the function takes arrays.

    The arguments in `by_mass` were typed as masses. An array cannot carry that mark, so such samples go one at a time.
    """
    parsed = function.parse(given, samples)
    if function.takes_arrays and not by_mass:
        return np.broadcast_to(function.evaluate(parsed), common_shape(samples)).tolist()
    results = []
    for row in zip(*samples.values(), strict=True):
        sample = {name: ByMass(x) if name in by_mass else float(x) for name, x in zip(samples, row, strict=True)}
        # Parse again, since another argument may depend on the sample, as a heat of "1 W/m" does on the length.
        with collecting():  # the arguments' warnings were given above
            parsed = function.parse(given, sample)
        results.append(function.evaluate(parsed))
    return results


def _parse_varied(spec: Number, value: Any, place: str) -> float:
    parsed = spec.parse_at(value, place)
    if isinstance(parsed, ByMass):
        raise InputError(f"{place}: {shown(value)} is given by mass, but this argument is varied in {spec.unit}.")
    return parsed


def _spreads(function: Function, given: list[Any]) -> dict[str, Spread]:
    """Return the range of each argument that was typed with a tolerance, by its name."""
    spreads = {}
    for argument, value in zip(function.arguments, given, strict=True):
        if has_spread(value) and (spec := number_spec(argument.spec)):
            try:
                spreads[argument.name] = checked_spread(spec.parse_spread(value), spec)
            except InputError as error:
                raise error.at(argument.name) from None
    if not spreads:
        raise InputError('no argument has a tolerance. Write one like "0.03 ± 30%" or "0.02 to 0.04".')
    return spreads
