"""Looks up the rows' words in the index: how they are spelt there, and how common they are."""

import math
import threading
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from anylipi.cache import Cache
from anylipi.linkage import parameters as p
from anylipi.names import parameters as matcher
from anylipi.names.common_words import share_of
from anylipi.names.compounds import may_be_joined
from anylipi.names.word_pairs import log_probability_of
from anylipi.search.dsl import Filters
from anylipi.search.planning.plan import Expansion, Frequencies, Keys, Kind
from anylipi.search.planning.planner import Planner
from anylipi.search.planning.variants import ExpansionInput

# An inflected form is a different name, and the matcher has its own rules for the other two kinds.
_LEFT_TO_THE_MATCHER = (Kind.INFLECTION, Kind.INITIALS, Kind.SHORT_FORM)


class Word(NamedTuple):
    """What the index holds for one word of a row.

    - `log_odds` maps each indexed word that it may be to the log-odds of that.
    - `keys` has its keys, if some records can be found only by those.
    - `terms` has, for each field, the (text, log-odds, document frequency) to fetch records by.
    - `counts` has, for each field, the expected number of records that contain the word.
    """

    log_odds: dict[str, float]
    keys: Keys | None
    terms: dict[str, list[tuple[str, float, int]]]
    counts: dict[str, float]


class Spellings:
    """Looks words up in `fields` and caches them. `records` is how many records pass `filters`."""

    def __init__(
        self, planner: Planner, fields: Sequence[str], filters: Filters, records: int
    ) -> None:
        self._fields = fields
        self.planner, self._filters, self.records = planner, filters, max(records, 1)
        self._words = Cache[str, Word](p.CACHED_WORDS)
        self._lock = threading.Lock()

    def of(self, words: Collection[str]) -> dict[str, Word]:
        """Return what the index has for each repaired word."""
        # Concurrent batches share many words, and the lock saves looking them up twice.
        with self._lock:
            return self._words.get_all(words, self._look_up)

    def _look_up(self, words: list[str]) -> dict[str, Word]:
        expansions = self.planner.words(words)
        texts = {text for each in expansions for text in each.texts(p.LOWEST_LOG_ODDS)}
        visible = self.planner.visible(texts, self._fields, self._filters)
        keys = {} if self.planner.is_complete else self.planner.keys(words)
        return {each.word: _word(each, visible, keys.get(each.word)) for each in expansions}

    def joined(self, rows: Collection[tuple[str, ...]]) -> dict[str, list[str]]:
        """Return the indexed words that some neighbours may be: राजनारायण for Raj Narain."""
        inputs = [ExpansionInput(row) for row in rows if may_be_joined(row)]
        found = self.planner.expander.expand(inputs, self.planner.lexicon).values()
        return {each.word: each.texts(p.LOWEST_LOG_ODDS) for each in found}

    def share(self, word: str, found: Mapping[str, Word], field: str) -> float:
        """Return the smoothed share of records with a word in a field, less the one compared."""
        count = found[word].counts.get(field, 0) if word in found else 0
        assumed = min(self.records, p.MAX_ASSUMED_RECORDS) * share_of(word)
        return min((max(count - 1, 0) + assumed + p.UNSEEN_COUNT) / self.records, 1)


def _word(expansion: Expansion, visible: Frequencies, keys: Keys | None) -> Word:
    best, log_odds = {expansion.word: matcher.SAME_LOG_ODDS}, dict[str, float]()
    is_long = len(expansion.word) >= p.SHORTEST_CREDIBLE_TYPO
    candidates = (
        each._replace(log_odds=p.TYPO_LOG_ODDS) if is_long and each.kind is Kind.TYPO else each
        for each in expansion.candidates
        if each.kind is not Kind.COMPOUND
    )
    for text, value, kind, _ in sorted(candidates, key=lambda each: -each.log_odds):
        if text in visible and value >= p.LOWEST_LOG_ODDS:
            best.setdefault(text, value)
        if value > matcher.HOPELESS_LOG_ODDS and kind not in _LEFT_TO_THE_MATCHER:
            log_odds.setdefault(text, value)
    terms: dict[str, list[tuple[str, float, int]]] = {}
    counts: dict[str, float] = {}
    for text, value in best.items():
        likelihood = math.exp(log_probability_of(value))
        for field, count in visible.get(text, {}).items():
            terms.setdefault(field, []).append((text, value, count))
            counts[field] = counts.get(field, 0) + likelihood * count
    return Word(log_odds, keys, terms, counts)
