"""Reads saved queries: the text of each query, and the ratings of its documents."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, Self

from anylipi.errors import InputError
from anylipi.files import read_queries
from anylipi.files.formats import File, Format
from anylipi.files.text.damage import find_damage
from anylipi.relevance.formats.entries import Entry, entry_of
from anylipi.relevance.formats.objects import json_entries
from anylipi.relevance.formats.tables import table_entries
from anylipi.relevance.options import with_options
from anylipi.relevance.runs import trec_id
from anylipi.search.parsing.parse import check_query

HEADER = ("query", "docid", "rating")
OPTIONS_COLUMN = "search_options"
# The id that is rated 0 for a query that should find nothing.
NOTHING = ""
_CONTROLS = re.compile("[\x00-\x08\x0b-\x1f\ufeff]")


class _Fields(NamedTuple):
    id: str
    text: str
    documents: Mapping[str, float | None]


class SavedQuery(_Fields):
    """A query's `text`, and the rating of each of its `documents` by id, or None if not yet rated.

    `options` are those of the search whose hits were rated, such as `prefix=true`. If the file's
    format has no ids, `id` is the text, with any options after it in brackets. A query that should
    find nothing has a rating of 0 for the empty id.
    """

    # Not a fourth item of the tuple, since programs unpack it.
    options: str = ""

    def __new__(
        cls, id: str, text: str, documents: Mapping[str, float | None], options: str = ""
    ) -> Self:
        query = super().__new__(cls, id, text, documents)
        if options:
            query.options = options
        return query

    @property
    def ratings(self) -> dict[str, float]:
        """The documents that have a rating."""
        rated = self.documents.items()
        return {name: rating for name, rating in rated if rating is not None and name != NOTHING}


@dataclass(frozen=True)
class Judgments:
    """Saved queries in their file's order. Two ids may have the same text."""

    queries: tuple[SavedQuery, ...]

    @property
    def ratings(self) -> dict[str, dict[str, float]]:
        """Each document's rating by its id, for each query's text."""
        merged: dict[str, dict[str, float]] = {}
        for query in self.queries:
            merged.setdefault(query.text, {}).update(query.ratings)
        return merged

    @property
    def ids(self) -> dict[str, str]:
        """Each query's text by its id."""
        return {query.id: query.text for query in self.queries}


# A file, what was read from one, or `{query: {document id: rating}}`.
GivenJudgments = str | Path | Judgments | Mapping[str, Mapping[str, float]]


def read_judgments(source: GivenJudgments, queries: str | Path | None = None) -> Judgments:
    """Read `query,docid,rating` in any table, BEIR, TREC, Workbench JSON or a `_rank_eval` request.

    `queries` is the file of query texts, for a format that names queries only by id.
    """
    if isinstance(source, Judgments):
        return source
    texts = read_queries(queries) if queries is not None else {}
    by_id = {trec_id(key): key for key in texts}
    by_text = {text: key for key, text in reversed(texts.items())}

    def identify(entry: Entry) -> tuple[str, str]:
        if entry.options and not entry.id:
            return with_options(entry.text, entry.options), entry.text
        if entry.text in by_text and not entry.id:
            return by_text[entry.text], entry.text
        # A table with no header does not say whether its first column is ids or texts.
        if (key := by_id.get(trec_id(entry.id or entry.text))) is not None:
            return key, texts[key]
        if entry.text:
            return entry.id or entry.text, entry.text
        advice = f"{queries} lacks it" if texts else "give the file of queries too (--queries)"
        raise InputError(f"{entry.place}: the query {entry.id!r} is only an id; {advice}")

    found: dict[str, tuple[str, dict[str, float | None], str]] = {}
    rated_at: dict[tuple[str, str], str] = {}
    for entry in _entries(source):
        key, text = identify(entry)
        check_length(text, entry.place)
        first_text, documents, options = found.setdefault(key, (text, {}, entry.options))
        if (text, entry.options) != (first_text, options):
            first = with_options(first_text, options)
            raise InputError(f"{entry.place}: the id {key!r} already stands for {first!r}")
        earlier = documents.setdefault(entry.document, None) if entry.document else None
        if entry.rating is None:
            continue
        if earlier not in (None, entry.rating):
            raise InputError(
                f"{entry.place}: {entry.document!r} is rated {entry.rating:g} for {text!r}, but "
                f"{earlier:g} at {rated_at[key, entry.document]}; keep one"
            )
        documents[entry.document], rated_at[key, entry.document] = entry.rating, entry.place
    return Judgments(tuple(SavedQuery(key, *rest) for key, rest in found.items()))


def _entries(source: str | Path | Mapping[str, Mapping[str, float]]) -> Iterable[Entry]:
    if isinstance(source, Mapping):
        return (
            entry_of(f"the query {text!r}", {"text": text, "document": name, "rating": rating})
            for text, ratings in source.items()
            for name, rating in ratings.items()
        )
    file = File(source, None)
    return json_entries(file) if file.format is Format.JSON else table_entries(file)


def label_of(query: SavedQuery) -> str:
    """Return a saved query as reports name it."""
    return with_options(query.text, query.options)


def is_rated(query: SavedQuery) -> bool:
    """Say whether a query can be scored: it has a rating, or should find nothing."""
    return any(rating is not None for rating in query.documents.values())


def has_relevant(query: SavedQuery) -> bool:
    """Say whether any of a query's documents is rated above 0."""
    return any(rating > 0 for rating in query.ratings.values())


def rating_text(rating: float) -> str:
    """Return a rating with all its digits, and a whole one with no decimal point."""
    return repr(float(rating)).removesuffix(".0")


def find_flaw(text: str) -> str | None:
    """Say why a query or an id cannot be saved, since it would not read back. Or return None."""
    if not text:
        return "is empty"
    is_bad = _CONTROLS.search(text) or find_damage(text)
    return "has control characters or damaged text" if is_bad else None


def check_length(text: str, place: str) -> None:
    """Refuse a query that is too long to search."""
    try:
        check_query(text)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
