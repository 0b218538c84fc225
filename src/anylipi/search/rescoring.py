"""Weighing the vocabulary's words against a query's: a quick screen of all, then the judges."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import islice

from anylipi.analyzer import script_of, stems
from anylipi.search import typing_habits
from anylipi.search.plan import Candidate, Kind
from anylipi.search.vocabulary import Neighbour
from anylipi.search.weights import LOWEST_ODDS
from anylipi.transliteration import Model, readable
from anylipi.transliteration.network import Floats

# Forms that reach the judges, by the screen's score: each script's best few unless they are far
# behind, and all clear matches, up to a limit. More costs time.
_FINALISTS, _FAR_BEHIND = 8, 12.0
# Judging two Latin words takes ten times as long.
_LATIN_FINALISTS = 3
_MOST_FINALISTS, _CLEAR = 40, -5.0
# Only a word with no match this good is suspected of a typo or of dropped vowels.
_SUSPECT_BELOW = 2.0
_SUSPECTS, _SUSPECT_SPELLINGS = 16, 8
_DROPPED_VOWELS_ODDS, _TYPO_ODDS = 1.5, -1.0
# The share of a spelling's own unlikeliness that a slip of it bears.
_PER_SPELLING = 0.4
# The odds of a form that is, letter for letter, the query word.
SAME_ODDS = 6.0
# What a match of a stem loses, since the rules only guess at stems.
GUESSED_STEM = 1.0
# The judge of two Latin words is more lenient than the others, and loses this beside them.
_BOTH_LATIN = 2.0
# Two Indic words get closer odds, right or wrong, so a stem must lose more to stay behind.
_INDIC_STEM = 2.0

# A form to try, with the words that have it: as themselves, or as a stem.
_Forms = dict[str, list[tuple[str, Kind]]]
_Scorer = Callable[[Sequence[str], Sequence[str], str | None], Floats]


class Rescorer:
    """Takes many query words at once, each readable, so that the model works in batches."""

    def __init__(self, model: Model, language: str | None) -> None:
        self._model = model
        self._language = language

    def __call__(
        self, queries: Sequence[str], neighbours: Sequence[Sequence[Neighbour]]
    ) -> list[list[Candidate]]:
        """Return the candidates of each query word. A word may come more than once."""
        forms = [_forms(found) for found in neighbours]
        screened = self._score(self._model.first_pass, queries, [list(found) for found in forms])
        finalists = list(map(_finalists, screened, map(str.isascii, queries)))
        judged = self._score(self._model.log_odds, queries, finalists)
        results = [
            [
                Candidate(word, _against(query, form, odds, kind), kind)
                for odds, form in scored
                if odds >= LOWEST_ODDS
                for word, kind in found[form]
            ]
            for query, scored, found in zip(queries, judged, forms, strict=True)
        ]
        suspects = [
            (place, form)
            for place, query in enumerate(queries)
            if query.isascii() and not any(odds >= _SUSPECT_BELOW for odds, _ in judged[place])
            for _, form in screened[place][:_SUSPECTS]
        ]
        spellings = self._spellings([form for _, form in suspects])
        for place, form in suspects:
            if slip := _slip(queries[place], spellings[form]):
                odds, how = slip
                results[place] += [
                    Candidate(word, odds - GUESSED_STEM * (kind is Kind.INFLECTION), how)
                    for word, kind in forms[place][form]
                ]
        return results

    def _score(
        self, scorer: _Scorer, queries: Sequence[str], forms: Sequence[Sequence[str]]
    ) -> list[list[tuple[float, str]]]:
        """Return each query word's forms with their scores, best first."""
        repeated = [query for query, found in zip(queries, forms, strict=True) for _ in found]
        flat = [form for found in forms for form in found]
        scored = zip(scorer(repeated, flat, self._language).tolist(), flat, strict=True)
        return [sorted(islice(scored, len(found)), reverse=True) for found in forms]

    def _spellings(self, forms: list[str]) -> dict[str, dict[str, float]]:
        indic = [form for form in dict.fromkeys(forms) if not form.isascii()]
        spelt = self._model.spellings(indic, _SUSPECT_SPELLINGS, self._language)
        return {form: {form: 1.0} for form in forms} | dict(zip(indic, spelt, strict=True))


def _against(query: str, form: str, odds: float, kind: Kind) -> float:
    """The judge's odds for a form, as odds for a word that has it."""
    is_stem = kind is Kind.INFLECTION
    if form == query:
        odds = SAME_ODDS
    elif query.isascii() == form.isascii():
        odds -= _BOTH_LATIN if query.isascii() else _INDIC_STEM * is_stem
    return odds - GUESSED_STEM * is_stem


def _forms(neighbours: Sequence[Neighbour]) -> _Forms:
    forms: _Forms = {}
    for word, whole, stem in neighbours:
        if whole and (form := readable(word)):
            forms.setdefault(form, []).append((word, Kind.SOUND))
        if stem:
            for form in filter(None, map(readable, stems(word))):
                forms.setdefault(form, []).append((word, Kind.INFLECTION))
    return forms


def _finalists(screened: list[tuple[float, str]], is_latin: bool) -> list[str]:
    finalists, ranks = [], Counter[str]()
    for score, form in screened[:_MOST_FINALISTS]:
        ranks[script := script_of(form)] += 1
        few = _LATIN_FINALISTS if is_latin and form.isascii() else _FINALISTS
        is_near = ranks[script] <= few and score >= screened[0][0] - _FAR_BEHIND
        if is_near or score >= _CLEAR:
            finalists.append(form)
    return finalists


def _slip(typed: str, spellings: dict[str, float]) -> tuple[float, Kind] | None:
    """The odds that `typed` is a slip, of the likeliest spelling that it could be one of."""
    for spelling, chance in spellings.items():
        doubt = _PER_SPELLING * math.log(chance / max(spellings.values()))
        if typing_habits.drops_vowels(typed, spelling):
            return _DROPPED_VOWELS_ODDS + doubt, Kind.DROPPED_VOWELS
        if typing_habits.is_typo(typed, spelling):
            return _TYPO_ODDS + doubt, Kind.TYPO
    return None
