"""Updates and deletes documents by id, in whichever index of an alias they are."""

from collections.abc import Iterable, Mapping
from typing import Any, NoReturn

from anylipi.cluster import Cluster, faults, path, roles
from anylipi.errors import ClusterError, InputError
from anylipi.files import Place, Record, Rejected, check_document
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.inputs.documents import ROUTING, Document, check_shape, source_of
from anylipi.ingest_pipeline.inputs.ids import id_text
from anylipi.ingest_pipeline.stored.locations import (
    Hit,
    Location,
    get_existing,
    if_unchanged,
    in_chunks,
    search_ids,
)
from anylipi.ingest_pipeline.writing import writer
from anylipi.mappings.fields import ROOT, leaves
from anylipi.mappings.source import has_vectors, unstored_fields
from anylipi.storage.targets import Target

_WITHOUT_VECTORS = "_source_exclude_vectors"


class _Finder:
    """Locates documents by id, and caches a Destination for each index that has one."""

    def __init__(self, cluster: Cluster, target: Target) -> None:
        self._cluster, self._target = cluster, target.searched()
        self.destinations: dict[str, Destination] = {}
        # Refresh the write index now, since it may hold writes that searches cannot see yet.
        self._newest = self.destination(self._target.members[-1].index)

    def destination(self, index: str) -> Destination:
        if index not in self.destinations:
            found = Destination.of(self._cluster, self._target, self._target.member(index))
            self.destinations[index] = found.refreshed()
        return self.destinations[index]

    def find(self, ids: list[str]) -> list[Location]:
        newest, found = self._newest, list[Hit]()
        if self._target.is_single and not newest.member.is_partial:
            found = get_existing(newest, [Location(newest.member.index, name) for name in ids])
        if rest := sorted(set(ids) - {hit["_id"] for hit in found}):
            found += [hit for hits in search_ids(newest, rest).values() for hit in hits]
        return list(map(Location.of, found))


def fetch(destination: Destination, location: Location) -> Hit | None:
    """Get a document with its vectors and without its derived object, or None if it is gone."""
    url = path(destination.request_name, "_doc", location.id)
    params: dict[str, Any] = location.options()
    if has_vectors(destination.member.mappings):
        params[_WITHOUT_VECTORS] = False
    while True:
        try:
            found: Hit = destination.cluster.request("GET", url, None, params)
        except ClusterError as error:
            if error.status == 404 and not error.kind:
                return None
            # A server that lacks the parameter returns vectors anyway.
            if _WITHOUT_VECTORS not in str(error) or params.pop(_WITHOUT_VECTORS, None) is None:
                raise
        else:
            found["_source"].pop(ROOT, None)
            return found


def update(cluster: Cluster, target: Target, name: object, changes: Mapping[str, Any]) -> None:
    """Merge changes into the document whose id is `name`. Retry on a version conflict."""
    name = id_text(name)
    check_shape(changes)
    check_document(changes)
    if ROUTING in changes:
        raise InputError("an update cannot change routing; delete the document and add it again")
    finder, unknown = _Finder(cluster, target), f"there is no document with the id {name!r}"
    if len(locations := finder.find([name])) != 1:
        several = f"{target.name!r} has {len(locations)} documents with the id {name!r}; "
        advice = "use the name of one index, or an alias with routing"
        raise InputError(several + advice if locations else unknown)
    destination = finder.destination(locations[0].index)
    _check_read_whole(destination, changes)
    destination.check_privilege()
    backoff = faults.Backoff(cluster.retry_timeout)
    while True:
        if not (found := fetch(destination, locations[0])):
            raise InputError(unknown)
        old = found["_source"]
        _check_same_id(changes, old, name, destination.metadata.id_field or "id")
        source = source_of(_merged(old, changes), name)
        document = Document(Record(Place("document", 1), source), name, source, if_unchanged(found))
        try:
            writer.write_documents(destination, [document], _refuse)
        except ClusterError as error:
            if error.status != faults.CONFLICT or not backoff.wait():
                raise
        else:
            return


def _check_read_whole(destination: Destination, changes: Mapping[str, Any]) -> None:
    """Refuse an update if a read would omit fields, since writing back would erase them."""
    index, given = destination.member.index, {field for field, _ in leaves(changes)}
    if lost := [f for f in unstored_fields(destination.member.mappings) if f not in given]:
        raise InputError(
            f"the index {index!r} leaves {', '.join(map(repr, lost))} out of _source, so an update "
            "would erase that; add the whole document instead"
        )
    names = [index, destination.target.name]
    if roles.Hidden.FIELDS in roles.hidden_from_writer(
        destination.cluster, destination.request_name, names
    ):
        raise InputError(
            f"your role may hide fields of {index!r}, which an update would erase, so nothing was "
            "changed; update as a user who sees all of the document"
        )


def _check_same_id(
    changes: Mapping[str, Any], old: Mapping[str, Any], name: str, id_field: str
) -> None:
    for field, value in leaves(changes):
        if field in ("_id", id_field) and str(value) != name and (field, value) not in leaves(old):
            raise InputError(
                "an update cannot change an id; add a new document and delete this one"
            )


def _merged(old: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(old)
    for key, value in changes.items():
        both_objects = isinstance(value, Mapping) and isinstance(old.get(key), Mapping)
        merged[key] = _merged(old[key], value) if both_objects else value
    return merged


def _refuse(rejected: Rejected) -> NoReturn:
    raise InputError(f"the update was refused: {rejected.reason}")


def delete(cluster: Cluster, target: Target, names: Iterable[object] | int) -> list[str]:
    """Delete documents by id, and return the id of each one deleted. Searches see it on return."""
    if isinstance(names, str | int):
        names = [names]
    finder, deleted = _Finder(cluster, target), []
    for ids in in_chunks(dict.fromkeys(map(id_text, names))):
        found = finder.find(ids)
        for index in sorted({location.index for location in found}):
            here = [(each.id, each.options()) for each in found if each.index == index]
            writer.delete_documents(finder.destination(index), here)
        deleted += [location.id for location in found]
    for destination in finder.destinations.values():
        destination.finish()
    return deleted
