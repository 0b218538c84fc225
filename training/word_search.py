"""Searches lexicons of real words, to find the look-alikes that a search would meet."""

import math
from collections.abc import Iterable, Iterator, Sequence

from anylipi.lexicon.segment import build_segment
from anylipi.lexicon.words import TrieLexicon
from anylipi.search.planning.lattices import Source, lattices_of
from anylipi.terminal import progress
from anylipi.transliteration import Model

# The floor of a walk, its fall for each letter, and its lowest value.
_FLOOR, _SLOPE, _LOWEST = -6.5, 0.6, -14.0
_MOST_FOUND = 6
_AT_ONCE = 200


class WordSearch:
    """Searches some `words` of one `script`."""

    def __init__(self, words: Iterable[str], script: str, model: Model) -> None:
        self._script, self._model = script, model
        segment = build_segment({"": dict.fromkeys(words, 1)}, model, lambda _: None)
        self._lexicon = TrieLexicon((segment,))

    def __call__(self, searches: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str, str]]:
        """For each (query, right word), yield both with each other word that the query finds."""
        with progress(f"searching {self._script}", "words", len(searches)) as advance:
            for start in range(0, len(searches), _AT_ONCE):
                yield from self._batch(batch := searches[start : start + _AT_ONCE])
                advance(len(batch))

    def _batch(self, searches: Sequence[tuple[str, str]]) -> Iterator[tuple[str, str, str]]:
        tables = lattices_of((Source(x) for x, _ in searches), [self._script], self._model, None)
        lattices = [
            each._replace(floor=max(_FLOOR - _SLOPE * len(query), _LOWEST), stem_cost=math.inf)
            for query, _ in searches
            for each in tables[Source(query)]
        ]
        reached = iter(self._lexicon.find(lattices))
        for query, right in searches:
            rows = [next(reached) for _ in tables[Source(query)]]
            found = sorted((-score, each.word) for row in rows for each, score in row.items())
            others = dict.fromkeys(word for _, word in found if word not in (query, right))
            yield from ((query, right, word) for word in list(others)[:_MOST_FOUND])
