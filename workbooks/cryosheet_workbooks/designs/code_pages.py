"""Which of Windows' code pages a file that is not Unicode could be in.

Almost any bytes decode in several code pages, and a table has too few words for statistics. So the text from each
code page is tested for the spelling of its languages, and the file is read only if exactly one code page passes.
"""

import re
from collections.abc import Callable
from contextlib import suppress

_SIGNS = "°±²³¹µ·×÷½¼¾–—‘’‚“”„…€£¥¢§©®™«»¿¡ºª‰´•†№\xa0\xad"
_NOT_A_SIGN = re.compile(f"[^\x00-\x7f{_SIGNS}]")
_WESTERN_WORDS = {*"àÀáéÉèÈåÅöøØóíÍðçâãôêõñþßÖ", "çà", "ää", "ÄÄ"}
_CYRILLIC_WORD = re.compile("[кмд]?[А-ЯЁЄІЇҐЎ]?[а-яёєіїґў]*|[кМм]?[А-ЯЁЄІЇҐЎ]+[а-я]?")
_COMMONEST_CYRILLIC, _VOWELS = "оеаинтсрвлкім", "аеёиоуыэюяєіїъ"
_WORD = re.compile(f"(?:(?![{_SIGNS}])[^\\W\\d_])+")
_MOST_RARE = 0.15  # the share of words or characters that may be unusual
_SAMPLE_BYTES = 50_000


def plausible_code_pages(data: bytes) -> dict[str, str]:
    """Return the title of each code page that gives plausible text, by Python's name for it."""
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())
    sample = sample[: sample.find(b"\n", _SAMPLE_BYTES)] if b"\n" in sample[_SAMPLE_BYTES:] else sample
    found = {}
    for encoding, (title, is_plausible) in _CODE_PAGES.items():
        with suppress(UnicodeError):
            if is_plausible(sample.decode(encoding)):
                found[encoding] = title
    # ’s in "Zoë’s" is also a kanji, but Japanese does not stand in the middle of a Latin word.
    return {"cp1252": found["cp1252"]} if "cp1252" in found and _only_within_words(sample) else found


def _only_within_words(sample: bytes) -> bool:
    return not re.search(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]{2}|(?<![A-Za-z\x80-\xff])[\x81-\x9f][@-~]", sample)


def _is_western(text: str) -> bool:
    """Latin text has few accented letters. A run of them, or a whole word, points to another alphabet."""
    if re.search(r"[^\x00-\x7f\xa0–—…•·]{4,}|[ƒˆ‹›˜¤¦¬¯¶¸‡]|[A-Za-z](?:[©®ª§«¢]|[³¹¿£¥¾][a-z])[A-Za-z]", text):
        return False
    return all(word in _WESTERN_WORDS or re.search("[A-Za-z]", word) for word in _WORD.findall(text))


def _is_cyrillic(text: str) -> bool:
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    letters = "".join(words).lower()
    if len(letters) < 2 or _NOT_A_SIGN.search(_WORD.sub("", text)):
        return False
    odd = [w for w in words if not _CYRILLIC_WORD.fullmatch(w) or (len(w) > 4 and not set(w.lower()) & set(_VOWELS))]
    common, vowels = (sum(map(letters.count, group)) / len(letters) for group in (_COMMONEST_CYRILLIC, _VOWELS))
    return len(odd) <= _MOST_RARE * len(words) and common >= 0.55 and (len(letters) < 12 or 0.2 <= vowels <= 0.6)


def _mostly_common(encoding: str, *spans: tuple[int, int], lowest_second: int = 0) -> Callable[[str], bool]:
    """Return a test that most characters are common ones. `spans` are the first bytes under which these are coded."""

    def is_plausible(text: str) -> bool:
        codes = [letter.encode(encoding) for letter in text if not letter.isascii()]
        common = sum(
            len(code) == 2 and code[1] >= lowest_second and any(low <= code[0] <= high for low, high in spans)
            for code in codes
        )
        return common >= (1 - _MOST_RARE) * len(codes)

    return is_plausible


_CODE_PAGES: dict[str, tuple[str, Callable[[str], bool]]] = {
    "cp1252": ("Western", _is_western),
    "cp1251": ("Cyrillic", _is_cyrillic),
    "cp932": ("Japanese Shift-JIS", _mostly_common("cp932", (0x81, 0x83), (0x87, 0x98))),
    "gbk": ("Chinese GBK", _mostly_common("gbk", (0xA1, 0xA3), (0xA6, 0xA6), (0xB0, 0xD7), lowest_second=0xA1)),
    "cp949": ("Korean", _mostly_common("cp949", (0xA1, 0xA3), (0xA7, 0xA7), (0xB0, 0xC8), lowest_second=0xA1)),
    "cp950": ("Chinese Big5", _mostly_common("cp950", (0xA1, 0xC6))),
}
