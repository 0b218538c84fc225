"""The grid of values that tuning tries for each weight."""

from collections import Counter
from collections.abc import Sequence

from anylipi.search.planning.plan import Plan
from anylipi.search.weights import FIELD_PREFIX, Weights, flatten, value_of

# Every weight is tuned. Its values are few and far apart, since a few hundred queries cannot tell
# closer ones from each other.
_FACTORS = (0.1, 0.4, 2, 4)
_FROM_ZERO = (0.1, 0.3, 1)
# Thresholds are log-odds, so they move by steps and not by factors.
_THRESHOLD, _STEPS = "threshold", (-4, -2, 2, 4)
# No tier reaches 1, so that the word as it was typed still comes first.
TIERS, _TIER_VALUES = ("vocabulary", "spelling", "iso", "soundex"), (0.1, 0.6, 0.95)
# No field gets 0: that would hide it from every query that is not among the saved ones.
_FIELD_VALUES = (0.3, 0.6, 1, 1.5, 3)
_MOST_FIELDS = 8


def grid_around(start: Weights, plans: Sequence[Plan], strict: bool) -> dict[str, list[float]]:
    """Return the values to try for each weight, in rising order, with its present and default."""
    values = {name: {usual, *_around(name, usual)} for name, usual in flatten(Weights()).items()}
    if not strict:
        # The metrics see only the first hits, and so would trade the precision of the rest away.
        values.pop("strict_threshold", None)
    if len(fields := _busiest_fields(plans)) > 1:
        searched = [name for name in fields if start.fields.get(name, 1)]
        values |= {FIELD_PREFIX + name: set(_FIELD_VALUES) for name in searched}
    return {
        name: sorted(map(float, {*found, value_of(start, name)})) for name, found in values.items()
    }


def _around(name: str, default: float) -> Sequence[float]:
    if name in TIERS:
        return _TIER_VALUES
    if name.endswith(_THRESHOLD):
        return [default + step for step in _STEPS]
    return [float(f"{default * factor:.2g}") for factor in _FACTORS] if default else _FROM_ZERO


def _busiest_fields(plans: Sequence[Plan]) -> list[str]:
    """Return the fields that hold the most of the queries' candidates."""
    found = Counter(
        field
        for plan in plans
        for expansion in plan.expansions.values()
        for text in expansion.texts()
        for field in plan.statistics.counts.get(text, ())
    )
    return sorted(found, key=lambda field: (-found[field], field))[:_MOST_FIELDS]
