"""The weights and thresholds that an index can store. Fixed numbers are in `parameters`."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from anylipi.errors import InputError
from anylipi.format_versions import check_format
from anylipi.mappings.metadata import IndexMetadata

FORMAT = 1
# Their key in `IndexMetadata.tuning`.
TOPIC = "weights"
_THRESHOLDS = ("threshold", "strict_threshold")
# What `flatten` puts before a field's name.
FIELD_PREFIX = "fields."
# Weights are multiplied together, and a cluster refuses every query whose boost overflows.
LARGEST = 1e6


@dataclass(frozen=True)
class Weights:
    """The numbers that decide what matches and how hits are ranked.

    A word that matches exactly as it was typed has weight 1. Thresholds are in the model's log-odds
    that two words are the same word: 0 is an even chance, and -10 is very unlikely.
    """

    fields: Mapping[str, float] = field(default_factory=dict)
    """A boost for each field, by name. A field that is not named has 1, and 0 turns one off. If
    none is named, an index of format 3 gives its title 2, and other short fields 1.5."""

    vocabulary: float = 0.9
    """The weight of the best match in each script, if it is not the word as typed."""
    spelling: float = 0.5
    """The weight of a fallback match on a likely Latin spelling."""
    iso: float = 0.4
    """The weight of a fallback match on the modified ISO key."""
    soundex: float = 0.2
    """The weight of a fallback match on the IndicSOUNDEX key."""

    threshold: float = -10.0
    """The lowest log-odds of a guess. Raise it for fewer approximate results."""
    strict_threshold: float = -0.3
    """The confidence of a sure match, in any mode. Raise it for precision, lower it for recall."""
    window: float = 6.0
    """How many log-odds below a word's best match a doubtful match can be, and still make a hit."""
    context: float = 4.0
    """How much further below that a match can be, and still add to another word's hit."""
    falloff: float = 0.05
    """How fast a match's weight falls with its log-odds. Higher favours the best match more."""
    inflection: float = 1.7
    """The penalty, in log-odds, of an inflected form against the bare word."""
    commonness: float = 0.4
    """How much document frequency raises a likely match, and lowers an unlikely one."""

    coverage: float = 6.0
    """What each matched word of a short query adds to the score, on top of its IDF."""
    adjacency: float = 1.0
    """The bonus for two query words side by side, as a share of the lesser one's score."""
    frequency: float = 0.45
    """The share of BM25 in the score. Higher favours short fields and repeated words."""

    def __post_init__(self) -> None:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        if not isinstance(by_field := values.pop("fields"), Mapping):
            raise InputError("the weight 'fields' must give a number for each field's name")
        values |= {f"{FIELD_PREFIX}{name}": value for name, value in by_field.items()}
        for name, value in values.items():
            if not isinstance(value, int | float) or not math.isfinite(value):
                raise InputError(f"the weight {name!r} must be a number, not {value!r}")
            if value < 0 and name not in _THRESHOLDS:
                raise InputError(f"the weight {name!r} cannot be negative")

    def to_json(self) -> dict[str, Any]:
        """Return the weights as a dictionary, as a file of weights holds them."""
        return {"format": FORMAT, **asdict(self)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "Weights":
        """Read what `to_json` returns. A weight that is left out gets its default."""
        values = dict(stored or {})
        check_format("the set of weights", values.pop("format", FORMAT), FORMAT)
        known = [each.name for each in fields(cls)]
        if unknown := sorted(values.keys() - known):
            raise InputError(f"there is no weight {unknown[0]!r}; there are {', '.join(known)}")
        return cls(**values)


def weights_of(metadata: IndexMetadata) -> Weights:
    """Return the weights that an index has stored, or the defaults."""
    return Weights.from_json(metadata.tuning.get(TOPIC))


def flatten(weights: Weights) -> dict[str, float]:
    """Return every weight under a flat name, such as `falloff` or `fields.title`."""
    values = asdict(weights)
    return {FIELD_PREFIX + name: value for name, value in values.pop("fields").items()} | values


def value_of(weights: Weights, name: str) -> float:
    """Return one weight by its flat name. A field that is not named has 1."""
    return flatten(weights).get(name, 1.0)


def with_value(weights: Weights, name: str, value: float) -> Weights:
    """Return the weights with one of them changed."""
    if name.startswith(FIELD_PREFIX):
        return replace(weights, fields={**weights.fields, name.removeprefix(FIELD_PREFIX): value})
    return Weights.from_json(weights.to_json() | {name: value})


def changes(old: Weights, new: Weights) -> dict[str, tuple[float, float]]:
    """Return the old and the new value of each weight that differs."""
    pairs = {k: (value_of(old, k), value_of(new, k)) for k in flatten(new) | flatten(old)}
    return {name: pair for name, pair in pairs.items() if pair[0] != pair[1]}
