"""Plans queries: runs the stages from `parse` to `counter`, and adds synonyms and completions.

The queries of a batch share their requests to the cluster and their calls of the model.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import islice

from anylipi.cluster import Cluster
from anylipi.search.counter import CountCheck, DocumentCounter, Posting
from anylipi.search.dsl import Filters
from anylipi.search.expand import ExpansionInput, expansion_inputs
from anylipi.search.expander import Expander
from anylipi.search.known_pairs import KnownPairs, tables_of
from anylipi.search.parameters import CACHED_PREFIXES
from anylipi.search.parse import ParsedQuery, parse
from anylipi.search.plan import Candidate, Completions, Expansion, Plan, Words
from anylipi.search.prefix_terms import completions_of, unfinished_words
from anylipi.search.prefixes import Fit, Prefix
from anylipi.search.statistics import Statistics
from anylipi.search.synonyms.finder import SynonymFinder
from anylipi.search.synonyms.parameters import SYNONYM_WORD_LOG_ODDS
from anylipi.search.synonyms.targets import synonym_candidates
from anylipi.search.versions import VocabularyVersion
from anylipi.search.views import IndexView
from anylipi.transliteration import Model


class Planner:
    """Plans queries for one `IndexView`. Safe to share between threads."""

    def __init__(self, cluster: Cluster, view: IndexView, model: Model, known: KnownPairs) -> None:
        self._cluster, self._view, self._known = cluster, view, known
        self.expander = Expander(view, model, known)
        tables = tables_of([member.metadata for member in view.target.members]).items()
        readable = {t: d.vocabulary for t, d in tables if d.vocabulary in view.vocabularies}
        language = view.metadata.language
        self._finder = SynonymFinder(cluster, readable, model, language, known)
        self._common: set[Posting] = set()
        # A search box asks for both suggestions and hits for each prefix, and short prefixes recur.
        self.prefix = lru_cache(CACHED_PREFIXES)(partial(Prefix, model=model, language=language))
        # `Searcher` turns this off when the cluster refuses a prefix or fuzzy query.
        self.allows_expensive_queries = True

    def counter(
        self,
        filters: Filters,
        fields: Sequence[str] = (),
        least: float = -math.inf,
        checks: list[CountCheck] | None = None,
    ) -> DocumentCounter:
        """Return a new `DocumentCounter` for these `fields`, or for all if none are given."""
        view = self._view.within(fields) if fields else self._view
        return DocumentCounter(self._cluster, view, filters, self._common, least, checks)

    def known_version(self) -> VocabularyVersion:
        """Return the vocabulary's last known version, and read it only if none is known."""
        return self.expander.known_version(self.counter(()))

    def plan(
        self,
        texts: Sequence[str],
        filters: Filters = (),
        fields: Sequence[str] = (),
        prefix: bool = False,
        checks: list[CountCheck] | None = None,
    ) -> list[Plan]:
        """Return a plan for each query. A query's plan is the same in any batch.

        Each count that is sent is appended to `checks`, so that a cached plan can be validated.
        """
        counter = self.counter(filters, fields, checks=checks)
        if counter.is_wide and len(texts) > 1:
            # With so many fields, each query is narrowed to its own, so they cannot share a
            # counter.
            return [self.plan([text], filters, fields, prefix, checks)[0] for text in texts]
        queries = [parse(text) for text in texts]
        sources = [expansion_inputs(query) for query in queries]
        found, has_vocabulary = self.expander.expand(
            {s: None for row in sources for s in row}, counter
        )
        expansions = [{source.words: found[source] for source in row} for row in sources]
        rows = [_rows(query) for query in queries]
        synonyms = self._synonyms(rows, expansions, counter, fields, checks)
        unfinished = [
            [words for words in unfinished_words(text) if words in own] if prefix else []
            for text, own in zip(texts, expansions, strict=True)
        ]
        completed = self._complete({w for row in unfinished for w in row}, counter, has_vocabulary)
        shared = counter.statistics, has_vocabulary, self._view.has_first_characters
        return [
            Plan(query, own, *shared, targets, {words: completed[words] for words in row})
            for query, own, targets, row in zip(
                queries, expansions, synonyms, unfinished, strict=True
            )
        ]

    def words(
        self, words: Sequence[str], filters: Filters, fields: Sequence[str], least: float
    ) -> tuple[list[Expansion], Statistics, bool]:
        """Expand single words. Return the expansions, their statistics and `has_vocabulary`.

        Only candidates with log-odds of at least `least` are counted.
        """
        counter = self.counter(filters, fields, least)
        found, has_vocabulary = self.expander.expand([ExpansionInput((w,)) for w in words], counter)
        alone = [{each.words: each} for each in found.values()]
        synonyms = self._synonyms(alone, alone, counter, fields)
        expansions = [
            replace(each, candidates=(*each.candidates, *targets[each.words])) if targets else each
            for each, targets in zip(found.values(), synonyms, strict=True)
        ]
        return expansions, counter.statistics, has_vocabulary

    def starting_with(self, prefixes: Sequence[Prefix]) -> list[tuple[dict[str, Fit], bool]]:
        """Return the vocabulary entries that continue each prefix, and whether that is all."""
        count = len(self._view.vocabularies)
        if not (count and self.allows_expensive_queries):
            return [({}, False) for _ in prefixes]
        searches = [prefix.searches(count) for prefix in prefixes]
        answers = iter(self.counter(()).count_with([], [each for row in searches for each in row]))
        rows = (list(islice(answers, len(row))) for row in searches)
        return [prefix.read(row) for prefix, row in zip(prefixes, rows, strict=True)]

    def _synonyms(
        self,
        rows: Sequence[Collection[Words]],
        expansions: Sequence[Mapping[Words, Expansion]],
        counter: DocumentCounter,
        fields: Sequence[str],
        checks: list[CountCheck] | None = None,
    ) -> list[dict[Words, list[Candidate]]]:
        """Return each query's synonym candidates by the words they replace, and count them."""
        if not self._finder.tables:
            return [{} for _ in rows]
        targets = list(map(self._finder.find, rows, expansions))
        # A separate counter finds which spellings of the targets are indexed. Only the candidates
        # made from those go into the query's own statistics.
        target_counter = self.counter((), fields, SYNONYM_WORD_LOG_ODDS, checks)
        synonyms = synonym_candidates(targets, self.expander, target_counter, self._known)
        if texts := {c.text for each in synonyms for row in each.values() for c in row}:
            counter.count_words(texts)
        return synonyms

    def _complete(
        self, unfinished: Collection[Words], counter: DocumentCounter, has_vocabulary: bool
    ) -> dict[Words, Completions]:
        if not unfinished:
            return {}
        prefixes, completed = [self.prefix("".join(words)) for words in unfinished], {}
        found = zip(unfinished, prefixes, self.starting_with(prefixes), strict=True)
        for words, prefix, (fits, is_whole) in found:
            is_whole &= has_vocabulary
            completed[words] = completions_of(prefix, fits, is_whole, self.allows_expensive_queries)
        counter.count_words({each.text for row in completed.values() for each in row.found})
        if not all(each.is_whole for each in completed.values()):
            counter.widen()
        return completed


def _rows(query: ParsedQuery) -> list[Words]:
    return [tuple(each.word for each in row) for part in query for row in part]
