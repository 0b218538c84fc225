"""`Index`: one cross-script index, through the user's own client."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from anylipi.cluster import Cluster, check_index_name
from anylipi.errors import InputError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline import by_id, writer
from anylipi.ingest_pipeline.actions import actions
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.documents import records_of
from anylipi.ingest_pipeline.opening import Options, create_destination, find_destination
from anylipi.ingest_pipeline.reindex import reindex
from anylipi.ingest_pipeline.sampling import sample_of
from anylipi.ingest_pipeline.workers import check_workers
from anylipi.linkage.columns import On, pairs_of, validated_rows
from anylipi.linkage.linker import Link, Linker
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.hits import Hit, Ranking, Results
from anylipi.search.pages import Page
from anylipi.search.raw_hits import hits_in
from anylipi.search.searcher import Searcher
from anylipi.search.suggest import suggester
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS
from anylipi.search.terms import Mode
from anylipi.storage import catalog, targets
from anylipi.transliteration import Model

# One field's name, or several.
Names = Iterable[str] | str | None


@dataclass
class Written:
    """How many documents went in, and each one that did not, with its place and the reason."""

    count: int = 0
    rejected: list[Rejected] = field(default_factory=list)


class Index:
    """An index or alias, reached by an `opensearch-py` or `elasticsearch` client.

    An alias may cover several indices. A list (`a,b`) or a pattern (`news-*`) can only be searched.
    Making one sends no request. It is safe to share between threads.
    """

    def __init__(self, client: Any, name: str) -> None:
        self.name = name
        self._searcher = Searcher(Cluster(client), name)
        self._patient = Cluster(client, writer.RETRY_TIMEOUT)

    def create(
        self,
        fields: Iterable[str] | None = None,
        *,
        id_field: str | None = None,
        language: str | None = None,
        model: Model | str | Path | None = None,
        settings: Mapping[str, Any] | None = None,
        mappings: Mapping[str, Any] | None = None,
    ) -> "Index":
        """Create the index unless it is there, and return it.

        By default every text field is searched, the id is `_id` or `id`, and languages are
        detected. `settings` and `mappings` are the user's own, such as shards or a date field.
        """
        options = Options.checked(fields, id_field, language, model, settings, mappings)
        if not find_destination(self._searcher.cluster, self.name, options):
            create_destination(self._searcher.cluster, self.name, options)
        return self

    def add(self, documents: Iterable[Mapping[str, Any]], *, workers: int = 1) -> Written:
        """Add or replace documents, searchable on return. The index is created if need be.

        A document that is rejected does not stop the others: see the result's `rejected`.
        With several `workers`, a large input is analysed in so many processes.
        """
        check_workers(workers)
        destination, records = self._open(documents)
        written = Written()
        written.count = self._write(destination, records, written.rejected.append, workers)
        return written

    def _write(
        self,
        destination: Destination,
        records: Iterable[Record | Rejected],
        reject: Callable[[Rejected], None],
        workers: int,
    ) -> int:
        try:
            return writer.write_records(
                replace(destination, cluster=self._patient), records, reject, workers
            )
        finally:
            self._searcher.forget()

    def actions(
        self,
        documents: Iterable[Mapping[str, Any]],
        on_rejected: Callable[[Rejected], object] | None = None,
    ) -> Iterator[dict[str, Any]]:
        """Return actions for either client's bulk helpers: the documents, and their new words.

        A document that cannot be used goes to `on_rejected`, or else raises InputError.
        """
        destination, records = self._open(documents)
        return actions(destination, records, on_rejected)

    def _open(
        self, documents: Iterable[Mapping[str, Any]]
    ) -> tuple[Destination, Iterator[Record | Rejected]]:
        records = records_of(documents)
        if found := find_destination(self._searcher.cluster, self.name):
            return found, records
        records, sample, _ = sample_of(records)
        return create_destination(self._searcher.cluster, self.name, Options(), sample), records

    def update(self, id: str | int, changes: Mapping[str, Any]) -> None:
        """Change some fields of a document, searchable on return.

        Objects are merged, and any other value is replaced. An unknown id raises InputError.
        """
        by_id.update(self._patient, self._target(), id, changes)
        self._searcher.forget()

    def delete(self, ids: Iterable[str | int] | str | int) -> int:
        """Delete documents by their ids, and return how many there were."""
        return len(by_id.delete(self._patient, self._target(), ids))

    def _target(self) -> targets.Target:
        """Asked without patience, so that a wrong address fails at once."""
        check_index_name(self.name)
        return targets.existing(self._searcher.cluster, self.name)

    def reindex(
        self,
        fields: Iterable[str] | None = None,
        *,
        source: str | None = None,
        id_field: str | None = None,
        language: str | None = None,
        model: Model | str | Path | None = None,
        settings: Mapping[str, Any] | None = None,
        mappings: Mapping[str, Any] | None = None,
        workers: int = 1,
    ) -> int:
        """Build the index from `source`, or else anew from itself. Return its size.

        `source` is an index, an alias, a data stream, a list or a pattern.
        `workers` is as in `add`. The other arguments are those of `create`; what they leave open
        stays as it was. Searches go on meanwhile, and an error leaves the index as it is. `source`
        is only read.
        """
        options = Options.checked(fields, id_field, language, model, settings, mappings)
        return self._reindex(source, options, False, check_workers(workers))

    def _reindex(self, source: str | None, options: Options, defaults: bool, workers: int) -> int:
        # Asked without patience first, so that a wrong address fails at once.
        targets.find(self._searcher.cluster, self.name, aliases=False)
        count = reindex(
            self._patient, self.name, source, options, defaults=defaults, workers=workers
        )
        self._searcher.forget()
        return count

    def search(
        self,
        text: str,
        *,
        size: int = 10,
        offset: int = 0,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        fields: Names = (),
        filters: GivenFilters = (),
        sort: Names = (),
        facets: Names = (),
    ) -> Results:
        """Return a page of hits for a query in any script.

        With `all_words` every content word must match, and with `strict` every word must, with
        confidence. With `prefix` the last word may be unfinished. `fields` are the only ones to
        search. A filter is a clause of query DSL, or text such as `brand:Tata` or `price<=500`.
        `sort` has fields as `price` or `price:desc`, and `facets` those whose values are counted.
        An empty query lists documents if it has a filter, a sort or a facet.
        """
        mode = Mode(strict, all_words, prefix, listed_names(fields))
        page = Page(size, offset, listed_names(sort), listed_names(facets))
        return self._searcher.search(text, page, mode, self._searcher.clauses(filters))

    def rank(
        self,
        texts: Sequence[str],
        *,
        size: int = 10,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> Iterator[Ranking]:
        """Yield the ids and scores of each query's best hits, far quicker than by `search`."""
        if isinstance(texts, str):
            raise InputError("`rank` takes a list of queries; `search` takes one")
        mode = Mode(strict, all_words, prefix, listed_names(fields))
        return self._searcher.rank(list(texts), size, mode, self._searcher.clauses(filters))

    def match(
        self,
        rows: Iterable[Mapping[str, Any]],
        on: On,
        *,
        top: int = 1,
        filters: GivenFilters = (),
    ) -> Iterator[list[Link]]:
        """Yield, for each row in turn, the `top` records that are likeliest to be its person.

        `on` lists the columns to compare, the person's name first, or maps each to its field:
        `{"applicant": "name", "father": "father"}`. A row with no name or no match yields `[]`.
        """
        pairs = pairs_of(on)
        linker = Linker(self._searcher, pairs, top, self._searcher.clauses(filters))
        return linker.link(validated_rows(rows, [column for column, _ in pairs]))

    def suggest(
        self,
        text: str,
        *,
        size: int = DEFAULT_SUGGESTIONS,
        filters: GivenFilters = (),
    ) -> list[str]:
        """Return the text with its last, half-typed word completed from the index, best first."""
        return suggester.suggest(self._searcher, text, size, self._searcher.clauses(filters))

    def did_you_mean(self, text: str, *, filters: GivenFilters = ()) -> str | None:
        """Return the text corrected to the index's own words, or None if it has a good hit."""
        return suggester.did_you_mean(
            self._searcher, text, Mode(), self._searcher.clauses(filters), ()
        )

    def query(
        self,
        text: str,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> dict[str, Any]:
        """Return the query DSL for a text, to put inside a search of one's own.

        It names the words that the index has now, so ask again for each search. Give `filters`
        here and not beside it, so that a document which they hide takes no guess away.
        """
        mode = Mode(strict, all_words, prefix, listed_names(fields))
        return self._searcher.query(text, mode, self._searcher.clauses(filters))

    def highlight(
        self,
        text: str,
        hits: Any,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> list[Hit]:
        """Return the hits of a search of one's own as `search` would, with highlights and matches.

        `hits` is the client's response, or the list of its hits. Give the rest as to `query`.
        """
        mode = Mode(strict, all_words, prefix, listed_names(fields))
        return self._searcher.highlight(text, hits_in(hits), mode, self._searcher.clauses(filters))

    def drop(self) -> None:
        """Delete the index and its vocabulary.

        An index that anylipi did not make is refused. So is an alias with a filter or routing, or
        of several indices.
        """
        catalog.drop(self._searcher.cluster, self.name)
        self._searcher.forget()


def listed_names(given: Names) -> tuple[str, ...]:
    """Return one field's name or several, each once."""
    names = [given] if isinstance(given, str) else list(given or ())
    if wrong := [each for each in names if not isinstance(each, str)]:
        raise InputError(f"a field is given by its name, as 'price' is, and not as {wrong[0]!r}")
    return tuple(dict.fromkeys(names))
