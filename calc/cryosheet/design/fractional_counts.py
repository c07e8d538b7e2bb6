"""Reading a design in which a count, such as a blanket's layers, may be a fraction. Goal Seek tries such values."""

import math

from cryosheet.design.addresses import Address, Locate
from cryosheet.design.documents import Document, edited_document
from cryosheet.design.model import Design
from cryosheet.design.parts.sections import SECTIONS
from cryosheet.design.problems import Finding
from cryosheet.design.reading import parse_design
from cryosheet.design.synonyms import specs_of
from cryosheet.inputs.specs import Number, Spec


def parse_with_fractions(document: Document, locate: Locate) -> Design:
    """Read each fraction as the next whole number, then restore the fraction where the part's model allows one."""

    def parse_rounded_up(values: dict[Address, float]) -> Design:
        return parse_design(edited_document(document, {a: math.ceil(value) for a, value in values.items()}), locate)

    fractions = {
        Address(section, item, field): value
        for section in SECTIONS
        for item, fields in enumerate(document[section])
        for field, value in fields.items()
        if isinstance(value, float) and any(_allows_fraction(spec, value) for spec in specs_of(section, field))
    }
    design = parse_rounded_up(fractions)
    allowed = {a: value for a, value in fractions.items() if _allows_fraction(design.spec(a), value)}
    if allowed != fractions:
        return parse_rounded_up(allowed)  # refuses a fraction that is not allowed
    findings = []
    for address, value in allowed.items():
        reason = f"{design.label(address)} is {value:.10g}, which is worked as it stands but cannot be built."
        remedy = f"Make it {math.ceil(value)} or {math.floor(value)}. A report needs a whole number."
        findings.append(Finding(locate(address), "fractional-count", reason, remedy))
    return design.with_values(allowed).with_remarks(*design.remarks, *findings)


def _allows_fraction(spec: Spec | None, value: float) -> bool:
    return not value.is_integer() and isinstance(spec, Number) and spec.smooth and spec.least <= value <= spec.most
