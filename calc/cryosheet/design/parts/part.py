"""The interface through which all other code speaks to a part of a design. A kind overrides what applies to it."""

import inspect
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, ClassVar, Self, cast

import numpy as np

from cryosheet.core.names import Named
from cryosheet.core.numeric import read_only
from cryosheet.design.parts.balance import Balance, DesignView
from cryosheet.design.parts.ledger import Ledger
from cryosheet.design.parts.outline import Outline
from cryosheet.design.parts.results import Figures, Limit, Requirement
from cryosheet.design.parts.streams import Passage, VentRoutes
from cryosheet.design.parts.unknowns import Residual, Unknown
from cryosheet.design.parts.variability import Adjustment, UncertainInput
from cryosheet.errors import shown
from cryosheet.inputs.specs import Number, Spec

Fault = tuple[str, str]
"""The name of a field, and what is wrong with the field."""


class Part:
    """A stage, a path, a cooler or any other piece of a design.

    A field is an attribute `Annotated` with its Spec, and is required unless it has a default. Fields hold checked SI
    values, and `values` has those that were given.

    A part cannot be altered. A study or a report makes a `changed` copy with arrays or cells in its fields. So every
    method that takes a balance must work on arrays, and every method that takes a ledger must work on cells too. A
    method that is "for numbers only" is never given cells.
    """

    title: ClassVar[str]
    """What a message calls this kind, such as "cryocooler stage"."""
    identifying_field: ClassVar[str] = ""
    """A field that marks a part as being of this kind."""
    roles: ClassVar[tuple[type, ...]] = ()
    """The protocols that this kind follows beyond its base class, such as `LiquidStage`."""
    shown_fields: ClassVar[tuple[str, ...]] = ()
    """The fields that a workbook shows even at their defaults, because reviewers like to try other values."""
    limits: ClassVar[dict[str, Limit]] = {}
    """The fields that are requirements, each with the result that it limits."""
    _specs: ClassVar[dict[str, Spec]] = {}
    _required: ClassVar[frozenset[str]] = frozenset()
    name: str
    values: Mapping[str, Any]

    def __init_subclass__(cls) -> None:
        declared = {
            name: (annotation.__metadata__[0], name not in vars(base))
            for base in reversed(cls.__mro__)
            for name, annotation in inspect.get_annotations(base).items()
            if hasattr(annotation, "__metadata__")
        }
        if hidden := declared.keys() & {"values", *vars(Part)}:
            raise TypeError(f"the fields {hidden} of {cls.__name__} would hide the interface of a part")
        cls._specs = {name: spec for name, (spec, _) in declared.items()}
        cls._required = frozenset(name for name, (_, is_required) in declared.items() if is_required)

    def __init__(self, **values: Any) -> None:
        values |= {field: read_only(value) for field, value in values.items() if type(value) is np.ndarray}
        vars(self).update(values, values=MappingProxyType(values))

    def __setattr__(self, name: str, value: Any) -> None:
        """Only private caches may be set. Designs share parts, so a change to one would reach the others."""
        if not name.startswith("_"):
            self.__delattr__(name)
        vars(self)[name] = value

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f'A part cannot be altered. Use design.replace({{"{self.name}.{name}": ...}}) instead.')

    def __repr__(self) -> str:
        return f"<{self.title} {shown(self.values.get('name', ''))}>"

    def _derive(self, **values: Any) -> None:
        """Set attributes that follow from the given fields. For a kind's `__init__` only."""
        vars(self).update(values)

    # Fields

    @classmethod
    def specs(cls) -> dict[str, Spec]:
        """Return the spec of each field, in the order in which a workbook lists the fields."""
        return cls._specs

    @classmethod
    def required(cls) -> frozenset[str]:
        """Return the fields that have no default."""
        return cls._required

    @classmethod
    def claims(cls, fields: Mapping[str, Any]) -> bool:
        """Whether typed fields describe this kind. The kinds of a section are asked in the order of their list."""
        return not cls.identifying_field or cls.identifying_field in fields

    def given(self, field: str) -> bool:
        """Whether the field has a value of its own, and not its default."""
        return field in self.values

    def changed(self, **values: Any) -> Self:
        """Return a copy with other values, which are not checked. A value of None removes its field."""
        merged = {**self.values, **values}
        return type(self)(**{field: value for field, value in merged.items() if value is not None})

    def resolve_references(self, design: DesignView) -> "Part":
        """Return this part with its references to other parts, and theirs to this part, resolved."""
        return self

    # Checks before solving

    def faults(self) -> Iterator[Fault]:
        """Yield the fields that are missing, or that have no use beside the other fields."""
        yield from ()

    def check_values(self) -> None:
        """Raise if values that are each allowed do not fit together. This runs on samples and on cells too."""

    def connection_faults(self, design: DesignView) -> Iterator[Fault]:
        """Yield the fields that name a part of the wrong sort."""
        yield from ()

    def needs(self, reason: str, *fields: str) -> Iterator[Fault]:
        """Yield a fault for each of these fields that is missing."""
        for field in fields:
            if field not in self.values:
                yield field, f"is needed {reason}. Give {self._specs[field].allowed}."

    def refuses(self, reason: str, *fields: str) -> list[Fault]:
        """Return a fault for each of these fields that is given."""
        return [(field, f"has no use {reason}. Remove it.") for field in fields if field in self.values]

    def together(self, *fields: str) -> list[Fault]:
        """Return faults unless all of these fields are given, or none."""
        present = [field for field in fields if field in self.values]
        return list(self.needs(f"with {present[0]}", *fields)) if present else []

    # The heat balance

    def cooled_stages(self) -> tuple[str, ...]:
        """Return the stages that this part cools or holds at a temperature. A stage that no part cools floats."""
        return ()

    def rough_temperatures(self) -> dict[str, float]:
        """Return a first guess in K for each stage whose temperature this part can tell before solving."""
        return {}

    def passages(self) -> Sequence[Passage]:
        """Return the places where a bath's vapour passes through this part."""
        return ()

    def unknowns(self, temperatures: Mapping[str, float], routes: VentRoutes) -> dict[Unknown, float]:
        """Return the values that the solver must find for this part, with first guesses from rough temperatures."""
        return {}

    def residual(self, unknown: Unknown, balance: Balance) -> Residual:
        """Return the residual of the balance that one of this part's unknowns closes. For numbers only."""
        raise NotImplementedError

    # The review

    def figures(self, balance: Balance, ledger: Ledger) -> Figures:
        """Return this part's results from a closed balance. `balance.figures` has the results of earlier stages."""
        return {}

    def requirements(self, figures: Figures) -> Iterator[Requirement]:
        """Yield a requirement for each of the `limits` that is given, with its actual value from `figures`."""
        for field, (key, better, is_mechanical) in self.limits.items():
            if self.given(field):
                limit = self.values[field] / cast(Number, self._specs[field]).kind.scale
                yield Requirement(self.name, field, key, better, limit, figures[key], is_mechanical=is_mechanical)

    def review(self, balance: Balance) -> None:
        """Raise if a model does not hold at the solution, and warn if the model is doubtful there."""

    def advise(self, balance: Balance) -> None:
        """Warn where the design is doubtful. Uncertainty samples skip this step."""

    def review_in_time(self, balance: Balance) -> None:
        """Review a simulation. The balance holds arrays, with an item for each moment."""

    def own_uncertainties(self, balance: Balance) -> dict[str, UncertainInput]:
        """Return the attributes that are uncertain although the user gave no tolerance.

        Which attributes and causes are returned may depend on which fields are given, but not on their numbers.
        """
        return {}

    def adjustments(self, balance: Balance) -> Iterator[Adjustment]:
        """Yield the changes to try as remedies, the most natural first. The balance holds floats, not arrays."""
        yield from ()

    # The report

    def records(self) -> dict[str, Named]:
        """Return the property data that this part uses, by field."""
        values = ((field, getattr(self, field)) for field in self._specs)
        return {field: value for field, value in values if isinstance(value, Named) and value.source}

    def assumptions(self) -> Iterator[str]:
        """Yield sentences for a report. A sentence that ends in a colon is followed by the parts that yield it."""
        yield from ()

    def outline(self) -> Outline:
        """Return how to draw this part, or this segment of a path. For numbers only."""
        return Outline()
