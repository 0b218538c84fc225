"""Reads Harvard-Kyoto and ITRANS, two ASCII schemes for Sanskrit: `kRSNa` is कृष्ण."""

import re

from anylipi.analyzer.scripts import LANGUAGES
from anylipi.analyzer.tables import read_table
from anylipi.analyzer.writing import write

_ROWS = read_table("schemes")
_SCHEMES = [
    {row[scheme]: row["sounds"] for row in _ROWS if row[scheme]} for scheme in ("kyoto", "itrans")
]
_UNITS = [
    re.compile("|".join(map(re.escape, sorted(scheme, key=len, reverse=True))))
    for scheme in _SCHEMES
]
# Ordinary words have no capital after a lower-case letter, and none of these marks.
_SCHEME_MARKER = re.compile(r"[a-z][A-Z]|[A-Z][AIU][a-z]|~[nN]|[RLN]\^")
# The exceptions are CamelCase, units and abbreviations: McDonald, mAh, mRNA.
_ORDINARY = re.compile("[A-Z][a-z]+[A-Z][a-z]{2,}|.{,3}|[A-Z]*[a-z][A-Z]*")


def in_devanagari(text: str) -> list[str]:
    """Return the word in Devanagari under each scheme that fits, or `[]` for an ordinary word."""
    if not _SCHEME_MARKER.search(text) or _ORDINARY.fullmatch(text):
        return []
    words = []
    for scheme, unit in zip(_SCHEMES, _UNITS, strict=True):
        # The first capital may only mark a name, so lower case is tried too.
        for form in dict.fromkeys([text, text[0].lower() + text[1:]]):
            if "".join(units := unit.findall(form)) == form:
                words.append(write("".join(scheme[each] for each in units), LANGUAGES["san"]))
    return list(dict.fromkeys(filter(None, words)))
