"""Did-you-mean for one word: finds candidates in the lexicon, and ranks them."""

import math
from collections.abc import Iterable, Mapping, Sequence

from anylipi.analyzer import LATIN, script_of
from anylipi.corrector import Correction, Corrector
from anylipi.lexicon.words import TrieLexicon
from anylipi.mappings.vocabulary import is_alternate
from anylipi.search.planning.prefixes import Prefix
from anylipi.search.planning.typos import near_words
from anylipi.search.suggest import parameters as p
from anylipi.transliteration import Model, readable
from anylipi.transliteration.commonness import commonness_of, look_up
from anylipi.transliteration.likely_keys import likely_keys
from anylipi.transliteration.model import COMMON_SCRIPT


def unlisted_words(words: Sequence[str], scripts: Sequence[str], model: Model) -> dict[str, float]:
    """Return the words that are in no word list, each with how usually it spells a listed one.

    That is the log-ratio of its probability to that of the listed word's likeliest spelling.
    """
    commonness = commonness_of(words)
    unlisted = [word for word in words if not commonness[word] and readable(word)]
    indic = dict.fromkeys([COMMON_SCRIPT, *(each for each in scripts if each != LATIN)])
    forms = [(word, script) for word in unlisted if word.isascii() for script in indic]
    beams = model.networks.back_transliterator.best(forms, p.READINGS)
    readings = [
        (word, (sounds, script))
        for (word, script), beam in zip(forms, beams, strict=True)
        for sounds, probability in beam.items()
        if probability >= p.LIKELY_READING
    ]
    entries = look_up(form for _, form in readings)
    listed = [(word, form) for word, form in readings if entries[form].commonness]
    scores, peaks = model.networks.romanizer.score([x for _, x in listed], [x for x, _ in listed])
    found = dict.fromkeys(unlisted, -math.inf)
    for (word, _), ratio in zip(listed, (scores - peaks).tolist(), strict=True):
        found[word] = max(found[word], ratio)
    return found


class Mistake:
    """A query word that may be misspelt."""

    def __init__(self, word: str, model: Model, language: str | None) -> None:
        self.word = word
        self._model, self._language = model, language
        (self._keys,) = likely_keys([word], p.SPELLINGS, model, language)
        self._spelling = next(iter(self._keys.spellings), "")
        length = len(self._spelling) if self._keys.fine else 0
        self._typos = int(length >= p.SHORTEST_WITH_ONE_TYPO)
        if length >= p.SHORTEST_WITH_TWO_TYPOS:
            self._typos += model.plausibility([readable(word)])[0] < p.ODD

    def candidates(self, lexicon: TrieLexicon) -> list[str]:
        """Return the likeliest words that it is a mistake for or the start of."""
        if not self._typos:
            return []
        (near,) = near_words([readable(self.word)], lexicon, self._model, self._language, *p.WALK)
        fits = Prefix(self.word, lexicon, self._model, self._language).fits
        longer = sorted(fits, key=lambda word: (-fits[word].share, fits[word].letters))
        rows = ([each.word for each in near if not each.stem], longer)
        found = (word for row in rows for word in list(dict.fromkeys(row))[: p.CANDIDATES])
        return [word for word in dict.fromkeys(found) if not is_alternate(word)]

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
