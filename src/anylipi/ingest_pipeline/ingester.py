"""`Ingester`: all that changes the documents of one index or alias, or its vocabulary."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from anylipi.cluster import Cluster, check_index_name, check_search_name
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.analysis.workers import check_workers
from anylipi.ingest_pipeline.attaching.attacher import Attacher, CaughtUp
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.opening import Options, create_destination, find_destination
from anylipi.ingest_pipeline.reindexing.reindex import reindex
from anylipi.ingest_pipeline.writing import by_id, writer
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import rebuild
from anylipi.mappings.fields import check_fields
from anylipi.storage import attachments, catalog, targets


class Ingester:
    """Writes to one name. It calls `on_change` after all but a deletion, which adds no word.

    The first request of each call goes through `cluster`, whose retry timeout is short, so that a
    wrong URL fails at once. The writes are retried for longer, to ride out the restart of a node.
    """

    def __init__(
        self, cluster: Cluster, name: str, on_change: Callable[[], None] = lambda: None
    ) -> None:
        check_search_name(name)
        self._cluster, self._name, self._on_change = cluster, name, on_change
        self._patient = Cluster(cluster.client, writer.RETRY_TIMEOUT)

    def find(self, options: Options) -> Destination | None:
        """Return where to write, or None if there is no index. Conflicting options are refused."""
        return find_destination(self._cluster, self._name, options)

    def open(self, options: Options) -> Destination:
        """Return where to write, after creating the index if need be."""
        return self.find(options) or create_destination(self._cluster, self._name, options)

    def write(
        self,
        destination: Destination,
        records: Iterable[Record | Rejected],
        reject: Callable[[Rejected], None],
        workers: int,
    ) -> int:
        """Index records, pass each bad one to `reject`, and return how many were indexed."""
        with self._changing():
            patient = replace(destination, cluster=self._patient)
            return writer.write_records(patient, records, reject, workers)

    def update(self, id: str | int, changes: Mapping[str, Any]) -> None:
        """Change some fields of a document."""
        with self._changing():
            by_id.update(self._patient, self._target(), id, changes)

    def delete(self, ids: Iterable[str | int] | str | int) -> list[str]:
        """Delete documents, and return the ids of those that were there."""
        return by_id.delete(self._patient, self._target(), ids)

    def attacher(self, fields: Iterable[str] | None) -> Attacher:
        """Return what reads an index that others write."""
        named = check_fields(fields)
        attachments.find(self._cluster, self._name)
        return Attacher(self._cluster.client, self._name, named)

    def attach(self, fields: Iterable[str] | None, rebuild: bool = False) -> CaughtUp:
        """Read what others have written since the last time, or with `rebuild` all of it."""
        with self._changing():
            return self.attacher(fields).catch_up(rebuild)

    def detach(self) -> None:
        """Delete what `attach` stored."""
        with self._changing():
            attachments.detach(self._cluster, self._name)

    def reindex(self, source: str | None, options: Options, defaults: bool, workers: int) -> int:
        """Rebuild the index, or build it from `source`, and return its number of documents."""
        check_index_name(self._name)
        check_workers(workers)
        targets.find(self._cluster, self._name, aliases=False)
        with self._changing():
            given = self._patient, self._name, source, options
            return reindex(*given, defaults=defaults, workers=workers)

    def rebuild_vocabulary(self) -> int:
        """Rebuild the vocabulary from the documents, and return how many were read."""
        if attachments.find(self._cluster, self._name):
            return self.attach(None, rebuild=True).documents
        self._target()
        with self._changing():
            return rebuild(self._patient, self._name)

    def drop(self) -> None:
        """Delete the index and its vocabulary."""
        with self._changing():
            catalog.drop(self._cluster, self._name)

    def _target(self) -> targets.Target:
        check_index_name(self._name)
        return attachments.resolved(self._cluster, targets.existing(self._cluster, self._name))

    @contextmanager
    def _changing(self) -> Iterator[None]:
        try:
            yield
        finally:
            self._on_change()
