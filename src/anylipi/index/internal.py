"""`InternalIndex`: the rest of `Index`, which users are not promised."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import DEFAULT_RETRY_TIMEOUT
from anylipi.files import Record, Rejected
from anylipi.index import Index
from anylipi.ingest_pipeline import by_id
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.opening import Options, create_destination, find_destination
from anylipi.linkage.linker import Linker
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.dsl import Clause
from anylipi.search.hits import Hit, Ranking
from anylipi.search.plan import Plan
from anylipi.search.searcher import Searcher
from anylipi.search.state import SearchState
from anylipi.search.suggest import suggester
from anylipi.search.terms import Mode


class InternalIndex(Index):
    """An `Index` with what the commands, the service and tuning need besides. It is not public.

    `patience` is the retry timeout of its searches, in seconds.
    """

    def __init__(
        self, client: Any, name: str, retry_timeout: float = DEFAULT_RETRY_TIMEOUT
    ) -> None:
        super().__init__(client, name)
        self.cluster = Cluster(client, retry_timeout)
        self._searcher = Searcher(self.cluster, name)

    def destination(self, options: Options) -> Destination | None:
        """Return where documents go, if the index is there. Options that it lacks are refused."""
        return find_destination(self.cluster, self.name, options)

    def create_for(self, options: Options, sample: Sequence[Mapping[str, Any]]) -> Destination:
        """Create the index, with its columns typed by a sample of the documents."""
        return create_destination(self.cluster, self.name, options, sample)

    def write(
        self,
        destination: Destination,
        records: Iterable[Record | Rejected],
        reject: Callable[[Rejected], None],
        workers: int,
    ) -> int:
        """Add the records of files as `add` does documents, and return how many went in."""
        return self._write(destination, records, reject, workers)

    def deleted(self, ids: Iterable[str]) -> list[str]:
        """Delete documents as `delete` does, and return the ids of those that were there."""
        return by_id.delete(self._patient, self._target(), ids)

    def rebuild(self, source: str | None, options: Options, defaults: bool, workers: int) -> int:
        """Do as `reindex` does. With `defaults`, the index forgets the options that it had."""
        return self._reindex(source, options, defaults, workers)

    def state(self) -> SearchState:
        """Return what the index says of itself, read now or a moment ago."""
        return self._searcher.state()

    def request(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Return the cluster's whole answer to a search body."""
        return self._searcher.request(search)

    def plans(self, texts: Sequence[str]) -> list[Plan]:
        """Return the plans of many queries, to be weighed and built in any way."""
        return self._searcher.plans(texts)

    def run(self, queries: Sequence[Clause], size: int) -> list[Ranking]:
        """Return the ids and scores of the best hits of queries that are built already."""
        return self._searcher.run(queries, size)

    def linker(self, pairs: Sequence[tuple[str, str]], top: int) -> Linker:
        """Return what `match` works with, for rows whose columns have been checked."""
        return Linker(self._searcher, pairs, top, [])

    def correction(
        self, text: str, mode: Mode, filters: GivenFilters, hits: Sequence[Hit]
    ) -> str | None:
        """Return `did_you_mean` of a text, with no request if its `hits` show that all is well."""
        return suggester.did_you_mean(
            self._searcher, text, mode, self._searcher.clauses(filters), hits
        )
