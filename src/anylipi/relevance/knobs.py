"""The weights that tuning may change, and the values that it tries for each."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, replace

from anylipi.search.plan import Plan
from anylipi.search.weights import Weights

# A few round values, far apart: some hundred queries cannot tell closer ones from each other.
# No tier reaches 1, so that the word as it was typed still comes first.
_VALUES: dict[str, tuple[float, ...]] = {
    "vocabulary": (0.5, 0.7, 0.98),
    "spelling": (0, 0.2, 0.6, 0.85),
    "iso": (0, 0.2, 0.6, 0.85),
    "soundex": (0, 0.4, 0.7),
    "threshold": (-8, -6, -2, 0),
    "strict_threshold": (-1, 0, 2, 3),
    "window": (1.5, 3, 8, 14),
    "falloff": (0.01, 0.04, 0.15, 0.3),
    "inflection": (0, 0.5, 2, 4),
    "commonness": (0, 0.15, 0.7, 1.5),
    "coverage": (0, 3, 12, 24),
    "adjacency": (0, 0.1, 0.6, 1.2),
    "frequency": (0, 0.15, 1, 2, 4),
}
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
    defaults = flatten(Weights())
    values = {knob: {*_VALUES[knob], defaults[knob]} for knob in _VALUES if knob in defaults}
    if not strict:
        # Loose searches hardly show what it does, and it must not be set behind strict ones' back.
        values.pop("strict_threshold", None)
    if len(fields := _busiest_fields(plans)) > 1:
        searched = [name for name in fields if start.fields.get(name, 1)]
        values |= {_FIELD + name: set(_FIELD_VALUES) for name in searched}
    return {
        knob: sorted(map(float, {*rungs, value_of(start, knob)})) for knob, rungs in values.items()
    }


def _busiest_fields(plans: Sequence[Plan]) -> list[str]:
    """The fields that hold the most of what the queries may match."""
    found = Counter(
        field
        for plan in plans
        for term in plan.terms.values()
        for word in (term.word, *(candidate.word for candidate in term.candidates))
        for field in plan.statistics.fields_with(word)
    )
    return sorted(found, key=lambda field: (-found[field], field))[:_MOST_FIELDS]
