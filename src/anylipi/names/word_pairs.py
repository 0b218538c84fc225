"""Finds the words of two names that may be the same word, and scores each pair in log-odds."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product

from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import modified_iso, script_of
from anylipi.cache import Cache
from anylipi.names import parameters as p
from anylipi.names.compounds import without_shared_abdul
from anylipi.names.genders import feminine_cost
from anylipi.names.short_forms import entries_of
from anylipi.names.spans import Name, Span
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import LikelyKeys, likely_keys

Pair = tuple[str, str]
# Returns the pair classifier's log-odds for pairs of readable words.
Classifier = Callable[[Sequence[Pair]], Iterable[float]]
# Log-odds that are already computed: a word, to every indexed word that it may match.
Known = Mapping[str, Mapping[str, float]]
SpanPair = tuple[Span, Span, float]

_SPELLINGS = 4
# A nasal inside a word is often left out, since it is written as a mere dot.
_INNER_NASAL = re.compile("(?<=.)n(?=.)")
# In eastern India, Yogesh is Jogesh and Vikas is Bikas. A fine key has i for y.
_EASTERN_MERGERS = str.maketrans("jb", "iv")


class WordPairs:
    """Scores the word pairs of many names in batches, and caches the scores."""

    def __init__(self, classify: Classifier, model: Model, language: str | None = None) -> None:
        self._classify, self._model, self._language = classify, model, language
        self._log_odds = Cache[Pair, float](p.CACHED_PAIRS)
        self._keys = Cache[str, LikelyKeys](p.CACHED_KEYS)

    def alike(self, names: Sequence[tuple[Name, Name]], known: Known) -> list[list[SpanPair]]:
        """Return, for each pair of names, the spans that may be the same word, with their log-odds.

        A word in `known` is not scored against single words again: its scores are taken from there.
        """
        spans = [list(_candidate_pairs(ours, theirs, known)) for ours, theirs in names]
        given = {(a.word, b.word): x for row in spans for a, b, x in row}
        scores = self._log_odds.get_all(given, lambda new: self._scored({x: given[x] for x in new}))
        return [
            [(a, b, scores[a.word, b.word] - a.cost - b.cost) for a, b, _ in row] for row in spans
        ]

    def _scored(self, pairs: Mapping[Pair, float | None]) -> dict[Pair, float]:
        found = {pair: x for pair, x in pairs.items() if x is not None}
        asked = [pair for pair in pairs if pair not in found]
        forms = [without_shared_abdul(readable(a), readable(b)) for a, b in asked]
        found.update(zip(asked, self._classify(forms) if forms else (), strict=True))
        uncertain = [pair for pair, x in found.items() if p.HOPELESS_LOG_ODDS < x < p.SURE_LOG_ODDS]
        keys = self._keys.get_all((word for pair in uncertain for word in pair), self._likely_keys)
        for a, b in (pair for pair, x in found.items() if x > p.HOPELESS_LOG_ODDS):
            unsure = min(p.SURE_LOG_ODDS - found[a, b], 1)
            if feminine := feminine_cost(a, b, unsure) or feminine_cost(b, a, unsure):
                found[a, b] = min(found[a, b], p.SURE_LOG_ODDS) - feminine
            elif unsure > 0:
                cost = unsure * _rule_cost(keys[a], keys[b])
                least = p.SLIP_LOG_ODDS if _is_slip(keys[a], keys[b]) else -math.inf
                found[a, b] = max(min(found[a, b] - cost, p.SURE_LOG_ODDS), least)
        return found

    def _likely_keys(self, words: list[str]) -> dict[str, LikelyKeys]:
        likely = likely_keys(words, _SPELLINGS, self._model, self._language)
        return dict(zip(words, likely, strict=True))


def log_probability_of(log_odds: float) -> float:
    """Convert the classifier's log-odds to the log-probability that two name words are the same."""
    return -math.log1p(math.exp(min(p.SLOPE * (p.EVEN_LOG_ODDS - log_odds), 50)))


def _candidate_pairs(
    ours: Name, theirs: Name, known: Known
) -> Iterator[tuple[Span, Span, float | None]]:
    """Yield the pairs of spans worth comparing, with log-odds, or None if the model is needed."""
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
                is_open = listed is None or len(modified_iso(a.word)) >= p.LETTERS_PER_SLIP
                if is_open and _are_near(a, b, p.LETTERS_PER_EDIT, 1):
                    yield a, b, None
                continue
            yield a, b, log_odds
            if log_odds >= p.SURE_LOG_ODDS:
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
            elif _are_near(a, b, p.LETTERS_PER_EDIT_JOINED, 0) and _lengths_agree(a, b):
                yield a, b, None


def _are_near(a: Span, b: Span, letters_per_edit: int, min_edits: int) -> bool:
    edits = max(max(len(a.key), len(b.key)) // letters_per_edit, min_edits)
    is_near = Levenshtein.distance(a.key, b.key, score_cutoff=edits) <= edits
    return is_near and bool(readable(a.word) and readable(b.word))


def _lengths_agree(a: Span, b: Span) -> bool:
    """Check the lengths, because the model barely notices a short word joined to a long one."""
    shorter, longer = sorted(len(modified_iso(each.word)) for each in (a, b))
    lacks_vowels = "Arabic" in (script_of(a.word), script_of(b.word))
    return lacks_vowels or shorter >= p.MIN_JOINED_LENGTH_RATIO * longer


def _is_slip(ours: LikelyKeys, theirs: LikelyKeys) -> bool:
    """Say whether two words are so long that their few differences hardly make another name."""
    return any(
        Levenshtein.distance(a, b) <= min(len(a), len(b)) // p.LETTERS_PER_SLIP
        for a, b in product(ours.fine, theirs.fine)
        if min(len(a), len(b)) >= p.LETTERS_PER_SLIP
    )


def _rule_cost(ours: LikelyKeys, theirs: LikelyKeys) -> float:
    """Return the log-odds to subtract for different consonants. Equal keys give a negative cost."""
    if not (ours.fine and theirs.fine):
        return 0
    if theirs.fine[0] in ours.fine or ours.fine[0] in theirs.fine:
        return -p.SAME_KEY_GAIN
    east = [{key.translate(_EASTERN_MERGERS) for key in each.fine} for each in (ours, theirs)]
    coarse = [{_INNER_NASAL.sub("", key) for key in each.coarse} for each in (ours, theirs)]
    are_other = coarse[0].isdisjoint(coarse[1]) and east[0].isdisjoint(east[1])
    return p.OTHER_CONSONANTS_COST * are_other
