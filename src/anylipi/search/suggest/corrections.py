"""Did-you-mean for one word: fetches candidates from the vocabulary, and ranks them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from anylipi.analyzer import LATIN, script_of
from anylipi.corrector import Correction, Corrector
from anylipi.mappings.vocabulary import COARSE, FINE
from anylipi.search.dsl import constant_score, terms
from anylipi.search.near_keys import longer_keys, near_coarse_keys, near_fine_keys
from anylipi.search.parameters import NEAR_FINE_LENGTHS
from anylipi.search.suggest import parameters as p
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import likely_keys


class Mistake:
    """A query word that has no confident match, and so may be misspelt."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word = word
        self._model, self._language = model, language
        (self._keys,) = likely_keys([word], p.SPELLINGS, model, language)
        self._spelling = next(iter(self._keys.spellings), "")
        length = len(self._spelling) if self._keys.fine else 0
        self._typos = (length >= p.SHORTEST_WITH_ONE_TYPO) + (length >= p.SHORTEST_WITH_TWO_TYPOS)

    def searches(self, expensive: bool) -> list[dict[str, Any]]:
        """Return the vocabulary search for candidates, or none if the word is too short.

        The nearest keys score highest. If the cluster forbids `expensive` (fuzzy and prefix)
        queries, it finds fewer of the words that are two typos away.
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
        """Return the candidates that are within the allowed edits, best first.

        `counts` has each candidate's document frequency, which settles near ties.
        """
        plain = {word: form for word in counts if word != self.word and (form := readable(word))}
        corrector = Corrector(plain.values(), self._model, self._language, p.CANDIDATE_SPELLINGS)
        costs = {}
        for word, form in plain.items():
            cost = self._cost(word, corrector.corrections(self._spelling, form))
            if cost <= self._typos + p.LEEWAY:
                costs[word] = cost - p.COMMONNESS_GAIN * math.log(counts[word])
        script = script_of(self.word)
        return sorted(costs, key=lambda word: (costs[word], script_of(word) != script, word))

    def _cost(self, word: str, corrections: Iterable[Correction]) -> float:
        """An Indic word is compared by its Latin spelling and, within a script, by its letters."""
        cost = min(map(_cost_in_edits, corrections))
        if script_of(self.word) == LATIN:
            return cost
        if script_of(self.word) == script_of(word):
            return min(cost + p.ROMANIZED_COST, _cost_in_edits(Correction(self.word, word)))
        return cost + p.ROMANIZED_COST


def _cost_in_edits(correction: Correction) -> float:
    untyped = correction.untyped_letters
    edits = p.UNFINISHED_COST + p.MISSING_LETTER_COST * untyped if untyped else correction.edits
    return edits - p.UNUSUAL_SPELLING_COST * correction.log_ratio
