"""Finds the synonym rules that a query triggers, in any script or spelling.

`lal mirch, red chilli` is also triggered by लाल मिर्च. Rules are fetched by coarse key, and the
verifier then confirms that the query's words are the rule's.
"""

import logging
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

from anylipi.analyzer import script_of
from anylipi.cache import Cache
from anylipi.cluster import Cluster, faults
from anylipi.errors import ClusterError
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import LOWEST_LOG_ODDS, SAME_LOG_ODDS, SPELLINGS
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning.plan import Expansion, Kind, Words
from anylipi.search.synonyms import parameters as p
from anylipi.search.synonyms.table import Bucket, SynonymTable, bucket_key, coarse_keys, read_page
from anylipi.storage import tuning_pages
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import keys_as_written, likely_keys
from anylipi.transliteration.verifier import confidences

_log = logging.getLogger(__name__)


class _RuleCandidate(NamedTuple):
    """The `typed` query words, a rule's `phrase` that has the same keys, and its `targets`."""

    typed: Words
    phrase: Words
    targets: Sequence[str]


class SynonymFinder:
    """Finds rules in `tables`, which maps each table to the vocabulary that stores it.

    It fetches pages on demand and keeps them. Safe to share between threads.
    """

    def __init__(
        self,
        cluster: Cluster,
        tables: Mapping[SynonymTable, str],
        model: Model,
        language: str | None,
        known: KnownPairs,
    ) -> None:
        self.tables = tables
        self._cluster, self._model, self._language, self._known = cluster, model, language, known
        # This cache needs no bound: all the pages, compressed, take a few megabytes.
        self._pages: dict[SynonymTable, dict[int, bytes]] = {table: {} for table in tables}
        self._log_odds = Cache[tuple[str, str], float](p.CACHED_PAIRS)
        self._rows = Cache[Words, dict[Words, list[str]]](p.CACHED_ROWS)

    def find(
        self, rows: Collection[Words], expansions: Mapping[Words, Expansion]
    ) -> dict[Words, list[str]]:
        """Return the target phrases for each stretch of query words that triggers a rule.

        `rows` are the words of the query's runs, phrases and exclusions.
        """
        found: dict[Words, list[str]] = {}
        for row in rows if self.tables else ():
            if (own := self._rows.get(row)) is None:
                # Rules are stored with their decimals split, as they were before format 3.
                split = self._in_row(tuple(" ".join(row).replace(".", " ").split()), expansions)
                own = {_as_in(row, words): targets for words, targets in split.items()}
                own.pop((), None)
                self._rows.put(row, own)
            found |= own
        return found

    def _in_row(self, row: Words, expansions: Mapping[Words, Expansion]) -> dict[Words, list[str]]:
        forms = {x: _forms(expansions[x,]) if (x,) in expansions else [x] for x in row}
        keys = {word: self._keys(found) for word, found in forms.items()}
        candidates = list[_RuleCandidate]()
        for table in self.tables:
            buckets = self._buckets(table, {key for found in keys.values() for key in found})
            candidates += _rule_candidates(row, keys, buckets)
        pairs = {
            (form, theirs)
            for typed, phrase, _ in candidates
            for ours, theirs in zip(typed, phrase, strict=True)
            for form in forms[ours]
            if theirs not in forms[ours]
        }
        log_odds = self._log_odds.get_all(pairs, self._classified)

        def likeness(ours: str, theirs: str) -> float:
            if theirs in forms[ours]:
                return SAME_LOG_ODDS
            if self._known.bars(ours, theirs):
                return LOWEST_LOG_ODDS
            return max(log_odds[form, theirs] for form in forms[ours])

        exact = {lead.typed for lead in candidates if lead.typed == lead.phrase}
        found: dict[Words, dict[str, None]] = {}
        for typed, phrase, targets in candidates:
            # A word with a rule of its own triggers no sound-alike's rule (`sail`, `sale`). Nor
            # does a function word: की is not `key`.
            is_listed = typed in exact and script_of(typed[0]) == script_of(phrase[0])
            is_other = typed != phrase and (is_listed or all(map(is_function_word, typed)))
            if not is_other and _is_alike(list(map(likeness, typed, phrase))):
                found.setdefault(typed, {}).update(dict.fromkeys(targets))
        return {typed: list(targets) for typed, targets in found.items()}

    def _keys(self, forms: list[str]) -> list[str]:
        """Return the coarse keys that a rule's word may have, given a query word's `_forms`."""
        (likely,) = likely_keys(forms[:1], SPELLINGS, self._model, self._language)
        latin = [form for form in forms[:1] if form.isascii() and form.isalpha()]
        written = [
            key
            for each in keys_as_written(latin, p.WRITTEN_FORMS, self._model)
            for key in each.coarse
        ]
        return list(dict.fromkeys([*coarse_keys(forms), *filter(None, likely.coarse + written)]))

    def _buckets(self, table: SynonymTable, keys: Collection[str]) -> dict[str, Bucket]:
        pages, vocabulary = self._pages[table], self.tables[table]
        numbers = {table.page_of(key) for key in keys}
        if new := sorted(numbers.difference(pages)):
            try:
                pages |= tuning_pages.read(self._cluster, vocabulary, table.page_set, new)
            except ClusterError as error:
                if not faults.is_denied(error):
                    raise
            if numbers.difference(pages):
                _warn_of_loss(vocabulary)
        read = {number: read_page(pages[number]) for number in numbers if number in pages}
        return {key: read.get(table.page_of(key), {}) for key in keys}

    def _classified(self, pairs: Collection[tuple[str, str]]) -> dict[tuple[str, str], float]:
        new = {pair: (readable(pair[0]), readable(pair[1])) for pair in pairs}
        found = dict.fromkeys(new, LOWEST_LOG_ODDS)
        if plain := [pair for pair, words in new.items() if all(words)]:
            ours, theirs = zip(*map(new.__getitem__, plain), strict=True)
            first_pass = zip(
                plain, self._model.first_pass(ours, theirs, self._language), strict=True
            )
            near = [pair for pair, value in first_pass if value >= p.FIRST_PASS_SYNONYM]
            values = confidences([new[pair] for pair in near], self._model, self._language)
            found.update(zip(near, values, strict=True))
        return found


