"""Updating and deleting documents by their ids."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any, NoReturn

from anylipi.cluster import Cluster, catalog, path
from anylipi.cluster.faults import Backoff, refusal
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected, check_document
from anylipi.ingest_pipeline import writer
from anylipi.ingest_pipeline.documents import Document, check_shape, source_of
from anylipi.ingest_pipeline.ids import id_text
from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, leaves

_IDS_AT_ONCE = 1000

# A document's `_id`, and its `routing` if it has one.
Address = Mapping[str, str]


def fetch(
    cluster: Cluster, index: str, addresses: list[Address], *, source: bool = True
) -> list[dict[str, Any]]:
    """Return those of the documents that exist, as they are now, without their derived objects."""
    # A cluster that filters a source puts its fields in another order.
    params = {"_source": source}

    def attempt() -> list[dict[str, Any]]:
        found = cluster.request("POST", path(index, "_mget"), {"docs": addresses}, params)["docs"]
        if failed := next((each for each in found if "error" in each), None):
            raise refusal(500, failed)
        for each in found:
            each.get("_source", {}).pop(ROOT, None)
        return [each for each in found if each["found"]]

    return Backoff(cluster.patience).retry(attempt)


def update(
    cluster: Cluster, description: Description, name: object, changes: Mapping[str, Any]
) -> None:
    """Merge changes into a document. If it is changed meanwhile, merge them into the new one."""
    name = id_text(name)
    check_shape(changes)
    check_document(changes)
    backoff = Backoff(cluster.patience)
    while True:
        if not (found := fetch(cluster, description.index, [{"_id": name}])):
            raise InputError(f"there is no document with the id {name!r}")
        old = found[0]["_source"]
        _check_same_id(changes, old, name, description.id_field or "id")
        source = source_of(_merged(old, changes), name)
        unchanged = {"if_seq_no": found[0]["_seq_no"], "if_primary_term": found[0]["_primary_term"]}
        document = Document(Record(Place("document", 1), source), name, source, unchanged)
        try:
            writer.write(cluster, description, [document], _refuse)
        except ClusterError as error:
            if error.status != writer.CONFLICT or not backoff.wait():
                raise
        else:
            return


def _check_same_id(
    changes: Mapping[str, Any], old: Mapping[str, Any], name: str, id_field: str
) -> None:
    for field, value in leaves(changes):
        if field in ("_id", id_field) and str(value) != name and (field, value) not in leaves(old):
            raise InputError("an update cannot change an id; add the document anew and delete this")


def _merged(old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(old)
    for key, value in changes.items():
        both_objects = isinstance(value, Mapping) and isinstance(old.get(key), Mapping)
        merged[key] = _merged(old[key], value) if both_objects else value
    return merged


def _refuse(rejected: Rejected) -> NoReturn:
    raise InputError(f"the update was refused: {rejected.reason}")


def delete(cluster: Cluster, description: Description, names: Iterable[object] | int) -> list[str]:
    """Delete documents, gone from searches on return, and return the ids of those there were."""
    if isinstance(names, str | int):
        names = [names]
    deleted = []
    for addresses in in_chunks({"_id": name} for name in dict.fromkeys(map(id_text, names))):
        found = [each["_id"] for each in fetch(cluster, description.index, addresses, source=False)]
        remove(cluster, description, [{"_id": name} for name in found])
        deleted += found
    writer.refresh(cluster, description)
    return deleted


def remove(cluster: Cluster, description: Description, addresses: list[Address]) -> None:
    """Delete the documents at these addresses, whether or not they exist."""
    catalog.confirm(cluster, description)
    actions = [writer.action("delete", description.index, each["_id"], each) for each in addresses]
    if failures := cluster.bulk(actions):
        raise writer.refusal(description.index, failures[0])


def in_chunks(addresses: Iterator[Address]) -> Iterator[list[Address]]:
    """Yield the addresses in lists that fit one request."""
    while chunk := list(islice(addresses, _IDS_AT_ONCE)):
        yield chunk
