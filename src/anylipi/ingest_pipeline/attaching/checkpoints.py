"""Records how far each shard has been read, in a document of the vocabulary.

A shard gives each write the next sequence number, but may show 10 before 9: writes run in parallel,
and a replica gets them in any order. So a checkpoint also lists the numbers that were missing, and
they are asked for again. Most of them are of documents that were since replaced or deleted.
"""

import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import orjson

from anylipi.cluster import Cluster, codec, roles
from anylipi.format_versions import check_format
from anylipi.mappings import vocabulary
from anylipi.mappings.metadata import FORMAT
from anylipi.storage import vocabularies
from anylipi.storage.targets import Member

# Seconds after which a missing number that is still missing counts as replaced or deleted.
_GRACE = 900
# The newest gaps of a shard that are kept. Each is a clause, of which a cluster allows 1,024.
_MOST_GAPS = 800


class Gap(NamedTuple):
    """Sequence numbers from `first` to `last`, which no document had at the time `noted`."""

    first: int
    last: int
    noted: int


class Checkpoint(NamedTuple):
    """Every document up to `newest` was read, but for `gaps`. `term` is their last primary term."""

    newest: int = -1
    term: int = 0
    gaps: tuple[Gap, ...] = ()

    def unread(self) -> dict[str, Any]:
        """Return the query for the shard's documents that are still to be read."""
        ranges = [{"gt": self.newest}, *({"gte": x.first, "lte": x.last} for x in self.gaps)]
        return {"bool": {"should": [{"range": {"_seq_no": each}} for each in ranges]}}

    def after(self, hits: Sequence[Mapping[str, Any]], end: int, now: float) -> "Checkpoint":
        """Return it after reading these hits, in order: all that `unread` showed up to `end`."""
        pending = [*self.gaps, *[Gap(self.newest + 1, end, int(now))] * (end > self.newest)]
        gaps = tuple(_without(pending, (hit["_seq_no"] for hit in hits)))
        term = max(self.term, hits[-1]["_primary_term"]) if hits else self.term
        return Checkpoint(max(self.newest, end), term, gaps[-_MOST_GAPS:])

    def settled(self, asked_at: float) -> "Checkpoint":
        """Return it without the gaps that were old when they were last asked for."""
        return self._replace(gaps=tuple(x for x in self.gaps if asked_at < x.noted + _GRACE))

    def rewound(self, newest: int) -> "Checkpoint":
        """Return it as if nothing after this number had been read."""
        gaps = (x._replace(last=min(x.last, newest)) for x in self.gaps if x.first <= newest)
        return Checkpoint(newest, self.term, tuple(gaps))


def _without(gaps: Iterable[Gap], numbers: Iterator[int]) -> Iterator[Gap]:
    """Yield what is left of sorted gaps, once these sorted numbers are taken out."""
    number = next(numbers, None)
    for first, last, noted in gaps:
        while number is not None and number <= last:
            if number > first:
                yield Gap(first, number - 1, noted)
            first, number = max(first, number + 1), next(numbers, None)
        if first <= last:
            yield Gap(first, last, noted)


@dataclass
class IndexProgress:
    """How far one index was read.

    `identity` changes if the index is made again or restored, and `scope` if its alias shows other
    documents. `fields` has the own field of each source field that was read.
    """

    identity: int
    scope: int
    fields: dict[str, str]
    shards: list[Checkpoint]

    @classmethod
    def start(cls, member: Member) -> "IndexProgress":
        """Return that of an index of which nothing was read."""
        settings, alias = member.settings, member.alias
        return cls(
            _digest([member.identity, settings.get("history"), settings.get("analysis")]),
            _digest([alias.get("filter"), alias.get("search_routing")]),
            {},
            [Checkpoint()] * int(settings.get("number_of_shards", 0)),
        )


@dataclass
class Progress:
    """How far the indices of one vocabulary were read.

    - `named` are the fields that the user had chosen.
    - `read_at` is when the last pass that finished began, in seconds since the epoch.
    - `superseded` are the pages to delete once all is read again.
    - `scanned` is the number of documents and a digest of their words, where there are no
      checkpoints.
    """

    indices: dict[str, IndexProgress] = field(default_factory=dict)
    named: list[str] = field(default_factory=list)
    read_at: float = 0.0
    superseded: list[str] = field(default_factory=list)
    scanned: list[int] = field(default_factory=list)

    @classmethod
    def read(cls, cluster: Cluster, name: str) -> "Progress":
        """Return what a vocabulary has stored, or a beginning."""
        with roles.needing(roles.READ, name):
            text = vocabularies.read_field(
                cluster, name, vocabulary.PROGRESS_ID, vocabulary.METADATA
            )
        if not text:
            return cls()
        stored = codec.decode(text.encode())
        check_format(f"the vocabulary {name!r}", stored.pop("format"), FORMAT)
        for each in stored["indices"].values():
            each["shards"] = [
                Checkpoint(x[0], x[1], tuple(Gap(*g) for g in x[2])) for x in each["shards"]
            ]
        return cls(
            **stored | {"indices": {k: IndexProgress(**x) for k, x in stored["indices"].items()}}
        )

    def encode(self) -> vocabulary.Sources:
        """Return the vocabulary's document."""
        text = orjson.dumps({"format": FORMAT, **vars(self)}, default=list).decode()
        return {vocabulary.PROGRESS_ID: {vocabulary.METADATA: text}}

    def keep_for(self, members: Sequence[Member]) -> bool:
        """Keep what holds for these indices, and start the others. Say whether any was kept."""
        old, self.indices = (
            self.indices,
            {each.index: IndexProgress.start(each) for each in members},
        )
        kept = {
            index: known
            for index, new in self.indices.items()
            if (known := old.get(index))
            and (known.identity, known.scope) == (new.identity, new.scope)
        }
        self.indices |= kept
        return bool(kept)


def _digest(value: Any) -> int:
    return zlib.crc32(orjson.dumps(value, option=orjson.OPT_SORT_KEYS))
