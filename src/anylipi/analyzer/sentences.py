"""Cuts a text into passages of a few sentences, at dandas too."""

import re
from collections.abc import Iterator
from functools import cache

# In characters: a passage is this long at least and at most, if sentences allow. It is never longer
# than the third. Longer passages match more of a question's words, and say less exactly where.
_SHORTEST, _USUAL, _LONGEST = 300, 800, 1600
_CLOSING = r"""["'’”»)\]]*"""
# A dot after a short word may only abbreviate it: Dr., डॉ., 3.
_SURE_END = rf"[।॥۔꯫᱾᱿]+(?: ?\d+ ?[।॥]+)?{_CLOSING}|(?:[?!؟|]|(?<=[^\s.]{{4}})\.){_CLOSING}(?=\s)"


def split_text(text: str, danda: str = "") -> Iterator[str]:
    """Yield a text's passages. `danda` is the character that its legacy font draws as one."""
    start, text = 0, text.strip()
    while len(text) - start > _USUAL + _SHORTEST:
        end = start + _LONGEST
        for pattern, reach in _boundaries(danda):
            ends = [x.end() for x in pattern.finditer(text, start + _SHORTEST, start + reach + 1)]
            if ends := [each for each in ends if each <= start + reach]:
                end = max((each for each in ends if each <= start + _USUAL), default=ends[0])
                break
        if passage := text[start:end].strip():
            yield passage
        start = end
    if passage := text[start:].strip():
        yield passage


@cache
def _boundaries(danda: str) -> list[tuple[re.Pattern[str], int]]:
    """Return the places to cut, best first, each with how far from a passage's start it may be."""
    end = _SURE_END + (rf"|(?<![ A-Z]){re.escape(danda)}(?=\s)" if danda else "")
    patterns = [
        (rf"(?:{end}|\.)(?=[ \t]*\n)", _USUAL),
        (end, _LONGEST),
        (rf"\.{_CLOSING}(?=\s)", _LONGEST),
        (r"\n", _LONGEST),
        (r"\s", _LONGEST),
    ]
    return [(re.compile(pattern), reach) for pattern, reach in patterns]
