"""Excel's rules for defined names. Excel calls a file corrupt if it breaks them, so every name is checked here.

>>> [legal_name(text) for text in ("Neck: heat", "C1 neck heat", "Z1 heat", "ss304")]
['neck_heat', 'n_c1_neck_heat', 'n_z1_heat', 'n_ss304']
"""

import re
import unicodedata

_LONGEST, _LONGEST_STEM = 255, 60
# The letters for row and column in R1C1 references, in all of Excel's languages: Z1S1, L1C1, F1C1, R1K1, W1K1, S1O1.
_ROW, _COLUMN = "[rzlfws]", "[csko]"
_RULES = {
    r"(?![^\W\d]|\\)": "must start with a letter or an underscore",
    r".*[^\w.\\]": "may hold only letters, digits, points and underscores",
    rf".{{{_LONGEST + 1}}}": f"is longer than {_LONGEST} characters",
    r"[a-z]{1,3}\d+$": "is a cell's address",
    rf"(?:{_ROW}|{_COLUMN}|{_ROW}{_COLUMN})(?:\d|$)|rc[_.]": "starts like an R1C1 reference",
    r"(?:true|false|print_area|print_titles|database|criteria|extract|consolidate_area|sheet_title|recorder|data_form)$"
    r"|auto_(?:open|close|activate|deactivate)|_xl": "is one of Excel's own",
}
_PATTERNS = [(re.compile(pattern, re.IGNORECASE | re.DOTALL), reason) for pattern, reason in _RULES.items()]


def name_fault(name: str) -> str | None:
    """Return the reason why Excel would refuse this name for a range or a table, or None if the name is legal."""
    return next((reason for pattern, reason in _PATTERNS if pattern.match(name)), None)


def checked_name(name: str) -> str:
    """Return the name unchanged, or raise an error if Excel would refuse it."""
    if fault := name_fault(name):
        raise ValueError(f"the name {name} {fault}")
    return name


def variable_name(name: str) -> str:
    """Return the stored name of a LAMBDA or LET variable. Unlike a defined name, it may be a single letter.

    >>> variable_name("k"), variable_name("r"), variable_name("t1")
    ('k', '_r', '_t1')
    """
    is_letter = re.fullmatch("[abd-qs-z]", name)
    return checked_name(f"_{name}") if name_fault(name) and not is_letter else name


def legal_name(wanted: str) -> str:
    """Make a legal defined name from any text. The name stays legal with a suffix such as `_2`."""
    plain = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode()
    stem = "_".join(re.findall("[a-z0-9]+", plain.lower()))[:_LONGEST_STEM].strip("_")
    is_column = re.fullmatch("[a-z]{1,3}", stem)
    return f"n_{stem}" if is_column or name_fault(stem) else stem
