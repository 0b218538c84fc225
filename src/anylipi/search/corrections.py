"""The words of an index that a mistyped word may have meant, likeliest first."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from rapidfuzz.distance import OSA

from anylipi.analyzer import script_of
from anylipi.mappings.vocabulary import COARSE, FINE
from anylipi.search.completions import informal
from anylipi.transliteration import Model
from anylipi.transliteration.likely_keys import likely_keys

_CANDIDATES, _SPELLINGS = 150, 3
# Letters that a word needs before it may hold one slip, and two. Any short word is near another.
_ONE_SLIP, _TWO_SLIPS = 4, 7
# In slips: the cost of being alike only in a key, which drops aspiration and doubled letters; of
# another first sound, which people seldom get wrong; and the worth of each e-fold of documents.
_BY_KEY, _FIRST_SOUND, _COMMONNESS = 0.4, 0.3, 0.12
# In slips: the cost of a word that was left unfinished, and of each letter that it lacks.
_UNFINISHED, _EACH_LETTER = 0.6, 0.1


class Mistake:
    """A word that matches nothing with confidence."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word = word
        self._model, self._language = model, language
        (self._keys,) = likely_keys([word], _SPELLINGS, model, language)
        self._spelling = word if word.isascii() else informal(word)
        length = len(self._spelling) if self._keys.fine else 0
        self._slips = (length >= _ONE_SLIP) + (length >= _TWO_SLIPS)

    def searches(self) -> list[dict[str, Any]]:
        """Return the search of the vocabulary, in which the nearest keys score most."""
        if not self._slips:
            return []
        clauses = [
            _within(FINE, self._keys.fine[:2], 1, boost=4),
            # One wrong letter can change two of a key, as `sh` is s and `sj` is sj.
            _within(FINE, self._keys.fine[:1], 2, boost=2),
            _within(COARSE, self._keys.coarse[:1], 0, boost=1),
            {"prefix": {FINE: {"value": self._keys.fine[0], "boost": 3}}},
        ]
        return [{"query": {"bool": {"should": clauses}}, "size": _CANDIDATES, "sort": ["_score"]}]

    def rank(self, counts: Mapping[str, float]) -> list[str]:
        """Return the words that are near enough, best first."""
        words = [word for word in counts if word != self.word]
        likely = likely_keys(words, _SPELLINGS, self._model, self._language)
        costs = {}
        for word, (_, keys, _) in zip(words, likely, strict=True):
            if keys and (slips := self._distance(word, keys)) <= self._slips + _BY_KEY:
                starts_anew = all(key[0] != self._keys.fine[0][0] for key in keys)
                commonness = _COMMONNESS * math.log(counts[word])
                costs[word] = slips + _FIRST_SOUND * starts_anew - commonness
        script = script_of(self.word)
        return sorted(costs, key=lambda word: (costs[word], script_of(word) != script, word))

    def _distance(self, word: str, keys: Sequence[str]) -> float:
        by_key = min(OSA.distance(ours, theirs) for ours in self._keys.fine for theirs in keys)
        if script_of(word) == script_of(self.word):
            return min(by_key + _BY_KEY, _slips_between(self.word, word))
        spelling = informal(word)
        # A last `a` is written in some scripts and typed by some people.
        forms = (spelling, spelling.removesuffix("a"))
        return min(by_key + _BY_KEY, *(_slips_between(self._spelling, form) for form in forms))


def _slips_between(typed: str, word: str) -> float:
    if word != typed and word.startswith(typed):
        return _UNFINISHED + _EACH_LETTER * (len(word) - len(typed))
    return OSA.distance(typed, word)


def _within(field: str, keys: Sequence[str], edits: int, boost: int) -> dict[str, Any]:
    near = [
        {"fuzzy": {field: {"value": key, "fuzziness": edits, "rewrite": "constant_score"}}}
        for key in keys
    ]
    either = {"bool": {"should": near}} if near else {"match_none": {}}
    return {"constant_score": {"filter": either, "boost": boost}}
