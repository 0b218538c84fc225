"""One pass over the changes of some indices, which stores its progress as it goes."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from anylipi.ingest_pipeline.attaching.changes import Backlog, ChangeFeed
from anylipi.ingest_pipeline.attaching.checkpoints import Progress
from anylipi.ingest_pipeline.stored.locations import Hit
from anylipi.ingest_pipeline.writing.background import prefetched
from anylipi.storage.targets import Member
from anylipi.terminal import progress as progress_bar

# Fewer documents than this are read before a bar would be seen.
_WORTH_A_BAR = 1000
# Seconds between two saves of a long pass, which is the most work that a crash loses.
_BETWEEN_SAVES = 30.0


def changed_documents(
    feed: ChangeFeed,
    backlogs: Sequence[Backlog],
    progress: Progress,
    fields_of: Callable[[Member], Sequence[str]],
    save: Callable[[], Any],
) -> Iterator[tuple[Member, list[Hit]]]:
    """Yield pages of changed documents. `progress` moves on when the caller comes back for more.

    `save` is called now and then, when all that `progress` covers has been yielded.
    """
    total = sum(each.documents for each in backlogs)
    asked_at, saved_at = time.time(), time.monotonic()
    with progress_bar("reading", "documents", total, shown=total >= _WORTH_A_BAR) as advance:
        for backlog in backlogs:
            member, number = backlog.shard
            shards = progress.indices[member.index].shards
            pages = prefetched(feed.read(backlog, fields_of(member))) if backlog.documents else ()
            for hits, checkpoint in pages:
                yield member, hits
                shards[number] = checkpoint
                advance(len(hits))
                if time.monotonic() > saved_at + _BETWEEN_SAVES:
                    save()
                    saved_at = time.monotonic()
            shards[number] = shards[number].settled(asked_at)
