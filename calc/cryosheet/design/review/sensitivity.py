"""What a result is most sensitive to: each uncertain input alone, and each MLI model."""

import dataclasses
from contextlib import suppress
from typing import cast

import numpy as np

from cryosheet.design.addresses import Address
from cryosheet.design.parts.paths.mli.modelled import HasRivalModels
from cryosheet.design.parts.variability import UncertainInput
from cryosheet.design.review.sampled_inputs import SampledInput
from cryosheet.design.review.sampling import Sampler
from cryosheet.design.review.solved_design import Result, SolvedDesign
from cryosheet.errors import InputError, RangeError
from cryosheet.studies.samples import Swing, ranked

ASSUMED_SWING = 0.1
_MOST_RANKED_PATHS = 12


def swings(solved: SolvedDesign, result: Result) -> list[Swing]:
    """Rank the inputs by how far each alone moves a result. In a design with no tolerance, sizes move by 10%."""
    inputs = ({} if solved.design.spreads else _assumed_inputs(solved)) | solved.uncertain_inputs
    sampler = Sampler(solved, inputs={a: each for a, each in inputs.items() if each.spread.low < each.spread.high})
    if not sampler.draws:
        return []
    ends = sampler.evaluate(np.array([0]), sampler.end_quantiles(), [result]).results[result].reshape(-1, 2)
    found = [Swing(cause, *pair) for cause, pair in zip(sampler.causes.values(), ends.tolist(), strict=True)]
    solvable = [swing for swing in found if not np.isnan(swing.size)]
    if not solvable:
        raise RangeError(f"the design has no solution at an end of the range of {found[0].name}.")
    return ranked(solvable)


def modelled_blankets(solved: SolvedDesign) -> dict[int, HasRivalModels]:
    """Return the blankets that other MLI models could describe, by their index among the paths."""
    paths = enumerate(solved.design.paths)
    return {item: cast(HasRivalModels, path) for item, path in paths if HasRivalModels in path.roles}


def by_each_model(solved: SolvedDesign, result: Result) -> dict[str, float]:
    """Return a result under each MLI model. A blanket keeps its own model where the other model does not hold.

    A model that holds only for blankets with no bearing on the result is left out, because the figure is not its own.
    """
    design, legs = solved.design, list(solved.budget.legs.values())
    validity = {item: blanket.valid_models(legs[item][0]) for item, blanket in modelled_blankets(solved).items()}
    found = {}
    for model in dict.fromkeys(model for own in validity.values() for model, holds in own.items() if holds):
        paths = tuple(
            path.with_model(model) if item in validity and validity[item].get(model) else path
            for item, path in enumerate(design.parts["path"])
        )
        is_partial = paths != design.parts["path"] and not all(own.get(model, True) for own in validity.values())
        with suppress(InputError):
            changed = dataclasses.replace(design, parts=design.parts | {"path": paths})
            value = float(solved.solve_warm_start(changed).results[result])
            if not (is_partial and np.isclose(value, solved.results[result], rtol=1e-9, atol=0)):
                found[model] = value
    return found


def _assumed_inputs(solved: SolvedDesign) -> dict[Address, SampledInput]:
    """Give a range of ±10% to the main fields of the largest paths: those into the headline stage, and all others."""
    design, heats = solved.design, solved.budget.paths
    ranking = sorted(enumerate(design.parts["path"]), key=lambda entry: -abs(heats[entry[1].name]["heat_W"]))
    direct = [entry for entry in ranking if entry[1].cold == solved.headline.owner][:_MOST_RANKED_PATHS]
    inputs = {}
    for item, path in dict([*direct, *ranking[:_MOST_RANKED_PATHS]]).items():
        for field in path.ranked_fields():
            value, address = path.values.get(field), Address("path", item, field)
            if isinstance(value, float) and value > 0:
                spec, label = design.number_spec(address), design.label(address)
                ends = np.clip(value * np.array([1 - ASSUMED_SWING, 1 + ASSUMED_SWING]), spec.least, spec.most)
                spread = UncertainInput(label, value, *(ends.round() if spec.whole else ends).tolist())
                inputs[address] = SampledInput(label, spread)
    return inputs
