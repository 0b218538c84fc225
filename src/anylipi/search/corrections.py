"""The words of an index that a mistyped word may have meant, likeliest first."""

import math
from collections.abc import Mapping
from typing import Any

from rapidfuzz.distance import OSA

from anylipi.analyzer import LATIN, script_of
from anylipi.mappings.vocabulary import COARSE, FINE
from anylipi.search.clauses import any_term, fixed
from anylipi.search.vocabulary import longer_keys, near_coarse_keys, near_keys
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import likely_keys

_CANDIDATES = 100
# Of the typed word, and of each candidate. A slip is counted from the nearest of the latter.
_OWN_SPELLINGS, _SPELLINGS = 3, 12
# Letters that a word needs before it may hold one slip, and two. Any short word is near another.
_ONE_SLIP, _TWO_SLIPS = 4, 7
# In slips: what each e-fold less likely a spelling costs, and how much of that is borne on top of
# the slips. Each e-fold of documents is worth little, or every rare word would become a common one.
_UNUSUAL, _LEEWAY, _COMMONNESS = 0.2, 0.6, 0.04
# In slips: the cost of a word that was left unfinished, and of each letter that it lacks.
_UNFINISHED, _EACH_LETTER = 0.6, 0.1
# In slips: the cost of comparing an Indic word by its Latin spelling, and not by its own letters.
_ROMANIZED = 0.4


class Mistake:
    """A word that matches nothing with confidence."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word = word
        self._model, self._language = model, language
        (self._keys,) = likely_keys([word], _OWN_SPELLINGS, model, language)
        self._spelling = next(iter(self._keys.spellings), "")
        length = len(self._spelling) if self._keys.fine else 0
        self._slips = (length >= _ONE_SLIP) + (length >= _TWO_SLIPS)

    def searches(self, expensive: bool) -> list[dict[str, Any]]:
        """Return the search of the vocabulary, in which the nearest keys score most.

        Without `expensive` queries, it reaches fewer of the words that are two slips away.
        """
        if not self._slips:
            return []
        fine, coarse = self._keys.fine, self._keys.coarse
        # One wrong letter can change two of a key, as `sh` is s and `sj` is sj.
        two_edits = {
            "fuzzy": {FINE: {"value": fine[0], "fuzziness": 2, "rewrite": "constant_score"}}
        }
        longer = {"prefix": {FINE: fine[0]}}
        clauses = [
            any_term(FINE, [*fine[:2], *near_keys(fine)], 4),
            fixed(two_edits if expensive else {"terms": {COARSE: near_coarse_keys(coarse)}}, 2),
            any_term(COARSE, coarse[:1], 1),
            fixed(longer if expensive else {"terms": {FINE: longer_keys(fine[0])}}, 3),
        ]
        return [{"query": {"bool": {"should": clauses}}, "size": _CANDIDATES, "sort": ["_score"]}]

    def rank(self, counts: Mapping[str, float]) -> list[str]:
        """Return the words that are near enough, best first."""
        plain = {word: form for word in counts if word != self.word and (form := readable(word))}
        indic = [form for form in plain.values() if not form.isascii()]
        spelt = self._model.spellings(indic, _SPELLINGS, self._language)
        spellings = dict(zip(indic, spelt, strict=True))
        costs = {}
        for word, form in plain.items():
            slips = self._distance(word, spellings.get(form) or {form: 1})
            if slips <= self._slips + _LEEWAY:
                costs[word] = slips - _COMMONNESS * math.log(counts[word])
        script = script_of(self.word)
        return sorted(costs, key=lambda word: (costs[word], script_of(word) != script, word))

    def _distance(self, word: str, spellings: Mapping[str, float]) -> float:
        best = max(spellings.values())
        slips = min(
            _slips_between(self._spelling, spelling) + _UNUSUAL * math.log(best / chance)
            for spelling, chance in spellings.items()
        )
        if script_of(self.word) == LATIN:
            return slips
        if script_of(self.word) == script_of(word):
            return min(slips + _ROMANIZED, _slips_between(self.word, word))
        return slips + _ROMANIZED


def _slips_between(typed: str, word: str) -> float:
    if word != typed and word.startswith(typed):
        return _UNFINISHED + _EACH_LETTER * (len(word) - len(typed))
    return OSA.distance(typed, word)
