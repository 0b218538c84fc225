"""Which words of two names may be one word, and the log-odds that they are."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import keys_of, modified_iso, script_of, sounds_of
from anylipi.names import parameters as p
from anylipi.names.compounds import without_shared_abdul
from anylipi.names.short_forms import entries_of
from anylipi.names.spans import Name, Span
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import LikelyKeys, likely_keys

Pair = tuple[str, str]
# Gives the pair classifier's log-odds of pairs of readable words.
Classifier = Callable[[Sequence[Pair]], Iterable[float]]
# For some words, the log-odds of all the words of a list that they may be.
Known = Mapping[str, Mapping[str, float]]
Likeness = tuple[Span, Span, float]

_SPELLINGS = 4
# One that is written as a dot is often left out.
_INNER_NASAL = re.compile("(?<=.)n(?=.)")
# Jogesh is Yogesh, and Bikas is Vikas. A fine key has i for y.
_AS_IN_THE_EAST = str.maketrans("jb", "iv")


class WordPairs:
    """Compares the words of names in batches, and remembers what the model said."""

    def __init__(self, classify: Classifier, model: Model, language: str | None = None) -> None:
        self._classify, self._model, self._language = classify, model, language
        self._log_odds: dict[Pair, float] = {}
        self._keys: dict[str, LikelyKeys] = {}

    def alike(self, names: Sequence[tuple[Name, Name]], known: Known) -> list[list[Likeness]]:
        """Return, for each two names, the spans that may be one word, with their log-odds."""
        if len(self._log_odds) > p.CACHED_PAIRS:
            self._log_odds, self._keys = {}, {}
        scores = self._log_odds
        spans = [list(_near(ours, theirs, known)) for ours, theirs in names]
        new = {(a.word, b.word): x for row in spans for a, b, x in row}
        scores.update(self._scored({pair: x for pair, x in new.items() if pair not in scores}))
        return [
            [(a, b, scores[a.word, b.word] - a.cost - b.cost) for a, b, _ in row] for row in spans
        ]

    def _scored(self, pairs: Mapping[Pair, float | None]) -> dict[Pair, float]:
        found = {pair: x for pair, x in pairs.items() if x is not None}
        asked = [pair for pair in pairs if pair not in found]
        forms = [without_shared_abdul(readable(a), readable(b)) for a, b in asked]
        found.update(zip(asked, self._classify(forms) if forms else (), strict=True))
        doubted = [pair for pair, x in found.items() if p.HOPELESS < x < p.BEYOND_DOUBT]
        keys = self._keys
        if words := list({word: None for pair in doubted for word in pair if word not in keys}):
            likely = likely_keys(words, _SPELLINGS, self._model, self._language)
            keys.update(zip(words, likely, strict=True))
        for a, b in doubted:
            unsure = min(p.BEYOND_DOUBT - found[a, b], 1)
            feminine = _feminine_cost(a, b, unsure) or _feminine_cost(b, a, unsure)
            cost = feminine or unsure * _doubt(keys[a], keys[b])
            found[a, b] = min(found[a, b] - cost, p.BEYOND_DOUBT)
        return found


def log_chance(log_odds: float) -> float:
    """Return the log-probability that two words of names are one, given the model's log-odds."""
    return -math.log1p(math.exp(min(p.SLOPE * (p.EVEN_LOG_ODDS - log_odds), 50)))


def _near(ours: Name, theirs: Name, known: Known) -> Iterator[tuple[Span, Span, float | None]]:
    """Yield the spans to compare, each pair with its log-odds if they need no model."""
    settled: tuple[set[int], set[int]] = set(), set()
    for a in ours.words:
        listed, entries = known.get(a.word), entries_of(a.word)
        for b in theirs.words:
            if a.word == b.word:
                log_odds = p.SAME_LOG_ODDS
            elif entries and any(each in entries for each in entries_of(b.word)):
                log_odds = p.SHORT_FORM_LOG_ODDS
            elif listed is not None and b.word in listed:
                log_odds = listed[b.word]
            else:
                if listed is None and _are_near(a, b, p.LETTERS_TO_AN_EDIT, 1):
                    yield a, b, None
                continue
            yield a, b, log_odds
            if log_odds >= p.BEYOND_DOUBT:
                settled[0].add(a.start)
                settled[1].add(b.start)
    for a, b in (
        *product(ours.others, theirs.words),
        *product(ours.words, theirs.others),
        *product(ours.others, theirs.others),
    ):
        is_open = a.start not in settled[0] or b.start not in settled[1]
        if is_open and min(a.end - a.start, b.end - b.start) == 1:
            if a.word == b.word:
                yield a, b, p.SAME_LOG_ODDS
            elif _are_near(a, b, p.LETTERS_TO_AN_EDIT_JOINED, 0) and _is_all_there(a, b):
                yield a, b, None


def _are_near(a: Span, b: Span, letters_to_an_edit: int, least: int) -> bool:
    edits = max(max(len(a.key), len(b.key)) // letters_to_an_edit, least)
    is_near = Levenshtein.distance(a.key, b.key, score_cutoff=edits) <= edits
    return is_near and bool(readable(a.word) and readable(b.word))


def _is_all_there(a: Span, b: Span) -> bool:
    """The model forgives a short word that is joined on, so the lengths must agree."""
    shorter, longer = sorted(len(modified_iso(each.word)) for each in (a, b))
    lacks_vowels = "Arabic" in (script_of(a.word), script_of(b.word))
    return lacks_vowels or shorter >= p.LEAST_JOINED_LENGTH * longer


def _doubt(ours: LikelyKeys, theirs: LikelyKeys) -> float:
    """Return what two words lose by rule, where the model is not sure of them."""
    if not (ours.fine and theirs.fine):
        return 0
    if theirs.fine[0] in ours.fine or ours.fine[0] in theirs.fine:
        return -p.SAME_KEY_GAIN
    east = [{key.translate(_AS_IN_THE_EAST) for key in each.fine} for each in (ours, theirs)]
    coarse = [{_INNER_NASAL.sub("", key) for key in each.coarse} for each in (ours, theirs)]
    are_other = coarse[0].isdisjoint(coarse[1]) and east[0].isdisjoint(east[1])
    return p.OTHER_CONSONANTS_COST * are_other


def _feminine_cost(longer: str, shorter: str, unsure: float) -> float:
    """A last a or i makes a woman's name of a man's, though Latin's a may be the inherent vowel."""
    ours, theirs = keys_of([longer, shorter], "fine")[0]
    is_longer = ours.endswith(("a", "i")) and not theirs.endswith(tuple("aeiou"))
    if not is_longer or ours[:-1].replace("a", "") != theirs.replace("a", ""):
        return 0
    is_written = ours.endswith("i") or sounds_of(longer).endswith("ā")
    is_written |= (longer + shorter).isascii()
    return p.FEMININE_COST if is_written else p.LAST_A_COST * unsure
