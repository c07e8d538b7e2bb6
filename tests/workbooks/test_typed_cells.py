"""A value in one cell and its unit in another."""

import pytest

from cryosheet.inputs.units import kinds, read_quantity
from cryosheet.inputs.units.tolerance import has_spread, read_spread
from cryosheet_workbooks.designs.formats.grid import with_unit


@pytest.mark.parametrize(
    ("value", "unit", "kind", "expected"),
    [
        ("Ø40", "mm", kinds.LENGTH, 0.04),
        ("40 OD", "mm", kinds.LENGTH, 0.04),
        ("40 (typ.)", "mm", kinds.LENGTH, 0.04),
        ("1½", "in", kinds.LENGTH, 0.0381),
        ("5'-6\"", "mm", kinds.LENGTH, 1.6764),
        ("1×10⁻³", "mbar", kinds.VACUUM, 0.1),
        ("2 lakh", "L", kinds.LIQUID_VOLUME, 200),
        ("0.36%", "%/hr", kinds.LOSS_RATE, 1e-6),
        ("10~20", "mm", kinds.LENGTH, (0.015, 0.01, 0.02)),
        ("10 bis 20", "mm", kinds.LENGTH, (0.015, 0.01, 0.02)),
        ("Ø40 +0.1/-0.2", "mm", kinds.LENGTH, (0.04, 0.0398, 0.0401)),
        ("40 OD ± 1", "mm", kinds.LENGTH, (0.04, 0.039, 0.041)),
        ("40 ＋／－ 10％", "mm", kinds.LENGTH, (0.04, 0.036, 0.044)),
        ("40 +1/-2%", "mm", kinds.LENGTH, (0.04, 0.0392, 0.0404)),
        ("1×10⁻³ ± 1×10⁻⁴", "mbar", kinds.VACUUM, (0.1, 0.09, 0.11)),
        ("0.18% to 0.54%", "%/hr", kinds.LOSS_RATE, (1e-6, 0.5e-6, 1.5e-6)),
        ("2 ± 1 t", "kg", kinds.MASS, (2000, 1000, 3000)),
        ("400 ± 1 in", "mm", kinds.LENGTH, (10.16, 10.1346, 10.1854)),
    ],
)
def test_the_column_gives_the_unit_that_the_value_lacks(value, unit, kind, expected):
    text = with_unit(value, unit)
    assert (read_spread if has_spread(text) else read_quantity)(text, kind) == pytest.approx(expected)
