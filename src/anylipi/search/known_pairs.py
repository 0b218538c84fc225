"""Words that always match although they sound unlike, and words that never do."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from anylipi.analyzer import INDIC_SCRIPTS, keys_of, script_of, sounds_of, tokenize
from anylipi.errors import InputError
from anylipi.transliteration import Model, readable

FORMAT = 1
# Where `Description.tuning` keeps them.
TOPIC = "known_pairs"
# The odds at which a query word in another script is taken for one side of a pair.
_SAME_WORD = 2.0
# What one script writes and another leaves unmarked.
_UNMARKED = str.maketrans("ēōṃ~ṉ", "eoṁṁn")

Pair = tuple[str, str]


@dataclass(frozen=True)
class KnownPairs:
    """Pairs as the user wrote them. Each holds both ways, and in every script."""

    always: tuple[Pair, ...] = ()
    never: tuple[Pair, ...] = ()

    def __post_init__(self) -> None:
        for side in (side for pair in self.always + self.never for side in pair):
            if len(tokenize(side)) != 1:
                raise InputError(f"each side of a known pair is one word, and {side!r} is not")

    def to_json(self) -> dict[str, Any]:
        """Return the stored form."""
        return {"format": FORMAT, "always": self.always, "never": self.never}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "KnownPairs":
        """Read the stored form."""
        if not stored:
            return cls()
        if stored["format"] > FORMAT:
            raise InputError(
                f"the known pairs have format {stored['format']}, and this anylipi reads up to "
                f"{FORMAT}; upgrade anylipi"
            )
        return cls(*(tuple((a, b) for a, b in stored[name]) for name in ("always", "never")))

    @cached_property
    def _partners(self) -> dict[str, list[tuple[str, str]]]:
        """Each side with its partner, by the side's coarse key."""
        pairs = _both_ways(self.always)
        partners: dict[str, list[tuple[str, str]]] = {}
        for key, pair in zip(keys_of([side for side, _ in pairs], "coarse")[0], pairs, strict=True):
            partners.setdefault(key, []).append(pair)
        return partners

    @cached_property
    def _barred(self) -> set[Pair]:
        return {(_identity(a), _identity(b)) for a, b in _both_ways(self.never)}

    def partners(self, word: str, coarse: Sequence[str], model: Model) -> list[str]:
        """Return the words that always match a query word, which has these coarse keys."""
        pairs = [pair for key in (word, *coarse) for pair in self._partners.get(key, ())]
        found = [partner for side, partner in pairs if side == word]
        if tried := [pair for pair in pairs if pair[0] != word and readable(pair[0]) and coarse]:
            odds = model.odds([readable(word)] * len(tried), [readable(side) for side, _ in tried])
            found += [pair[1] for pair, each in zip(tried, odds, strict=True) if each >= _SAME_WORD]
        return list(dict.fromkeys(found))

    def bars(self, query: str, word: str) -> bool:
        """Say whether a query word must not match a word of the index."""
        return bool(self.never) and (_identity(query), _identity(word)) in self._barred


def _both_ways(pairs: Sequence[Pair]) -> list[Pair]:
    words = [(tokenize(a)[0].word, tokenize(b)[0].word) for a, b in pairs]
    return words + [(b, a) for a, b in words]


def _identity(word: str) -> str:
    """The two words of a never-pair sound alike, so each is known by its exact sounds."""
    if script_of(word) not in INDIC_SCRIPTS:
        return word
    return "/" + sounds_of(word).translate(_UNMARKED).removesuffix("a")
