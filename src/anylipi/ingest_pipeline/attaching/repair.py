"""Derives the fields of documents that a plain client wrote to one of our own indices."""

import logging
from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.cluster import Cluster, faults, roles
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected
from anylipi.ingest_pipeline.attaching.changes import ChangeFeed, has_checkpoints
from anylipi.ingest_pipeline.attaching.checkpoints import Progress
from anylipi.ingest_pipeline.attaching.passes import changed_documents
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import Document
from anylipi.ingest_pipeline.stored.locations import Hit, Location, if_unchanged, in_chunks
from anylipi.ingest_pipeline.stored.source_reader import SourceReader
from anylipi.ingest_pipeline.writing import writer
from anylipi.ingest_pipeline.writing.batches import batches
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import VocabularyWriter
from anylipi.mappings.fields import texts_of
from anylipi.mappings.outdated import CHECKED, has_words_of, stored_words
from anylipi.storage import catalog, targets
from anylipi.storage.targets import Member

_log = logging.getLogger(__name__)


class Repairer:
    """Repairs one index, in as many passes as it is asked for."""

    def __init__(self, cluster: Cluster, index: str) -> None:
        self._cluster, self._target = cluster, targets.existing(cluster, index)
        member = catalog.owned_index(cluster, self._target, "repair", set(roles.Hidden))
        trimmed = member.mappings.get("_source", {}).keys() & {"enabled", "includes", "excludes"}
        if trimmed or not has_checkpoints(member):
            cause = "trims _source" if trimmed else "is on a cluster that cannot say what changed"
            raise InputError(
                f"{index!r} is anylipi's own index, and {cause}; add its documents again"
            )
        self._member = member
        self._destination = Destination.of(cluster, self._target, member).refreshed()
        self._feed = ChangeFeed(cluster, index)

    def catch_up(self) -> tuple[int, int]:
        """Check the documents that changed. Return how many those are, and how many needed it."""
        progress = Progress.read(self._cluster, self._member.metadata.vocabulary)
        progress.keep_for([self._member])
        backlogs = self._feed.survey([self._member], progress)
        named = self._member.metadata.fields
        fields = [*named, *CHECKED] if named else ["*"]
        count = repaired = 0

        def save() -> None:
            VocabularyWriter(self._destination).write(progress.encode(), "index")

        for member, hits in changed_documents(
            self._feed, backlogs, progress, lambda _: fields, save
        ):
            outdated = [hit for hit in hits if _is_outdated(hit.get("_source", {}), member)]
            count += len(hits)
            repaired += sum(map(self._rewrite, in_chunks(outdated)))
        if count:
            save()
        return count, repaired

    def _rewrite(self, hits: Sequence[Hit]) -> int:
        found = SourceReader(self._cluster, self._target).fetch(list(map(Location.of, hits)))
        for batch in batches(map(_document, found)):
            try:
                writer.write_documents(self._destination, batch.documents, _warn)
            except ClusterError as error:
                # The rest of the batch was written, and the next pass meets the newer document.
                if error.status != faults.CONFLICT:
                    raise
                self._destination.finish()
        return len(found)


def _is_outdated(source: Mapping[str, Any], member: Member) -> bool:
    metadata, stored = member.metadata, stored_words(source)
    texts = texts_of(source, metadata.fields, metadata.id_field)
    # A pipeline may change a document after its fields are derived, and again at every repair.
    pipelines = {member.settings.get(f"{kind}_pipeline", "_none") for kind in ("default", "final")}
    if pipelines != {"_none"} and stored:
        return False
    return texts.keys() != stored.keys() or not all(
        has_words_of(texts[x], stored[x], source) for x in texts
    )


def _document(hit: Hit) -> Document:
    source, options = hit.get("_source", {}), if_unchanged(hit) | {"pipeline": "_none"}
    return Document(Record(Place(hit["_id"], 0), source), hit["_id"], source, options)


def _warn(rejected: Rejected) -> None:
    _log.warning("The document %r was not repaired: %s", rejected.place.file, rejected.reason)
