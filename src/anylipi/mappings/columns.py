"""Types for a new index's fields, chosen from many values where a cluster would go by the first.

The first cell of a column of years may be empty, and the first of the titles may be `1984`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any

from anylipi.mappings.fields import ROOT, leaves

# With a leading zero it is a code, such as a telephone number.
_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9:.]+(Z|[-+][0-9:]+)?)?")
_PAST_A_DOUBLE = re.compile(r"-?[0-9]{16,19}")
# Each takes a place in the cluster's state. Any more are typed by their first value.
_MOST_COLUMNS = 200


def column_types(sample: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """Return `text`, `double`, `long` or `date` for each field, as most of its values are."""
    seen: defaultdict[str, Counter[str]] = defaultdict(Counter)
    for document in sample:
        for path, value in leaves(document):
            if value is not None and value != "":
                seen[path][_type_of(value)] += 1
            while path := path.rpartition(".")[0]:
                seen[path]["object"] += 1
    types = {}
    for path, counts in islice(seen.items(), _MOST_COLUMNS):
        half = counts.total() / 2
        if counts["object"] >= half or counts["boolean"] == counts.total():
            continue
        # The cluster keeps such names for itself, or would read them as patterns.
        if path.startswith(("_", f"{ROOT}.")) or "*" in path:
            continue
        if counts["long"] + counts["double"] > half:
            types[path] = "long" if counts["long"] else "double"
        else:
            types[path] = "date" if counts["date"] > half else "text"
    return types


def _type_of(value: Any) -> str:
    if isinstance(value, bool):
        return "boolean"
    if hasattr(value, "isoformat"):
        value = value.isoformat()
    if isinstance(value, float) or _NUMBER.fullmatch(str(value)):
        return "long" if _PAST_A_DOUBLE.fullmatch(str(value)) else "double"
    return "date" if _DATE.fullmatch(str(value)) else "text"
