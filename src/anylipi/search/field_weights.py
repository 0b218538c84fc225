"""Weighs the searched fields: by their length if nobody has, or as a search asks: `name^3`."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from anylipi.errors import InputError
from anylipi.mappings.field_names import headings
from anylipi.mappings.fields import mapped_name
from anylipi.search import parameters as p
from anylipi.search.views import IndexView
from anylipi.search.weights import LARGEST, Weights


def with_short_fields(
    stored: Weights, searched: Sequence[str], lengths: Mapping[str, float]
) -> Weights:
    """Return weights that favour short fields, unless the stored ones weigh any field.

    `lengths` has the mean number of distinct words in each field, where that is known.
    """
    known = [field for field in searched if field in lengths]
    if stored.fields or len(known) < 2:
        return stored
    short = [field for field in known if lengths[field] <= p.LONGEST_SHORT_FIELD]
    longest = max(map(lengths.__getitem__, known))
    found = {
        field: p.SHORT_FIELD_WEIGHT
        for field in short
        if longest >= max(2 * lengths[field], p.SHORTEST_PROSE)
    }
    if title := next(headings(short), None):
        found[title] = p.TITLE_WEIGHT
    return replace(stored, fields=found)


def chosen_fields(names: Sequence[str], view: IndexView) -> tuple[list[str], dict[str, float]]:
    """Return the fields that a search names, and the weights that any of the names end in."""
    fields, boosts = list[str](), dict[str, float]()
    for given in names:
        name, caret, weight = given.rpartition("^")
        if not caret or mapped_name(given) in view.metadata.searched:
            fields += view.searched_among([given])
        else:
            fields += (inside := view.searched_among([name]))
            boosts |= dict.fromkeys(inside, _weight(weight, given))
    return list(dict.fromkeys(fields)), boosts


def _weight(text: str, given: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not 0 < value <= LARGEST:
        raise InputError(
            f"in {given!r}, the weight after ^ must be a number above 0 and up to {LARGEST:,.0f}, "
            "as in name^3"
        )
    return value
