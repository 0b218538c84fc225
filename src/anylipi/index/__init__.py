"""`Index`: the library's front, for writing to and searching one index."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.files import Rejected
from anylipi.ingest_pipeline.analysis.workers import check_workers
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.ingest_pipeline.inputs.documents import GivenDocument, records_of
from anylipi.ingest_pipeline.opening import Options
from anylipi.ingest_pipeline.writing.actions import actions
from anylipi.linkage.columns import On, pairs_of, validated_rows
from anylipi.linkage.linker import Link, Linker
from anylipi.overrides.known_pairs import IndexPairs
from anylipi.overrides.weights import IndexWeights
from anylipi.search.arguments import Names, checked_group, checked_mode, listed_names
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.highlighting.raw_hits import hits_in
from anylipi.search.hits import Hit, Ranking, Results
from anylipi.search.pages import Page
from anylipi.search.ranking.terms import Mode
from anylipi.search.searcher import Searcher
from anylipi.search.suggest import suggester
from anylipi.search.suggest.did_you_mean import did_you_mean
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS
from anylipi.transliteration import Model


@dataclass
class Written:
    """The result of `Index.add`.

    `count` is how many documents were indexed. `rejected` lists the others, each with the reason.
    """

    count: int = 0
    rejected: list[Rejected] = field(default_factory=list)


class Index:
    """An index or alias on your cluster.

    `client` is an `opensearch-py` or `elasticsearch` client, such as `connect` returns. `name` is
    an index or an alias. A list (`a,b`) or a pattern (`news-*`) can be searched, but not written
    to.

    Constructing one sends no request. It is thread-safe and holds the caches, so make one and reuse
    it.
    """

    def __init__(self, client: Any, name: str) -> None:
        self.name = name
        self._searcher = Searcher(Cluster(client), name)
        self._ingester = Ingester(self._searcher.cluster, name, self._searcher.forget)

    @property
    def weights(self) -> IndexWeights:
        """The index's weights: `index.weights.store({"fields": {"title": 2}})`."""
        return IndexWeights(self._searcher.cluster, self.name, self._searcher.forget)

    @property
    def known_pairs(self) -> IndexPairs:
        """The index's known pairs and synonyms: `index.known_pairs.store("synonyms.txt")`."""
        return IndexPairs(self._searcher.cluster, self.name, self._searcher.forget)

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
        """Create the index unless it exists, and return it.

        `fields` are the fields to search; by default, every text field. `id_field` holds the ids;
        by default, `_id` or `id`. `language` is a language code; by default, each word is read by
        its script. `model` is a model of your own, or its file. `settings` and `mappings` are
        passed to the cluster, for example `settings={"number_of_shards": 3}`.
        """
        self._ingester.open(Options.checked(fields, id_field, language, model, settings, mappings))
        return self

    def add(self, documents: Iterable[GivenDocument], *, workers: int = 1) -> Written:
        """Add documents, replacing those with the same ids. They are searchable on return.

        `documents` is any iterable of dictionaries, or `anylipi.files.read_records(path)`. The
        index is created if need be. A bad document does not stop the others, so check the result's
        `rejected`. With `workers` above 1, a large input is analysed in that many processes.
        """
        check_workers(workers)
        records, rejected = records_of(documents), list[Rejected]()
        destination = self._ingester.open(Options())
        return Written(
            self._ingester.write(destination, records, rejected.append, workers), rejected
        )

    def actions(
        self,
        documents: Iterable[GivenDocument],
        on_rejected: Callable[[Rejected], object] | None = None,
    ) -> Iterator[dict[str, Any]]:
        """Yield actions for either client's bulk helpers.

        They index the documents, and add their words to the vocabulary.

        A bad document is passed to `on_rejected`. Without that function, it raises `InputError`.
        """
        records = records_of(documents)
        return actions(self._ingester.open(Options()), records, on_rejected)

    def update(self, id: str | int, changes: Mapping[str, Any]) -> None:
        """Change some fields of a document. The change is searchable on return.

        Objects are merged, and any other value is replaced. An unknown id raises `InputError`.
        """
        self._ingester.update(id, changes)

    def delete(self, ids: Iterable[str | int] | str | int) -> int:
        """Delete documents by id, and return how many of them existed."""
        return len(self._ingester.delete(ids))

    def attach(self, fields: Iterable[str] | None = None) -> int:
        """Make an index that others write searchable as it is. Return how many documents it read.

        It stores a vocabulary beside the index, alias, data stream or pattern, and never changes
        the index. Call it again to read what has changed. `fields` are the fields to search: by
        default those of the last call, or else every text field.

        On an index that anylipi made, it repairs the documents that a plain client wrote.
        """
        return self._ingester.attach(fields).documents

    def detach(self) -> None:
        """Delete what `attach` stored, with any weights and synonyms. The index is not changed."""
        self._ingester.detach()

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
        defaults: bool = False,
        workers: int = 1,
    ) -> int:
        """Rebuild the index, or build it from `source`. Return its number of documents.

        `source` is an index, alias, data stream, list or pattern, and is only read. `workers` is as
        in `add`. The other arguments are those of `create`. One that you leave out keeps its old
        value, or with `defaults` gets its default.

        Searches keep working meanwhile, and an error leaves the index as it was.
        """
        options = Options.checked(fields, id_field, language, model, settings, mappings)
        return self._ingester.reindex(source, options, defaults, workers)

    def rebuild_vocabulary(self) -> int:
        """Rebuild the vocabulary from the documents, and return how many it read.

        Do this if it was lost or is an older copy, or to purge the words of deleted documents. No
        document is copied or changed, and searches keep working.
        """
        return self._ingester.rebuild_vocabulary()

    def search(
        self,
        text: str,
        *,
        size: int = 10,
        offset: int = 0,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
        sort: Names = (),
        facets: Names = (),
        group: str | None = None,
    ) -> Results:
        """Return `size` hits for a query in any script, after skipping `offset`.

        By default a hit matches any content word. `min_match` requires a share of them, such as 0.6
        for a question, and `all_words` every one. `strict` requires a confident match of every
        word. `prefix` lets the last word be unfinished. `fields` limits the fields that are
        searched, and may weigh them: `["name^3", "text"]`. If nothing matches, a search that is not
        `strict` tries again with guesses, and its results are then `approximate`.

        A filter is text such as `brand:Tata` or `price<=500`, or a clause of query DSL. `sort`
        takes fields as `price` or `price:desc`. `facets` are the fields whose values to count.
        `group` is a field, such as `document`: only the best hit for each of its values is kept. An
        empty query lists documents if it has a filter, a sort or a facet.
        """
        mode = checked_mode(strict, all_words, prefix, fields, min_match)
        page = Page(size, offset, listed_names(sort), listed_names(facets), checked_group(group))
        return self._searcher.search(text, page, mode, filters)

    def rank(
        self,
        texts: Sequence[str],
        *,
        size: int = 10,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
        group: str | None = None,
    ) -> Iterator[Ranking]:
        """Run a batch of queries, and yield each one's best hits as a list of `(id, score)`.

        This is much faster than calling `search` for each. The options are those of `search`.
        """
        if isinstance(texts, str):
            raise InputError("`rank` takes a list of queries; `search` takes one")
        mode = checked_mode(strict, all_words, prefix, fields, min_match)
        filters = self._searcher.clauses(filters)
        return self._searcher.rank(list(texts), size, mode, filters, checked_group(group))

    def match(
        self,
        rows: Iterable[Mapping[str, Any]],
        on: On,
        *,
        top: int = 1,
        filters: GivenFilters = (),
    ) -> Iterator[list[Link]]:
        """Look each row up by a person's name, and yield a list of its `top` likeliest records.

        `on` lists the columns to compare, with the person's own name first. If the index has other
        field names, map each column to its field: `{"applicant": "name", "father": "father"}`.
        `filters` limit the records, as in `search`. A row with no name or no match yields `[]`.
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
        """Return up to `size` completions of a half-typed query, best first.

        Each is the whole query with its last word completed from documents that pass `filters`.
        """
        return suggester.suggest(self._searcher, text, size, filters)

    def did_you_mean(self, text: str, *, filters: GivenFilters = ()) -> str | None:
        """Return the query corrected to the index's own words, or None if it needs no correction.

        A real word needs none, even if the index lacks it. It is also None if no word is near.
        """
        return did_you_mean(self._searcher, text, Mode(), self._searcher.clauses(filters), ())

    def query(
        self,
        text: str,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> dict[str, Any]:
        """Return the query DSL for a text, to use in a search request of your own.

        The options are those of `search`. The DSL names words that the index has now, so do not
        store it. Pass your filters here as `filters`, so that doubtful matches are chosen only
        among the documents that pass them.
        """
        mode = checked_mode(strict, all_words, prefix, fields, min_match)
        return self._searcher.query(text, mode, filters)

    def highlight(
        self,
        text: str,
        hits: Any,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> list[Hit]:
        """Add highlights and matches to the hits of your own search request.

        `hits` is the client's response, or its list of hits. Pass the same text and options as you
        did to `query`.
        """
        mode = checked_mode(strict, all_words, prefix, fields, min_match)
        return self._searcher.highlight(text, hits_in(hits), mode, filters)

    def drop(self) -> None:
        """Delete the index and its vocabulary.

        It refuses an index that anylipi did not create, even an attached one, and an alias that has
        a filter, routing or several indices.
        """
        self._ingester.drop()


def searcher_of(index: Index) -> Searcher:
    """Return an index's searcher, for the commands and the service. It is not public."""
    return index._searcher
