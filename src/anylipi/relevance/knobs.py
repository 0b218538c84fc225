"""The weights that tuning may change, and the values that it tries for each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace

from anylipi.search.plan import Plan
from anylipi.search.weights import Weights

# Every field of `Weights` is a knob. Its values lie around its default, few and far apart, since
# some hundred queries cannot tell closer ones from each other.
_FACTORS = (0.1, 0.4, 2, 4)
_FROM_ZERO = (0.1, 0.3, 1)
# Thresholds are log odds, so they move by steps.
_THRESHOLD, _STEPS = "threshold", (-4, -2, 2, 4)
# No tier reaches 1, so that the word as it was typed still comes first.
TIERS, _TIER_VALUES = ("vocabulary", "spelling", "iso", "soundex"), (0.1, 0.6, 0.95)
# No field gets 0: that would hide it from all the queries that nobody saved.
_FIELD_VALUES = (0.3, 0.6, 1, 1.5, 3)
_MOST_FIELDS = 8
_FIELD = "fields."


def flatten(weights: Weights) -> dict[str, float]:
    """Return every weight by one name, such as `falloff` or `fields.title`."""
    values = asdict(weights)
    return {_FIELD + name: value for name, value in values.pop("fields").items()} | values


def value_of(weights: Weights, knob: str) -> float:
    """Return one weight. A field that is not named counts 1."""
    return flatten(weights).get(knob, 1.0)


def turned(weights: Weights, knob: str, value: float) -> Weights:
    """Return the weights with one of them changed."""
    if knob.startswith(_FIELD):
        return replace(weights, fields={**weights.fields, knob.removeprefix(_FIELD): value})
    return Weights.from_json(weights.to_json() | {knob: value})


def changes(old: Weights, new: Weights) -> dict[str, tuple[float, float]]:
    """Return the old and the new value of each weight that differs."""
    pairs = {k: (value_of(old, k), value_of(new, k)) for k in flatten(new) | flatten(old)}
    return {knob: pair for knob, pair in pairs.items() if pair[0] != pair[1]}


def ladders(start: Weights, plans: Sequence[Plan], strict: bool) -> dict[str, list[float]]:
    """Return each knob's values in rising order, its present and default ones among them."""
    values = {knob: {usual, *_around(knob, usual)} for knob, usual in flatten(Weights()).items()}
    if not strict:
        # Loose searches hardly show what it does, and it must not be set behind strict ones' back.
        values.pop("strict_threshold", None)
    if len(fields := _busiest_fields(plans)) > 1:
        searched = [name for name in fields if start.fields.get(name, 1)]
        values |= {_FIELD + name: set(_FIELD_VALUES) for name in searched}
    return {
        knob: sorted(map(float, {*rungs, value_of(start, knob)})) for knob, rungs in values.items()
    }


def _around(knob: str, default: float) -> Sequence[float]:
    if knob in TIERS:
        return _TIER_VALUES
    if knob.endswith(_THRESHOLD):
        return [default + step for step in _STEPS]
    return [float(f"{default * factor:.2g}") for factor in _FACTORS] if default else _FROM_ZERO


def _busiest_fields(plans: Sequence[Plan]) -> list[str]:
    """The fields that hold the most of what the queries may match."""
    found = Counter(
        field
        for plan in plans
        for expansion in plan.expansions.values()
        for text in expansion.texts()
        for field in plan.statistics.counts.get(text, ())
    )
    return sorted(found, key=lambda field: (-found[field], field))[:_MOST_FIELDS]
