"""Validates input records and turns them into documents with ids."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, Place, Record, Rejected, check_document
from anylipi.ingest_pipeline.inputs.ids import Ids
from anylipi.mappings.fields import ROOT, Derived

# In a rejects file, this key under ROOT holds the reason. It is dropped when the file is indexed.
REJECTED = "rejected"
# A cluster allows no `_id` field in `_source`. If its value is not the document's id, it is stored
# under this name.
OTHER_ID = "_id_"
# The field that gives a document's routing, as in the clients' bulk helpers.
ROUTING = "_routing"

# A dictionary, or an item of `read_records`, which keeps its file and line.
GivenDocument = Mapping[str, Any] | Record | Rejected


class Document(NamedTuple):
    """A record that is ready to write.

    `source` is what will be stored, and `action` has extra options for its bulk action, such as
    `routing`.
    """

    record: Record
    id: str
    source: dict[str, Any]
    action: Mapping[str, Any] = {}


def check_shape(document: object) -> None:
    """Raise InputError unless the document is a mapping that leaves the field `anylipi` to us."""
    if not isinstance(document, Mapping):
        raise InputError(f"a document is a dictionary, not {type(document).__name__}")
    if has_reserved_field(document):
        raise InputError(f"the field {ROOT!r} is reserved; rename it")


def has_reserved_field(document: Mapping[str, Any]) -> bool:
    """Say whether the document has anything under ROOT that anylipi did not put there."""
    if ROOT not in document:
        return False
    found = document[ROOT]
    return not (isinstance(found, Mapping) and (Derived.WORD in found or REJECTED in found))


def records_of(documents: Iterable[GivenDocument]) -> Iterator[Record | Rejected]:
    """Wrap a caller's documents as numbered records, validated as a file reader would."""
    if isinstance(documents, Mapping | str | bytes) or not isinstance(documents, Iterable):
        raise InputError("give a list, or another iterable, of documents")
    return (_record(Place("document", number), each) for number, each in enumerate(documents, 1))


def _record(place: Place, document: GivenDocument) -> Record | Rejected:
    if isinstance(document, Record | Rejected):
        return document
    try:
        check_shape(document)
        check_document(document)
    except InputError as error:
        raw = dict(document) if isinstance(document, Mapping) else str(document)
        return Rejected(place, str(error), raw)
    return Record(place, dict(document))


def identify(
    items: Iterable[Record | Rejected], id_field: str | None
) -> Iterator[Document | Rejected]:
    """Give each record its id. A record that repeats an earlier id is rejected."""
    with closing(Ids(id_field)) as ids:
        for item in items:
            if isinstance(item, Rejected):
                yield item
                continue
            try:
                check_shape(item.data)
                routing = _routing_of(item.data)
                name = ids.assign(item.data, item.place)
            except InputError as error:
                yield Rejected(item.place, str(error), item.data)
            else:
                yield Document(item, name, source_of(item.data, name), routing)


def _routing_of(data: Mapping[str, Any]) -> dict[str, str]:
    if (routing := data.get(ROUTING)) in (None, ""):
        return {}
    if type(routing) not in (str, int):
        raise InputError(f"{ROUTING} is text or a whole number, not {type(routing).__name__}")
    return {"routing": str(routing)}


def source_of(data: Mapping[str, Any], name: str) -> dict[str, Any]:
    """Return the `_source` to store for the id `name`: no `_id`, `_routing` or derived object."""
    source = dict(data)
    source.pop(ROOT, None)
    source.pop(ROUTING, None)
    other = source.pop("_id", None)
    if other not in (None, "", name) and (
        not isinstance(other, int | float) or str(other).removesuffix(".0") != name
    ):
        source[OTHER_ID] = other
    return source


def size_of(item: Record | Rejected) -> int:
    """Estimate an item's size in characters."""
    data = item.data if isinstance(item, Record) else item.raw
    try:
        return len(repr(data))
    except (RecursionError, ValueError):
        return MAX_DOCUMENT_SIZE
