"""Rows to their matches: fetch candidates, compare each column, and rank by confidence."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.linkage import parameters as p
from anylipi.linkage.candidates import candidates_query
from anylipi.linkage.comparisons import comparisons, texts_by_path
from anylipi.linkage.confidence import confidences, of_record
from anylipi.linkage.spellings import Spellings, Word
from anylipi.mappings.description import has_first_characters
from anylipi.mappings.fields import ROOT
from anylipi.names.alignment import Evidence, weigh
from anylipi.names.spans import Name, read_name
from anylipi.names.word_pairs import Pair, WordPairs
from anylipi.search.dsl import Filters, filtered
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import BOTH_LATIN_COST
from anylipi.search.planner import Planner
from anylipi.search.searcher import Searcher

Row = Mapping[str, Any]
# A row's name in each field for which it has one. The first is the person's own.
_Names = dict[str, Name]


@dataclass(frozen=True)
class Link:
    """A record, and the probability, from 0 to 1, that it is the person of a row."""

    id: str
    confidence: float
    source: dict[str, Any]


class _Record(NamedTuple):
    id: str
    source: dict[str, Any]
    texts: dict[str, list[str]]


class Linker:
    """Matches rows against an index as it is now, and remembers what it has learnt of words."""

    def __init__(
        self, searcher: Searcher, pairs: Sequence[tuple[str, str]], top: int, filters: Filters
    ) -> None:
        check_top(top)
        self._searcher, self._top, self._filters = searcher, top, filters
        state = searcher.state(fresh=True)
        self.compared = compared = comparisons(pairs, searcher.name, state.description.searched)
        self._model, self._description = state.model, state.description
        described = [member.description for member in state.view.target.members]
        self._by_initial = has_first_characters(min(each.format for each in described))
        # Words are counted in these fields alone.
        narrow = replace(state.description, searched=tuple(each.field for each in compared))
        view = replace(state.view, description=narrow)
        planner = Planner(searcher.cluster, view, state.model, KnownPairs.of(described))
        every = {"query": filtered({"match_all": {}}, filters), "track_total_hits": True}
        records = searcher.request({**every, "size": 0})["hits"]["total"]["value"]
        self._spellings = Spellings(planner, filters, records)
        self._pairs = WordPairs(self._classify, state.model, state.description.language)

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
        records = self._fetch(names, words)
        evidence = self._compare(names, records, words)
        return list(map(self._ranked, rows, records, evidence))

    def _names_of(self, row: Row) -> _Names:
        texts = texts_by_path(row)
        names = {
            field: read_name(" ".join(text for each in columns for text in texts.get(each, ())))
            for field, columns in self.compared
        }
        has_name = names[self.compared[0].field].words
        return {field: name for field, name in names.items() if name.parts} if has_name else {}

    def _fetch(self, names: list[_Names], words: Mapping[str, Word]) -> list[list[_Record]]:
        queries = [
            candidates_query(row, words, self._spellings, self._by_initial) if row else None
            for row in names
        ]
        page = {"size": self._top + p.CANDIDATES - 1, "track_total_hits": False}
        searches = [
            {"query": filtered(query, self._filters), "_source": {"excludes": [ROOT]}, **page}
            for query in queries
            if query
        ]
        found = iter(self._searcher.hits(searches, "hits.hits._id,hits.hits._source"))
        return [list(map(_record, next(found))) if query else [] for query in queries]

    def _compare(
        self, names: list[_Names], records: list[list[_Record]], words: Mapping[str, Word]
    ) -> list[list[list[Evidence]]]:
        """Return the evidence of each column of each row's records. One with no name has none."""
        asked = {
            (field, id(name), text): (name, theirs)
            for row, found in zip(names, records, strict=True)
            for field, name in row.items()
            for record in found
            for text in record.texts.get(field, ())
            if (theirs := read_name(text)).parts
        }
        is_complete = self._spellings.is_complete
        known = {word: each.log_odds for word, each in words.items()} if is_complete else {}
        alike = self._pairs.alike(list(asked.values()), known)
        weighed = {
            key: weigh(*pair, found, partial(self._spellings.share, found=words, field=key[0]))
            for (key, pair), found in zip(asked.items(), alike, strict=True)
        }

        def evidence(row: _Names, record: _Record) -> list[Evidence]:
            columns = list[Evidence]()
            for field, name in row.items():
                keys = ((field, id(name), text) for text in record.texts.get(field, ()))
                if values := [weighed[key] for key in keys if key in weighed]:
                    columns.append(max(values, key=lambda each: each.support - each.doubt))
                elif not columns:
                    break
            return columns

        return [
            [evidence(row, x) for x in found] for row, found in zip(names, records, strict=True)
        ]

    def _ranked(
        self, row: Row, records: list[_Record], evidence: list[list[Evidence]]
    ) -> list[Link]:
        """A row's own record is certain, and takes nothing from its duplicates."""
        links, others = [], []
        for record, found in zip(records, evidence, strict=True):
            if self._is_own(row, record):
                links.append(Link(record.id, 1.0, record.source))
            elif found and found[0].agreeing:
                others.append((record, found))
        chances = confidences([of_record(x) for _, x in others], self._spellings.records)
        ranked = sorted(zip(chances, others, strict=True), key=lambda x: (-x[0], x[1][0].id))
        links += [
            Link(record.id, round(chance, 4), record.source)
            for chance, (record, found) in ranked
            if chance >= p.LOWEST_CONFIDENCE or found[0].doubt < p.MOST_DOUBT
        ]
        return links[: self._top]

    def _is_own(self, row: Row, record: _Record) -> bool:
        named = (row.get(name) for name in (self._description.id_field, "_id", "id") if name)
        if record.id not in (str(each) for each in named if each is not None):
            return False
        return record.source == {name: value for name, value in row.items() if name != "_id"}

    def _classify(self, pairs: Sequence[Pair]) -> list[float]:
        ours, theirs = zip(*pairs, strict=True)
        found = self._model.log_odds(ours, theirs, self._description.language).tolist()
        return [
            x - BOTH_LATIN_COST * (a + b).isascii() for x, (a, b) in zip(found, pairs, strict=True)
        ]


def check_top(top: int) -> None:
    """Refuse a number of matches that cannot be given."""
    if not 1 <= top <= p.MOST_MATCHES:
        raise InputError(f"a row can have from 1 to {p.MOST_MATCHES} matches, and not {top}")


def _record(hit: Mapping[str, Any]) -> _Record:
    source = hit.get("_source", {})
    return _Record(hit["_id"], source, texts_by_path(source))
