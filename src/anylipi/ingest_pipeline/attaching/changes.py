"""Reads the documents that were written after each shard's checkpoint, with searches alone."""

import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, codec, faults, roles
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.attaching.checkpoints import Checkpoint, Progress
from anylipi.ingest_pipeline.stored.locations import HIT_KEYS, Hit, by_sequence
from anylipi.storage.targets import Member

# The first page is small. Later ones grow to about this size, which bounds memory.
_FIRST_PAGE, _MOST_HITS, _PAGE_BYTES, _SAMPLED_HITS = 20, 5000, 4_000_000, 50
# A new primary shard may give out again the numbers of writes that the old one did not replicate.
# This many of the last are then read again.
_REUSABLE = 10_000
_LAST = {"size": 1, "sort": by_sequence("desc"), "_source": False, "track_total_hits": False}
_COUNT = {"size": 0, "track_total_hits": True}

Clause = Mapping[str, Any]


class Shard(NamedTuple):
    """One shard of an index."""

    member: Member
    number: int


class Backlog(NamedTuple):
    """What a shard has after a `checkpoint`: so many `documents`, up to the number `newest`."""

    shard: Shard
    checkpoint: Checkpoint
    documents: int
    newest: int


def has_checkpoints(member: Member) -> bool:
    """Say whether the cluster has shown an index's shards, and what tells it from a namesake."""
    return bool(member.identity and member.settings.get("number_of_shards"))


class ChangeFeed:
    """Reads the indices behind a name. With `by_name`, no search names an index itself.

    That is slower for many indices. It also happens where an alias has a filter, or the role may
    read only the alias.
    """

    def __init__(self, cluster: Cluster, name: str, by_name: bool = False) -> None:
        self._cluster, self._name, self._by_name = cluster, name, by_name

    def survey(self, members: Sequence[Member], progress: Progress) -> list[Backlog]:
        """Return the backlog of each shard."""
        known = [
            (Shard(member, number), checkpoint)
            for member in members
            for number, checkpoint in enumerate(progress.indices[member.index].shards)
        ]
        counts = self.count([(shard, checkpoint.unread()) for shard, checkpoint in known])
        tops = self._last([(shard, _above(x.newest - _REUSABLE)) for shard, x in known])
        backlogs = []
        for (shard, checkpoint), count, (newest, term) in zip(known, counts, tops, strict=True):
            if term > checkpoint.term > 0:
                ((_, term),) = self._last([(shard, _above(-1, checkpoint.newest))])
            if term > checkpoint.term > 0:
                checkpoint = checkpoint.rewound(max(checkpoint.newest - _REUSABLE, -1))
                (count,) = self.count([(shard, checkpoint.unread())])
            backlogs.append(Backlog(shard, checkpoint, count, max(newest, checkpoint.newest)))
        return backlogs

    def count(self, queries: Sequence[tuple[Shard, Clause]]) -> list[int]:
        """Count the documents of each shard that match its query."""
        found = self._search([(shard, [query], _COUNT) for shard, query in queries])
        return [each["hits"]["total"]["value"] for each in found]

    def read(
        self, backlog: Backlog, fields: Sequence[str], only: Sequence[Clause] = ()
    ) -> Iterator[tuple[list[Hit], Checkpoint]]:
        """Yield a backlog in pages of hits with these fields, each with the checkpoint after it.

        `only` are filters. A search covers a window of numbers, so that it has few to sort.
        """
        shard, checkpoint, _, newest = backlog
        most = min(_MOST_HITS, int(shard.member.settings.get("max_result_window", _MOST_HITS)))
        unread, size, done = checkpoint.unread(), min(_FIRST_PAGE, most), -1
        window = size
        while done < newest:
            start = max(done, backlog.checkpoint.newest)
            end = min(start + window, newest)
            filters = [_above(done, end), *[unread] * (done < backlog.checkpoint.newest), *only]
            page = {"size": size, "sort": by_sequence("asc"), "_source": list(fields) or False}
            (found,) = self._search([(shard, filters, page | {"track_total_hits": False})])
            hits = found.get("hits", {}).get("hits", [])
            done = hits[-1]["_seq_no"] if len(hits) == size else end
            if sample := hits[:: len(hits) // _SAMPLED_HITS + 1]:
                fitting = len(sample) * _PAGE_BYTES // len(codec.encode(sample))
                size = max(min(fitting, 16 * size, most), 1)
            window = max(2 * (done - start), size)
            checkpoint = checkpoint.after(hits, done, time.time())
            yield hits, checkpoint

    def _last(self, queries: Sequence[tuple[Shard, Clause]]) -> list[tuple[int, int]]:
        """Return the sequence number and the primary term of each shard's last match."""
        found = self._search([(shard, [query], _LAST) for shard, query in queries])
        rows = (each.get("hits", {}).get("hits") for each in found)
        return [(x[0]["_seq_no"], x[0]["_primary_term"]) if x else (-1, 0) for x in rows]

    def _search(
        self, searches: Sequence[tuple[Shard, list[Clause], Mapping[str, Any]]]
    ) -> list[dict[str, Any]]:
        named = []
        for (member, number), filters, options in searches:
            name = self._name if self._by_name or member.is_partial else member.index
            query = {"bool": {"filter": [{"term": {"_index": member.index}}, *filters]}}
            body = {"query": query, "seq_no_primary_term": True, **options}
            named.append(({"index": name, "preference": f"_shards:{number}"}, body))
        keep = ["hits.total.value", *(f"hits.hits.{key}" for key in (*HIT_KEYS, "_source"))]
        try:
            with roles.needing(roles.READ, self._name):
                return self._cluster.msearch(named, filter_path=keep)
        except ClusterError as error:
            if self._by_name or not faults.is_denied(error):
                raise
            self._by_name = True
            return self._search(searches)


def _above(start: int, end: int | None = None) -> Clause:
    return {"range": {"_seq_no": {"gt": max(start, -1)} | ({} if end is None else {"lte": end})}}
