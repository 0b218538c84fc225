"""Matches rows against an index: fetches candidates, compares each column, ranks by confidence."""

from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

from anylipi.errors import InputError
from anylipi.fonts import FONTS, Font, font_of
from anylipi.linkage import parameters as p
from anylipi.linkage.candidates import candidates_query, neighbours
from anylipi.linkage.columns import comparisons, texts_at
from anylipi.linkage.confidence import confidences, duplicate_confidences
from anylipi.linkage.records import CandidateRecord, Names, compare_column
from anylipi.linkage.spellings import Spellings, Word
from anylipi.mappings.fields import FONT, ROOT
from anylipi.names.parameters import MAX_COLUMN_PENALTY
from anylipi.names.spans import read_name
from anylipi.names.word_pairs import WordPairs
from anylipi.search.dsl import Filters, filtered
from anylipi.search.own_fields.rewriter import unchanged
from anylipi.search.planning.candidates import classify
from anylipi.search.searcher import Searcher

Row = Mapping[str, Any]
_Hit = dict[str, Any]


@dataclass(frozen=True)
class Link:
    """A record that `Index.match` found for a row.

    - `id` is the record's document id.
    - `confidence` is the probability, from 0 to 1, that the record is the row's person. It assumes
      that the person is as likely to be in the index as not. Records that fit equally well split
      it, so a row's confidences add up to at most 1. The exception is a row that is itself a record
      of the index, with the same id and content. That record gets 1, and each of the others gets
      its own probability of being a duplicate.
    - `source` is the record as it was indexed, without anylipi's derived fields.
    """

    id: str
    confidence: float
    source: dict[str, Any]


class Linker:
    """Matches rows against an index. It caches word look-ups, so make a new one for each job."""

    def __init__(
        self, searcher: Searcher, pairs: Sequence[tuple[str, str]], top: int, filters: Filters
    ) -> None:
        check_top(top)
        self._searcher, self._top, self._filters = searcher, top, filters
        state = searcher.state(0)
        self.compared = comparisons(pairs, searcher.name, state.metadata.searched)
        self._view = state.view
        fields = list(dict.fromkeys(each.field for each in self.compared))
        every = {"query": filtered({"match_all": {}}, filters), "track_total_hits": True}
        records = searcher.request({**every, "size": 0})["hits"]["total"]["value"]
        self._spellings = Spellings(state.planner, fields, filters, records)
        model, language = state.model, state.metadata.language
        self._pairs = WordPairs(partial(classify, model=model, language=language), model, language)

    def link(self, rows: Iterable[Row]) -> Iterator[list[Link]]:
        """Yield each row's matches, best first, in the order of the rows. It reads ahead."""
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
        spans = (x for row in names for name in row.values() for x in (*name.words, *name.respelt))
        words = self._spellings.of({span.word: None for span in spans})
        found = list(map(self._candidates, names, self._fetch(names, words)))
        left = [each for records in found for each in records]
        for field, _ in self.compared:
            compare_column(left, field, self._pairs, self._spellings, words)
            left = [each for each in left if not each.is_ruled_out]
        return list(map(self._ranked, rows, found))

    def _names_of(self, row: Row) -> Names:
        texts = {
            field: " ".join(text for each in columns for text in texts_at(row, each))
            for field, columns in self.compared
        }
        font = font_of(texts.values())
        names = {
            field: read_name(text, font, self._spellings.planner.off)
            for field, text in texts.items()
        }
        has_name = names[self.compared[0].field].words
        return {field: name for field, name in names.items() if name.parts} if has_name else {}

    def _fetch(self, names: list[Names], words: Mapping[str, Word]) -> list[list[_Hit]]:
        rows = (each for row in names for name in row.values() for each in neighbours(name))
        joined = self._spellings.joined({tuple(x.word for x in row): None for row in rows})
        by_initial = self._view.has_first_characters
        queries = [
            candidates_query(row, words, joined, self._spellings, by_initial) if row else None
            for row in names
        ]
        page = {"size": self._top + p.SPARE_CANDIDATES, "track_total_hits": False}
        rewrite = self._spellings.planner.rewriter_for(words) or unchanged
        searches = [
            {"query": filtered(rewrite(each), self._filters), **page} for each in queries if each
        ]
        keep = "hits.hits._id,hits.hits._score,hits.hits._source"
        found = iter(self._searcher.hits(searches, keep))
        return [next(found) if query else [] for query in queries]

    def _candidates(self, names: Names, hits: list[_Hit]) -> list[CandidateRecord]:
        return [
            CandidateRecord(names, hit["_id"], _source_of(hit), _font_of(hit))
            for rank, hit in enumerate(hits)
            if rank <= self._top or hit["_score"] >= p.MIN_SCORE_SHARE * hits[0]["_score"]
        ]

    def _ranked(self, row: Row, records: list[CandidateRecord]) -> list[Link]:
        """Return a row's best links. Its own record gets 1, and does not lower its duplicates."""
        own = [each for each in records if self._is_own(row, each)]
        others = [each for each in records if not (each.is_ruled_out or each in own)]
        weigh = duplicate_confidences if own else confidences
        weights = [each.columns[0].with_others(each.columns[1:]) for each in others]
        probabilities = weigh(weights, self._spellings.records)
        ranked = sorted(zip(probabilities, others, strict=True), key=lambda x: (-x[0], x[1].id))
        links = [Link(each.id, 1.0, each.source) for each in own]
        links += [
            Link(each.id, round(probability, 4), each.source)
            for probability, each in ranked
            if probability >= p.LOWEST_CONFIDENCE or each.columns[0].penalty < MAX_COLUMN_PENALTY
        ]
        return links[: self._top]

    def _is_own(self, row: Row, record: CandidateRecord) -> bool:
        named = (row.get(name) for name in (self._view.metadata.id_field, "_id", "id") if name)
        if record.id not in (str(each) for each in named if each is not None):
            return False
        return record.source == {name: value for name, value in row.items() if name != "_id"}


def _source_of(hit: _Hit) -> dict[str, Any]:
    """Drop the derived fields here: the cluster takes longer to filter them than to send them."""
    return {name: value for name, value in hit.get("_source", {}).items() if name != ROOT}


def _font_of(hit: _Hit) -> Font | None:
    return FONTS.get(hit.get("_source", {}).get(ROOT, {}).get(FONT, ""))


def check_top(top: int) -> None:
    """Raise InputError if the number of matches per row is out of range."""
    if not 1 <= top <= p.MAX_MATCHES:
        raise InputError(f"a row can have from 1 to {p.MAX_MATCHES} matches, and not {top}")
