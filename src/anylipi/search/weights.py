"""The weights and thresholds that an index may store. The fixed numbers are in `parameters`."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any

from anylipi.errors import InputError
from anylipi.format_versions import check_format

FORMAT = 1
# Where `Description.tuning` keeps them.
TOPIC = "weights"
_THRESHOLDS = ("threshold", "strict_threshold")


@dataclass(frozen=True)
class Weights:
    """A typed word counts 1. Thresholds, and the costs taken from a match, are in log-odds."""

    # By field name; a field that is not named counts 1.
    fields: Mapping[str, float] = field(default_factory=dict)

    # The tiers: the best vocabulary match, a likely spelling, modified ISO, and IndicSOUNDEX.
    vocabulary: float = 0.9
    spelling: float = 0.5
    iso: float = 0.4
    soundex: float = 0.2

    # The log-odds that a match needs. Lower finds more, and more that is wrong.
    threshold: float = -10.0
    strict_threshold: float = -0.3
    # How far below a word's best match another may be, unless it is credible by itself.
    window: float = 6.0
    # How much further both reach for a match that another query word bears out. Such a match adds
    # to the score of a hit, and makes no hit by itself.
    context: float = 4.0
    # How fast weight falls with log-odds. Higher trusts the best match; lower, the other words.
    falloff: float = 0.05
    # How far an inflected form ranks behind the bare word.
    inflection: float = 1.7
    # What a sure match gains with the logarithm of its documents, and a doubtful one loses.
    # Higher prefers the common spelling, and is slower to take a common word for a rare name.
    commonness: float = 0.4

    # What matching one more word of a short query is worth, beside that word's IDF.
    coverage: float = 6.0
    # What two query words side by side are worth, as a share of the lesser.
    adjacency: float = 1.0
    # The share of BM25, which prefers a short field and a repeated word.
    frequency: float = 0.45

    def __post_init__(self) -> None:
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        if not isinstance(by_field := values.pop("fields"), Mapping):
            raise InputError("the weight 'fields' must give a number for each field's name")
        values |= {f"fields.{name}": value for name, value in by_field.items()}
        for name, value in values.items():
            if not isinstance(value, int | float) or not math.isfinite(value):
                raise InputError(f"the weight {name!r} must be a number, not {value!r}")
            if value < 0 and name not in _THRESHOLDS:
                raise InputError(f"the weight {name!r} cannot be negative")

    def to_json(self) -> dict[str, Any]:
        """Return the stored form."""
        return {"format": FORMAT, **asdict(self)}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "Weights":
        """Read the stored form. A weight that it lacks has its default."""
        values = dict(stored or {})
        check_format("the set of weights", values.pop("format", FORMAT), FORMAT)
        known = [each.name for each in fields(cls)]
        if unknown := sorted(values.keys() - known):
            raise InputError(f"there is no weight {unknown[0]!r}; there are {', '.join(known)}")
        return cls(**values)