def _as_in(row: Words, words: Words) -> Words:
    """Return the stretch of a row that is these words once its decimals are split, or none."""
    spans = (row[start:end] for start, end in combinations(range(len(row) + 1), 2))
    has_decimal, text = "." in "".join(row), " ".join(words)
    return (
        next((x for x in spans if " ".join(x).replace(".", " ") == text), ())
        if has_decimal
        else words
    )


def _forms(expansion: Expansion) -> list[str]:
    """Return the word, its stems, and its rule-based respellings."""
    kinds = (Kind.SOUND, Kind.INFLECTION)
    return list({each.word: None for each in expansion.variants if each.kind in kinds})


def _rule_candidates(
    row: Words, keys: Mapping[str, Sequence[str]], buckets: Mapping[str, Bucket]
) -> Iterator[_RuleCandidate]:
    for start, word in enumerate(row):
        following = keys[row[start + 1]] if row[start + 1 :] else []
        for first in [*product(keys[word]), *product(keys[word], following)]:
            for text, targets in buckets[first[0]].get(bucket_key(first), {}).items():
                phrase = tuple(text.split())
                if len(typed := row[start : start + len(phrase)]) == len(phrase):
                    yield _RuleCandidate(typed, phrase, targets)


def _is_alike(log_odds: list[float]) -> bool:
    """Say whether words match a rule's phrase. Each needs less if the phrase has several."""
    needed = p.SYNONYM_PHRASE_LOG_ODDS if log_odds[1:] else p.SYNONYM_ALONE_LOG_ODDS
    return sum(log_odds) >= needed * len(log_odds) and min(log_odds) >= p.SYNONYM_WORD_LOG_ODDS


@cache
def _warn_of_loss(vocabulary: str) -> None:
    _log.warning(
        "The synonyms in %r cannot be read, so searches go without them. They need the privilege "
        "`read` on it; if it was deleted, store them again.",
        vocabulary,
    )
