"""Whatever is typed, a parser gives a finite value or an InputError.

Nothing is timed. A pattern that backtracked without bound would never finish the longest texts here.
"""

import contextlib
import math
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cryosheet import InputError, cryo_convert
from cryosheet.core.names import suggestion
from cryosheet.inputs import quantities as q
from cryosheet.inputs.flows import VolumeOrMass
from cryosheet.inputs.specs import Number
from cryosheet.inputs.units import kinds, read_quantity, vocabulary
from cryosheet.inputs.units.phrases import read_phrase
from cryosheet.inputs.units.tolerance import has_spread, percent_of, read_spread
from tests.calc.inputs.test_spellings import READ, REFUSED

KINDS = [kind for kind in vars(kinds).values() if isinstance(kind, kinds.Kind)]
SPECS = [q.length("Radius"), VolumeOrMass("", kinds.GAS_FLOW), q.K_TABLE, q.emissivity_or_surface("")]
SPELLINGS = [(kind, text) for kind, _, texts in READ + REFUSED for text in texts.split("|")]
PIECES = [*"0123456789 .,eE+-−/*^()[]×°%±~#:;'\"½²⁻µØ万", "10", " to ", "per ", "sq ", "deg", "Nm3", " at 20 C", "AWG"]
PIECES += ["^9", "^-9", "e308", "<000.0000>", "nan", "inf", "radian", "decibel", "quettaparsecs", "H2O", "(g)", "mK"]


def survives(text, kind):
    with contextlib.suppress(InputError):
        assert math.isfinite(Number("", kind, -1e300, 1e300).parse(text)), text
    with contextlib.suppress(InputError):
        spread = read_spread(text, kind)
        assert -math.inf < spread.low <= spread.nominal <= spread.high < math.inf, text
        percent_of(text)
    with contextlib.suppress(InputError):
        assert math.isfinite(cryo_convert(text, kind.unit or "%")), text
    for spec in SPECS:
        with contextlib.suppress(InputError):
            spec.parse(text)


@given(st.text(max_size=40), st.sampled_from(KINDS))
def test_any_characters(text, kind):
    survives(text, kind)
    survives(f"1 {text}", kind)
    assert suggestion(text, ["nitrogen"]).endswith(("nitrogen.", "nitrogen?"))


def test_real_spellings_with_slips():
    seeded = random.Random(1)
    pieces = PIECES * 5 + sorted(vocabulary._EXACT)
    for kind, text in SPELLINGS * 2:
        for _ in range(seeded.randint(1, 3)):
            at = seeded.randint(0, len(text))
            text = text[:at] + seeded.choice(pieces) + text[at + seeded.randint(0, 1) :]
        survives(text, kind)


@pytest.mark.parametrize("length", [59, 195, 100_000])
def test_one_piece_repeated(length):
    for piece in [
        *PIECES,
        "1,",
        "1 ",
        "1/",
        "1'",
        "+1",
        "Km ",
        "lb ",
        "mt/",
        "sl ",
        "m N",
        "1 to ",
        "(1 to 2)",
        "(1 m",
    ]:
        run = (piece * length)[:length]
        for text in (run, f"1 {run}", f"1'{run}!"):
            survives(text, kinds.LENGTH)


def test_a_tolerance_leaves_the_value_as_it_was():
    for kind, expected, texts in READ:
        for text in texts.split("|"):
            if "AWG" not in text and "#" not in text and not read_phrase(text).second_value:
                assert has_spread(toleranced := f"{text} ± 0")
                assert read_spread(toleranced, kind).nominal == pytest.approx(expected, rel=2e-6, abs=0), text


@given(st.integers(0, 10**10), st.integers(0, 99))
def test_every_country_s_digit_groups(whole, hundredths):
    thousands, digits = f"{whole:,}", str(whole)
    lakhs = ",".join(reversed([digits[-3:], *(digits[max(end - 2, 0) : end] for end in range(len(digits) - 3, 0, -2))]))
    forms = [(thousands, "."), (lakhs, "."), *((thousands.replace(",", mark), ",") for mark in ". '\u202f")]
    for grouped, point in forms:
        assert read_quantity(f"{grouped}{point}{hundredths:02} m", kinds.LENGTH) == float(f"{whole}.{hundredths:02}")
