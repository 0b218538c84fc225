"""The words of an index that a mistyped word may have meant, likeliest first."""

import math
from collections.abc import Mapping
from typing import Any

from rapidfuzz.distance import OSA

from anylipi.analyzer import LATIN, script_of
from anylipi.mappings.vocabulary import COARSE, FINE
from anylipi.search.dsl import constant_score, terms
from anylipi.search.near_keys import longer_keys, near_coarse_keys, near_fine_keys
from anylipi.search.parameters import NEAR_FINE_LENGTHS
from anylipi.search.suggest import parameters as p
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import likely_keys


class Mistake:
    """A word that matches nothing with confidence."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word = word
        self._model, self._language = model, language
        (self._keys,) = likely_keys([word], p.SPELLINGS, model, language)
        self._spelling = next(iter(self._keys.spellings), "")
        length = len(self._spelling) if self._keys.fine else 0
        self._typos = (length >= p.SHORTEST_WITH_ONE_TYPO) + (length >= p.SHORTEST_WITH_TWO_TYPOS)

    def searches(self, expensive: bool) -> list[dict[str, Any]]:
        """Return the search of the vocabulary, in which the nearest keys score most.

        Without `expensive` queries, it reaches fewer of the words that are two typos away.
        """
        if not self._typos:
            return []
        fine, coarse = self._keys.fine, self._keys.coarse
        # One wrong letter can change two of a key, as `sh` is s and `sj` is sj.
        two_edits = {
            "fuzzy": {FINE: {"value": fine[0], "fuzziness": 2, "rewrite": "constant_score"}}
        }
        near_coarse = near_coarse_keys(coarse, NEAR_FINE_LENGTHS)
        longer = {"prefix": {FINE: fine[0]}}
        clauses = [
            terms(FINE, [*fine[:2], *near_fine_keys(fine)], 4),
            constant_score(two_edits if expensive else {"terms": {COARSE: near_coarse}}, 2),
            terms(COARSE, coarse[:1], 1),
            constant_score(longer if expensive else {"terms": {FINE: longer_keys(fine[0])}}, 3),
        ]
        return [{"query": {"bool": {"should": clauses}}, "size": p.CANDIDATES, "sort": ["_score"]}]

    def rank(self, counts: Mapping[str, float]) -> list[str]:
        """Return the words that are near enough, best first."""
        plain = {word: form for word in counts if word != self.word and (form := readable(word))}
        indic = [form for form in plain.values() if not form.isascii()]
        spelt = self._model.spellings(indic, p.CANDIDATE_SPELLINGS, self._language)
        spellings = dict(zip(indic, spelt, strict=True))
        costs = {}
        for word, form in plain.items():
            typos = self._distance(word, spellings.get(form) or {form: 1})
            if typos <= self._typos + p.LEEWAY:
                costs[word] = typos - p.COMMONNESS_GAIN * math.log(counts[word])
        script = script_of(self.word)
        return sorted(costs, key=lambda word: (costs[word], script_of(word) != script, word))

    def _distance(self, word: str, spellings: Mapping[str, float]) -> float:
        best = max(spellings.values())
        typos = min(
            _typos_between(self._spelling, spelling)
            + p.UNUSUAL_SPELLING_COST * math.log(best / chance)
            for spelling, chance in spellings.items()
        )
        if script_of(self.word) == LATIN:
            return typos
        if script_of(self.word) == script_of(word):
            return min(typos + p.ROMANIZED_COST, _typos_between(self.word, word))
        return typos + p.ROMANIZED_COST


def _typos_between(typed: str, word: str) -> float:
    if word != typed and word.startswith(typed):
        return p.UNFINISHED_COST + p.MISSING_LETTER_COST * (len(word) - len(typed))
    return OSA.distance(typed, word)
