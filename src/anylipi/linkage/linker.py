"""Rows to their matches: fetch candidates, compare each column, and rank by confidence."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice, pairwise
from typing import Any

from anylipi.errors import InputError
from anylipi.linkage import parameters as p
from anylipi.linkage.candidates import candidates_query
from anylipi.linkage.columns import comparisons, texts_at
from anylipi.linkage.confidence import confidences, of_record
from anylipi.linkage.contenders import Contender, Names, compare_column
from anylipi.linkage.joins import find_joined
from anylipi.linkage.spellings import Spellings, Word
from anylipi.mappings.fields import ROOT
from anylipi.names.spans import read_name
from anylipi.names.word_pairs import WordPairs
from anylipi.search.candidates import classify
from anylipi.search.dsl import Filters, filtered
from anylipi.search.searcher import Searcher

Row = Mapping[str, Any]
_Hit = dict[str, Any]


@dataclass(frozen=True)
class Link:
    """A record, and the probability, from 0 to 1, that it is the person of a row."""

    id: str
    confidence: float
    source: dict[str, Any]


class Linker:
    """Matches rows against an index as it is now, and remembers what it has learnt of words."""

    def __init__(
        self, searcher: Searcher, pairs: Sequence[tuple[str, str]], top: int, filters: Filters
    ) -> None:
        check_top(top)
        self._searcher, self._top, self._filters = searcher, top, filters
        state = searcher.state(fresh=True)
        self.compared = comparisons(pairs, searcher.name, state.metadata.searched)
        self._view = state.view
        fields = list(dict.fromkeys(each.field for each in self.compared))
        every = {"query": filtered({"match_all": {}}, filters), "track_total_hits": True}
        records = searcher.request({**every, "size": 0})["hits"]["total"]["value"]
        self._spellings = Spellings(state.planner, fields, filters, records)
        model, language = state.model, state.metadata.language
        self._pairs = WordPairs(partial(classify, model=model, language=language), model, language)

    def link(self, rows: Iterable[Row]) -> Iterator[list[Link]]:
        """Yield each row's matches in turn, the best first. It reads a few batches ahead."""
        rest, pending = iter(rows), deque[Future[list[list[Link]]]]()
        with ThreadPoolExecutor(p.BATCHES_AT_ONCE) as pool:
            while batch := list(islice(rest, p.ROWS_AT_ONCE)):
                pending.append(pool.submit(self._link, batch))
                if len(pending) > p.BATCHES_AT_ONCE:
                    yield from pending.popleft().result()
            while pending:
                yield from pending.popleft().result()

    def _link(self, rows: list[Row]) -> list[list[Link]]:
        names = list(map(self._names_of, rows))
        wanted = {span.word: None for row in names for name in row.values() for span in name.words}
        words = self._spellings.of(wanted)
        found = list(map(self._contenders, names, self._fetch(names, words)))
        left = [each for contenders in found for each in contenders]
        for field, _ in self.compared:
            compare_column(left, field, self._pairs, self._spellings, words)
            left = [each for each in left if not each.is_ruled_out]
        return list(map(self._ranked, rows, found))

    def _names_of(self, row: Row) -> Names:
        names = {
            field: read_name(" ".join(text for each in columns for text in texts_at(row, each)))
            for field, columns in self.compared
        }
        has_name = names[self.compared[0].field].words
        return {field: name for field, name in names.items() if name.parts} if has_name else {}

    def _fetch(self, names: list[Names], words: Mapping[str, Word]) -> list[list[_Hit]]:
        pairs = (pair for row in names for name in row.values() for pair in pairwise(name.words))
        neighbours = {a.word + b.word: None for a, b in pairs}
        joined = find_joined(self._searcher.cluster, self._view.vocabularies, neighbours)
        by_initial = self._view.has_first_characters
        queries = [
            candidates_query(row, words, joined, self._spellings, by_initial) if row else None
            for row in names
        ]
        page = {"size": self._top + p.SPARE_CANDIDATES, "track_total_hits": False}
        searches = [{"query": filtered(each, self._filters), **page} for each in queries if each]
        keep = "hits.hits._id,hits.hits._score,hits.hits._source"
        found = iter(self._searcher.hits(searches, keep))
        return [next(found) if query else [] for query in queries]

    def _contenders(self, names: Names, hits: list[_Hit]) -> list[Contender]:
        return [
            Contender(names, hit["_id"], _source_of(hit))
            for rank, hit in enumerate(hits)
            if rank <= self._top or hit["_score"] >= p.CONTENDER_SHARE * hits[0]["_score"]
        ]

    def _ranked(self, row: Row, contenders: list[Contender]) -> list[Link]:
        """A row's own record is certain, and takes nothing from its duplicates."""
        own = [each for each in contenders if self._is_own(row, each)]
        others = [each for each in contenders if not (each.is_ruled_out or each in own)]
        chances = confidences([of_record(each.columns) for each in others], self._spellings.records)
        ranked = sorted(zip(chances, others, strict=True), key=lambda x: (-x[0], x[1].id))
        links = [Link(each.id, 1.0, each.source) for each in own]
        links += [
            Link(each.id, round(chance, 4), each.source)
            for chance, each in ranked
            if chance >= p.LOWEST_CONFIDENCE or each.columns[0].doubt < p.MOST_DOUBT
        ]
        return links[: self._top]

    def _is_own(self, row: Row, record: Contender) -> bool:
        named = (row.get(name) for name in (self._view.metadata.id_field, "_id", "id") if name)
        if record.id not in (str(each) for each in named if each is not None):
            return False
        return record.source == {name: value for name, value in row.items() if name != "_id"}


def _source_of(hit: _Hit) -> dict[str, Any]:
    """The cluster takes longer to leave the derived fields out than to send them."""
    return {name: value for name, value in hit.get("_source", {}).items() if name != ROOT}


def check_top(top: int) -> None:
    """Refuse a number of matches that cannot be given."""
    if not 1 <= top <= p.MOST_MATCHES:
        raise InputError(f"a row can have from 1 to {p.MOST_MATCHES} matches, and not {top}")
