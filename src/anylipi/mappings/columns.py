"""Types for a new index's fields, chosen from many values where a cluster would go by the first.

The first cell of a column of years may be empty, and the first of the titles may be `1984`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from anylipi.mappings.fields import ROOT, leaves

LONGEST_KEYWORD = 256
# Sentences, some too long for a keyword. One would be incomplete, and take a fifth of the index.
PROSE = "prose"
_WORDS_OF_A_SENTENCE = 6
# With a leading zero it is a code, such as a telephone number.
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.]+(Z|[-+][0-9:]+)?)?")
_PAST_A_DOUBLE = re.compile(r"-?[0-9]{16,19}")
# Each takes a place in the cluster's state. Any more are typed by their first value.
_MOST_COLUMNS = 200


def column_types(sample: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """Return `text`, PROSE, `double`, `long` or `date` for each field, by most of its values."""
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for document in sample:
        for path, value in leaves(document):
            if value is not None and value != "":
                seen[path][_type_of(value)] += 1
            while path := path.rpartition(".")[0]:
                seen[path]["object"] += 1
    return {
        path: kind
        for path, counts in islice(seen.items(), _MOST_COLUMNS)
        # The cluster keeps such names for itself, or would read them as patterns.
        if not (path.startswith(("_", f"{ROOT}.")) or "*" in path) and (kind := _choose(counts))
    }


def _choose(counts: Counter[str]) -> str | None:
    half = counts.total() / 2
    if counts["object"] >= half or counts["boolean"] == counts.total():
        return None
    if counts["long"] + counts["double"] > half:
        return "long" if counts["long"] else "double"
    if counts["passage"] and counts["passage"] + counts["sentence"] > half:
        return PROSE
    return "date" if counts["date"] > half else "text"


def _type_of(value: Any) -> str:
    if isinstance(value, bool):
        return "boolean"
    text = value.isoformat() if hasattr(value, "isoformat") else str(value)
    if isinstance(value, float) or _NUMBER.fullmatch(text):
        return "long" if _PAST_A_DOUBLE.fullmatch(text) else "double"
    if len(text) > LONGEST_KEYWORD:
        return "passage"
    if len(text.split()) >= _WORDS_OF_A_SENTENCE:
        return "sentence"
    return "date" if _DATE.fullmatch(text) else "text"
