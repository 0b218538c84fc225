"""`InternalIndex`: `Index` with extra methods for the commands, the service and tuning."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import DEFAULT_RETRY_TIMEOUT
from anylipi.files import Record, Rejected
from anylipi.index import Index
from anylipi.ingest_pipeline.attaching.attacher import Attacher
from anylipi.ingest_pipeline.attaching.lag import Lag, lag_of
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.opening import Options, create_destination, find_destination
from anylipi.ingest_pipeline.writing import by_id
from anylipi.linkage.linker import Linker
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.columns.groups import Grouping
from anylipi.search.dsl import Clause
from anylipi.search.hits import Hit, Ranking
from anylipi.search.parameters import STATE_LIFETIME
from anylipi.search.plain_writes import outdated_warning
from anylipi.search.planning.plan import Plan
from anylipi.search.ranking.terms import Mode
from anylipi.search.searcher import Searcher
from anylipi.search.state import SearchState
from anylipi.search.suggest.did_you_mean import did_you_mean


class InternalIndex(Index):
    """Not public. `retry_timeout` is how many seconds its searches are retried for."""

    def __init__(
        self, client: Any, name: str, retry_timeout: float = DEFAULT_RETRY_TIMEOUT
    ) -> None:
        super().__init__(client, name)
        self.cluster = Cluster(client, retry_timeout)
        self._searcher = Searcher(self.cluster, name)

    def destination(self, options: Options) -> Destination | None:
        """Return where to write, or None if there is no index. Conflicting options are refused."""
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
        """Index records, pass each bad one to `reject`, and return how many were indexed."""
        return self._write(destination, records, reject, workers)

    def deleted(self, ids: Iterable[str]) -> list[str]:
        """Delete documents as `delete` does, and return the ids of those that were there."""
        return by_id.delete(self._writing_cluster, self._target(), ids)

    def state(self, lifetime: float = STATE_LIFETIME) -> SearchState:
        """Return the index's metadata, model and weights, as they were at most so long ago."""
        return self._searcher.state(lifetime)

    def warnings(self) -> list[str]:
        """Return what keeps searches from finding all that they should, as of now."""
        state = self._searcher.with_state(lambda state: state)
        outdated = outdated_warning(self.cluster, state.view, state.sizes)
        return [*state.warnings, *filter(None, [outdated])]

    def attacher(self, fields: Iterable[str]) -> Attacher:
        """Return what `attach` runs, which can also follow the index."""
        return self._attacher(fields)

    def lag(self) -> Lag | None:
        """Return how far `attach` is behind, or None if the name is not attached."""
        return lag_of(self.cluster, self.name) if self.state(math.inf).view.is_attached else None

    def request(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Send a search body, and return the cluster's whole response."""
        return self._searcher.request(search)

    def plans(self, texts: Sequence[str], fields: Sequence[str], prefix: bool) -> list[Plan]:
        """Return the plans of many queries, which can then be ranked under any weights."""
        return self._searcher.plans(texts, fields, prefix)

    def rank_confidently(self, texts: Sequence[str], size: int, mode: Mode) -> list[Ranking]:
        """Rank as `rank` does, but give no hits where those would be approximate."""
        return list(self._searcher.rank(texts, size, mode, [], guesses=False))

    def run(
        self,
        queries: Sequence[Clause],
        size: int,
        grouping: Grouping | None,
        order: Mapping[str, Any],
    ) -> list[Ranking]:
        """Run queries given as DSL, and return the ids and scores of their first hits."""
        return self._searcher.run(queries, size, grouping, order)

    def linker(self, pairs: Sequence[tuple[str, str]], top: int) -> Linker:
        """Return the linker that `match` uses, for rows whose columns are already checked."""
        return Linker(self._searcher, pairs, top, [])

    def correction(
        self, text: str, mode: Mode, filters: GivenFilters, hits: Sequence[Hit]
    ) -> str | None:
        """Return `did_you_mean` of a text. It sends no request if `hits` match every word well."""
        return did_you_mean(self._searcher, text, mode, self._searcher.clauses(filters), hits)
