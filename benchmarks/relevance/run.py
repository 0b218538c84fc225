"""Runs the systems on the sets of a data folder."""

import uuid
from collections.abc import Collection, Iterator, Sequence
from contextlib import ExitStack
from fnmatch import fnmatch
from functools import partial
from itertools import groupby, product
from pathlib import Path

from opensearchpy import OpenSearch

from anylipi.search.parameters import MAX_RESULTS
from benchmarks import icu
from benchmarks.relevance import mixed
from benchmarks.relevance.figures import Figures, Key
from benchmarks.relevance.measures import every_hit, first_hit
from benchmarks.relevance.villages import measure_villages, village_sets
from benchmarks.sets import QuerySet, read_sets
from benchmarks.systems import INDEXERS, Search, anylipi_index, in_cluster_index

BASELINES = ("standard", "icu")
_EVERY_HIT = ("hits-*", "lines-*")
# The sets that each system runs on. The manual describes the systems.
SYSTEMS = {
    "standard": ("*",),
    "icu": ("*",),
    "anylipi": ("*",),
    "keys": ("*",),
    "all-words": _EVERY_HIT,
    "strict": _EVERY_HIT,
    "sharded": ("news-*", "lines-*"),
    "told": ("phrases-snd",),
    "in-cluster": (
        *(f"{family}-{code}" for family in ("words", "news") for code in ("hin", "tam", "urd")),
        *("lines-*", "plain-hin"),
    ),
}
# Systems that are options of a search, on the index of `anylipi`.
_MODES = {"anylipi": {}, "all-words": {"all_words": True}, "strict": {"strict": True}}
_SHARDS = {"number_of_shards": 5}


def fits(name: str, patterns: Collection[str]) -> bool:
    """Say whether a set's name matches a pattern such as `news-*`."""
    return any(fnmatch(name, pattern) for pattern in patterns)


def set_names(data: Path) -> list[str]:
    """Return the name of every set that a data folder allows."""
    names = [each.name for each in read_sets(data, ["*"])]
    has_news = any(fits(name, ["news-*"]) for name in names)
    return [*names, *(mixed.SETS if has_news else ()), *village_sets(data)]


def measure(
    client: OpenSearch, data: Path, names: Collection[str], systems: Sequence[str]
) -> Iterator[Figures]:
    """Yield the figures of each named set and system in turn."""
    prefix = f"bench-{uuid.uuid4().hex[:8]}"

    def keyed(name: str, system: str, scores: dict[str, float]) -> Figures:
        return {Key(name, system, measure): value for measure, value in scores.items()}

    sets = sorted(read_sets(data, list(names)), key=lambda each: each.corpus)
    for corpus, sharing in groupby(sets, lambda each: each.corpus):
        with _Corpus(client, corpus, prefix) as indices:
            for each, system in product(sharing, systems):
                if fits(each.name, SYSTEMS[system]) and (system, each.family) != ("keys", "hits"):
                    yield keyed(each.name, system, indices.score(system, each))
    for system in (each for each in systems if each in INDEXERS):
        for name, scores in mixed.measure(partial(INDEXERS[system], client, prefix), data, names):
            yield keyed(name, system, scores)
    for name in village_sets(data):
        if name in names and "anylipi" in systems:
            yield keyed(name, "anylipi", measure_villages(client, data, name, prefix))


class _Corpus(ExitStack):
    """Indexes a corpus for each system on first use, and deletes the indices on exit."""

    def __init__(self, client: OpenSearch, corpus: Path, prefix: str) -> None:
        super().__init__()
        self._client, self._corpus, self._prefix = client, corpus, prefix
        self._searches: dict[str, Search] = {}

    def score(self, system: str, of: QuerySet) -> dict[str, float]:
        """Return a system's scores on one of the corpus's sets."""
        search = self._search(system, of.language)
        if of.family == "hits" or (system in _MODES and fits(of.name, _EVERY_HIT)):
            # Approximate results say that they are no hits.
            options = {"guesses": False} if of.family == "hits" and system in _MODES else {}
            run = search(of.queries, MAX_RESULTS, **options)
            return every_hit(run, of) | ({} if of.family == "hits" else first_hit(run, of))
        return first_hit(search(of.queries), of)

    def _search(self, system: str, language: str) -> Search:
        if system in _MODES:
            return partial(self._index("anylipi", anylipi_index), **_MODES[system])
        indexers = INDEXERS | {
            "keys": partial(anylipi_index, by_keys=True),
            "sharded": partial(anylipi_index, settings=_SHARDS),
            "told": partial(anylipi_index, language=language),
            "in-cluster": in_cluster_index,
        }
        return self._index(system, indexers[system])

    def _index(self, system: str, indexer) -> Search:
        if system not in self._searches:
            made = indexer(self._client, f"{self._prefix}-{system}", icu.read_lines(self._corpus))
            self._searches[system] = self.enter_context(made)
        return self._searches[system]
