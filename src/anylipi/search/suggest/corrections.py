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
from anylipi.transliteration.directions import Form
from anylipi.transliteration.likely_keys import likely_keys
from anylipi.transliteration.model import COMMON_SCRIPT


def _real_readings(word: str, scripts: Sequence[str], model: Model) -> dict[Form, float]:
    """Return the listed Indic words that a Latin word is a usual spelling of, with `_usualness`."""
    indic = dict.fromkeys([COMMON_SCRIPT, *(each for each in scripts if each != LATIN)])
    beams = model.networks.back_transliterator.best([(word, x) for x in indic], p.READINGS)
    likely = (
        (sounds, script)
        for script, beam in zip(indic, beams, strict=True)
        for sounds, probability in beam.items()
        if probability >= p.LIKELY_READING
    )
    listed = [form for form, listing in look_up(likely).items() if listing.commonness]
    found = zip(listed, _usualness(word, listed, model), strict=True)
    return {form: value for form, value in found if value >= p.USUAL_SPELLING}


def _usualness(spelling: str, forms: Sequence[Form], model: Model) -> list[float]:
    """Return the log-ratio of a spelling's probability to that of each form's likeliest one."""
    scores, peaks = model.networks.romanizer.score(forms, [spelling] * len(forms))
    return list((scores - peaks).tolist())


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
            self._typos += not word.isascii() or model.plausibility([readable(word)])[0] < p.ODD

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

    def unless_real(self, corrections: list[str], scripts: Sequence[str]) -> list[str]:
        """Keep the corrections, or only better spellings of the real word that it spells, if any.

        `daiper` spells डायपर, and so does the English "diaper". `aloo` spells आलू, unlike "also".
        """
        if not (corrections and self.word.isascii()):
            return corrections
        if not (real := _real_readings(self.word, scripts, self._model)):
            return corrections
        form = max(real, key=real.__getitem__)
        english = commonness_of(word for word in corrections if word.isascii() and word.isalpha())

        def is_better(word: str) -> bool:
            gain = _usualness(word, [form], self._model)[0] - real[form]
            is_poor = real[form] < p.GOOD_SPELLING
            return gain >= -p.ENGLISH_LEEWAY if english[word] else is_poor and gain > 0

        return list(filter(is_better, english))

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
