"""Measures how far the vocabulary of an attached name is behind its documents."""

import shlex
import time
from typing import Any, NamedTuple

from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.attaching.changes import ChangeFeed, Shard
from anylipi.ingest_pipeline.attaching.checkpoints import IndexProgress, Progress
from anylipi.storage import attachments
from anylipi.storage.field_caps import find_readable
from anylipi.storage.targets import Member

# Seconds after which a lag shows that nothing is following the index.
_USUAL = 60.0


class Lag(NamedTuple):
    """The `documents` that `attach` has not read, and the most `seconds` that any has waited.

    `name` is the one that is attached. `is_long` says that `--follow` would not leave such a lag.
    """

    documents: int
    seconds: float
    name: str
    is_long: bool

    def warning(self) -> str:
        """Say that there is a lag, and what to do."""
        count = f"{self.documents:,} documents have" if self.documents > 1 else "1 document has"
        return (
            f"{count} been written since `anylipi attach --index {shlex.quote(self.name)}` ran. "
            "Until it runs again, new words are found only as typed."
        )


def lag_of(cluster: Cluster, name: str) -> Lag | None:
    """Return the lag of the documents that a name shows, or None if it is not attached."""
    target = attachments.resolved(cluster, find_readable(cluster, name, aliases=True))
    members = [member for member in target.members if member.attached]
    documents, seconds, is_unfinished = 0, 0.0, False
    for vocabulary in {member.metadata.vocabulary for member in members}:
        own = [member for member in members if member.metadata.vocabulary == vocabulary]
        progress = Progress.read(cluster, vocabulary)
        if behind := _unread(cluster, name, own, progress):
            documents += behind
            seconds = max(seconds, time.time() - progress.read_at if progress.read_at else 0)
            is_unfinished |= not progress.read_at
    is_long = is_unfinished or seconds > _USUAL
    return (
        Lag(documents, round(seconds, 1), members[-1].metadata.index, is_long) if members else None
    )


def _unread(cluster: Cluster, name: str, members: list[Member], progress: Progress) -> int:
    queries, unknown = list[tuple[Shard, Any]](), []
    for member in members:
        known = progress.indices.get(member.index)
        if known and (
            not member.identity or known.identity == IndexProgress.start(member).identity
        ):
            queries += ((Shard(member, n), each.unread()) for n, each in enumerate(known.shards))
        else:
            unknown.append(member.index)
    count = sum(ChangeFeed(cluster, name, by_name=True).count(queries))
    if unknown:
        search = {"size": 0, "track_total_hits": True, "query": {"terms": {"_index": unknown}}}
        (found,) = cluster.msearch([(name, search)])
        # Without checkpoints, only a growth in the number of documents shows.
        count += max(found["hits"]["total"]["value"] - sum(progress.scanned[:1]), 0)
    return count
