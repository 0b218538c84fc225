"""Words to their scored and counted expansions, which are cached.

One request looks every word up, and counts the candidates that each had the last time. A word is
scored again only if the vocabulary now answers otherwise, so the cache is never stale. Only
candidates that are new take another request to count.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Collection, Mapping
from itertools import islice
from typing import NamedTuple

from anylipi.search import typos
from anylipi.search.counter import DocumentCounter
from anylipi.search.expand import Source, expand
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.lookup import Entries, read_entries, searches_for
from anylipi.search.parameters import CACHED_EXPANSIONS
from anylipi.search.plan import Expansion
from anylipi.search.score import score, score_typos
from anylipi.search.views import View
from anylipi.transliteration import Model


class _Cached(NamedTuple):
    """An expansion, and a hash of the entries that it was scored on."""

    expansion: Expansion
    entries: int


class Expander:
    """Expands words for an index as it is described. Safe to share between threads."""

    def __init__(self, view: View, model: Model, known: KnownPairs) -> None:
        self._view = view
        self._scoring = model, view.description.language, known
        self._cache = OrderedDict[Source, _Cached]()
        self._lock = threading.Lock()

    def expand(
        self, sources: Collection[Source], counter: DocumentCounter
    ) -> tuple[dict[Source, Expansion], bool]:
        """Return the expansions, scored and counted, and whether a vocabulary answered for all."""
        with self._lock:
            cached = {source: self._cache[source] for source in sources if source in self._cache}
        expansions = {source: each.expansion for source, each in cached.items()}
        known = list(expansions.values())
        if new := [source for source in sources if source not in cached]:
            expansions.update(zip(new, expand(new, *self._scoring), strict=True))

        lookups = [searches_for(each, len(self._view.vocabularies)) for each in expansions.values()]
        responses = counter.count_with(known, [search for row in lookups for search in row])
        answers = iter(responses)
        entries = {
            source: read_entries(each, list(islice(answers, len(row))))
            for (source, each), row in zip(expansions.items(), lookups, strict=True)
        }

        def rescore(scorer: Callable[..., list[Expansion]], due: list[Source]) -> None:
            if due:
                found = [expansions[each] for each in due], [entries[each] for each in due]
                expansions.update(zip(due, scorer(*found, *self._scoring), strict=True))

        stale = {
            s: None for s in sources if s not in cached or cached[s].entries != hash(entries[s])
        }
        rescore(score, list(stale))
        typed = [source for source in sources if source.is_typed]
        rescored = (source for source in typed if source in stale)
        rescore(score_typos, [s for s in rescored if typos.are_due(expansions[s], _in(entries[s]))])
        counter.count(expansions.values())
        # The good match may be in no document that this search can see.
        is_visible = counter.statistics.visible.__contains__
        if due := [source for source in typed if typos.are_due(expansions[source], is_visible)]:
            rescore(score_typos, due)
            counter.count(expansions.values())
        self._remember(expansions, entries)
        is_there = all(response["_shards"]["total"] for response in responses)
        return expansions, self._view.has_vocabulary and is_there

    def _remember(
        self, expansions: Mapping[Source, Expansion], entries: Mapping[Source, Entries]
    ) -> None:
        with self._lock:
            for source, expansion in expansions.items():
                self._cache[source] = _Cached(expansion, hash(entries[source]))
                self._cache.move_to_end(source)
            while len(self._cache) > CACHED_EXPANSIONS:
                self._cache.popitem(last=False)


def _in(entries: Entries) -> Callable[[str], bool]:
    return {word for found in entries.variants for word, _, _ in found}.__contains__
