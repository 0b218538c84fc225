"""The streaming writer. It enriches one batch while the cluster takes the ones before."""

from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor

import orjson

from anylipi.cluster import Cluster, catalog, path
from anylipi.errors import ClusterError
from anylipi.files import Record, Rejected
from anylipi.ingest_pipeline.batches import Batch, batches
from anylipi.mappings import vocabulary
from anylipi.mappings.description import Description
from anylipi.terminal import progress

# Seconds of waiting for a cluster in trouble: enough for a node to restart.
PATIENCE = 120.0
_IN_FLIGHT = 2
_ALREADY_THERE = 409


def write(
    cluster: Cluster,
    description: Description,
    items: Iterable[Record | Rejected],
    on_rejected: Callable[[Rejected], object],
) -> int:
    """Write the records, searchable on return, and return how many went in."""
    catalog.ensure_vocabulary(cluster, description.vocabulary)
    model = catalog.model_of(cluster, description)
    sending: deque[Future[tuple[int, list[Rejected]]]] = deque()
    written = 0
    with ThreadPoolExecutor(_IN_FLIGHT) as pool, progress("indexing", "documents") as advance:

        def settle(down_to: int) -> None:
            nonlocal written
            while len(sending) > down_to:
                count, rejected = sending.popleft().result()
                written += count
                advance(count)
                for item in sorted(rejected, key=lambda item: item.place):
                    on_rejected(item)

        try:
            for batch in batches(items, description, model):
                settle(_IN_FLIGHT - 1)
                sending.append(pool.submit(_send, cluster, description, batch))
        finally:
            settle(0)
            cluster.request("POST", path(description.vocabulary, "_refresh"))
            cluster.request("POST", path(description.index, "_refresh"))
    return written


def _send(cluster: Cluster, description: Description, batch: Batch) -> tuple[int, list[Rejected]]:
    # Words go first, so that no document is found missing from the vocabulary.
    words = [
        _action("create", description.vocabulary, entry[vocabulary.WORD], entry)
        for entry in batch.entries
    ]
    for failure in cluster.bulk(words):
        if failure.status != _ALREADY_THERE:
            message = f"could not add words to {description.vocabulary!r}: {failure.reason}"
            raise ClusterError(message, failure.status, failure.kind)
    rejected, actions, sent = list(batch.rejected), [], []
    for record, name, source in zip(batch.records, batch.ids, batch.sources, strict=True):
        try:
            actions.append(_action("index", description.index, name, source))
            sent.append(record)
        except TypeError as error:
            rejected.append(
                Rejected(record.place, f"cannot be written as JSON: {error}", record.data)
            )
    failures = cluster.bulk(actions)
    rejected += [
        Rejected(sent[f.position].place, f.reason, sent[f.position].data) for f in failures
    ]
    return len(sent) - len(failures), rejected


def _action(verb: str, index: str, name: str, source: object) -> bytes:
    header = orjson.dumps({verb: {"_index": index, "_id": name}})
    return b"%b\n%b\n" % (header, orjson.dumps(source, option=orjson.OPT_SERIALIZE_NUMPY))
