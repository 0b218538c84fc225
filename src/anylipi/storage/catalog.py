"""Creates and deletes anylipi's indices, and reads and updates their metadata.

It never changes an index that anylipi did not create.
"""

import logging
import shlex
from collections.abc import Callable, Iterator, Mapping, Set
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from typing import Any

from anylipi.cluster import faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import check_index_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.attachment import Attached
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import DOCUMENTS, IndexMetadata, merge_metadata, not_ours, role_of
from anylipi.mappings.vocabulary import vocabulary_name
from anylipi.storage import attachments, models, targets, templates, vocabularies
from anylipi.storage.field_caps import find_readable
from anylipi.storage.locks import metadata_lock
from anylipi.storage.targets import STAGING_SUFFIX, Member
from anylipi.transliteration import Model, load_model

_log = logging.getLogger(__name__)


def _resolved(cluster: Cluster, name: str) -> targets.Target:
    """Resolve a name. Only our own indices need the mappings, since their metadata is there."""
    try:
        return attachments.resolved(cluster, targets.existing(cluster, name, aliases=False))
    except ClusterError as error:
        if not (faults.is_denied(error) and attachments.find(cluster, name)):
            raise
        return attachments.resolved(cluster, find_readable(cluster, name))


def read_metadata(cluster: Cluster, name: str) -> IndexMetadata:
    """Return the merged metadata of the searched indices that a name resolves to."""
    return _resolved(cluster, name).metadata


def read_metadata_each(cluster: Cluster, name: str) -> list[IndexMetadata]:
    """Return the metadata of each of our indices, and each attached name, behind a name."""
    return [metadata for metadata, _ in _owners(cluster, name)]


def _owners(cluster: Cluster, name: str) -> list[tuple[IndexMetadata, bool]]:
    """Return each metadata that is stored for a name, and whether it is that of an attachment."""
    target, groups = (
        _resolved(cluster, name).searched(),
        dict[tuple[str, bool], list[IndexMetadata]](),
    )
    if not target.members[0].is_searched:
        raise not_ours(name)
    for member in target.members:
        groups.setdefault((member.metadata.index, not member.is_ours), []).append(member.metadata)
    return [(merge_metadata(each), is_attached) for (_, is_attached), each in groups.items()]


def settings_of(cluster: Cluster, index: str) -> dict[str, Any]:
    """Return the flat settings of one index. `index` must be its concrete name, not an alias."""
    if (found := settings_of_each(cluster, index).get(index)) is None:
        raise ClusterError(f"the index {index!r} was replaced meanwhile, by another reindex")
    return found


def settings_of_each(cluster: Cluster, name: str) -> dict[str, dict[str, Any]]:
    """Return the flat settings of each index that a name resolves to."""
    found = cluster.request("GET", path(name, "_settings"), params={"flat_settings": True})
    return {index: body["settings"] for index, body in found.items()}


@contextmanager
def creating(
    cluster: Cluster, wanted: IndexMetadata, model: Model | None
) -> Iterator[IndexMetadata]:
    """Create a vocabulary, and yield the metadata for the index that the block then creates.

    The vocabulary comes first, so that any writer that finds the index can write to both. If the
    cluster refuses the index, a new vocabulary is deleted again. On success, the index's dynamic
    templates are put in order and its metadata is copied to the vocabulary.
    """
    wanted = replace(
        wanted,
        model=(model or load_model()).name,
        own_model=model is not None,
        vocabulary=vocabulary_name(wanted.index),
    )
    is_new = vocabularies.find(cluster, wanted.vocabulary) is None
    try:
        vocabularies.create(cluster, wanted)
        if model is not None:
            models.store_model(cluster, wanted, model)
        yield wanted
    except ClusterError as error:
        with suppress(ClusterError):
            if is_new and error.status and not targets.find(cluster, wanted.index, aliases=False):
                vocabularies.drop(cluster, wanted, is_new=True)
        raise
    for member in targets.existing(cluster, wanted.index, aliases=False).members:
        if member.is_ours:
            templates.put_derived_first(cluster, member.index, member.mappings)
            _copy_metadata(cluster, member.index, member.mappings["_meta"][ROOT])


def store_tuning(cluster: Cluster, name: str, topic: str, value: Any) -> None:
    """Store a value as `tuning[topic]` in each index's metadata, where searchers soon see it."""
    change_tuning(cluster, name, lambda _: {topic: value})


def change_tuning(
    cluster: Cluster, name: str, change: Callable[[IndexMetadata], Mapping[str, Any]]
) -> None:
    """In each index, store the topics that `change` returns for its latest metadata.

    No other process changes that metadata in between.
    """
    # All are read first, so that an unreadable index raises before any index is changed.
    for metadata, is_attached in _owners(cluster, name):
        if is_attached:
            attachments.change(cluster, metadata.vocabulary, partial(_tuned, metadata, change))
            continue
        with metadata_lock(cluster, metadata):
            index = metadata.index
            member = targets.existing(cluster, index, aliases=False).member(index)
            if not (topics := change(member.metadata)):
                continue
            # The cluster replaces `_meta` as a whole, so the rest of it must be sent too.
            meta = member.mappings["_meta"]
            meta[ROOT].setdefault("tuning", {}).update(topics)
            with roles.needing(roles.MANAGE, index):
                cluster.request("PUT", path(index, "_mapping"), {"_meta": meta})
            _copy_metadata(cluster, index, meta[ROOT])


def _tuned(
    metadata: IndexMetadata, change: Callable[[IndexMetadata], Mapping[str, Any]], old: Attached
) -> Attached:
    return replace(old, tuning={**old.tuning, **change(replace(metadata, tuning=old.tuning))})


def _copy_metadata(cluster: Cluster, index: str, meta: dict[str, Any]) -> None:
    try:
        with roles.needing(roles.WRITE, meta["vocabulary"]):
            vocabularies.store_metadata(cluster, index, meta)
    except ClusterError as error:
        if error.status != 403:
            raise
        _log.warning("Roles with only `read` will not see the metadata of %r: %s", index, error)


def list_names(cluster: Cluster) -> list[str]:
    """Return the names of anylipi's indices that the role can see, by their aliases if any."""
    parts = f"*.mappings._meta.{ROOT}.role,*.aliases"
    found = cluster.request("GET", "/*", params={"filter_path": parts}) or {}
    names = {
        name
        for index, body in found.items()
        if role_of(body.get("mappings", {})) == DOCUMENTS
        for name in body.get("aliases") or [index]
    }
    return sorted(name for name in names if not name.endswith(STAGING_SUFFIX))


def find_staging(cluster: Cluster, name: str) -> list[IndexMetadata]:
    """Return the staging indices of `name`, from a reindex that is running or was killed."""
    alias = name + STAGING_SUFFIX
    found = cluster.request("GET", path(alias, "_mapping"), params={"ignore_unavailable": True})
    return [
        IndexMetadata.from_mappings(index, body["mappings"])
        for index, body in found.items()
        if index != alias and role_of(body["mappings"]) == DOCUMENTS
    ]


def owned_index(
    cluster: Cluster, target: targets.Target, verb: str, needed: Set[roles.Hidden]
) -> Member:
    """Return the index that is about to be deleted or rebuilt, if that is safe.

    Raises InputError unless the name covers exactly one whole anylipi index, and the role hides
    nothing that is in `needed`. `verb` names the operation in the message.
    """
    _refuse_attached(cluster, target, verb)
    member = target.whole_index(verb)
    index = member.metadata.index
    if needed & roles.hidden_from_writer(cluster, index, [target.name]):
        raise InputError(
            f"your role hides some documents or fields of {index!r}, which would be lost, so "
            f"nothing was changed; {verb} it as a user who sees all of it"
        )
    return member


def _refuse_attached(cluster: Cluster, target: targets.Target, verb: str) -> None:
    for member in attachments.resolved(cluster, target).members:
        if member.attached:
            raise InputError(
                f"{target.name!r} is attached, and anylipi does not {verb} an index that it did "
                f"not make. `anylipi detach --index {shlex.quote(member.attached.name)}` removes "
                "what anylipi stored beside it"
            )


def drop(cluster: Cluster, name: str) -> None:
    """Delete an anylipi index, with its vocabulary and any staging indices."""
    check_index_name(name)
    target, unfinished = targets.find(cluster, name), find_staging(cluster, name)
    if target:
        member = owned_index(cluster, target, "delete", {roles.Hidden.DOCUMENTS})
        drop_index(cluster, member.metadata)
    elif not unfinished:
        raise targets.not_found(name)
    for staged in unfinished:
        drop_index(cluster, staged)


def drop_index(cluster: Cluster, metadata: IndexMetadata) -> None:
    """Delete this concrete index, if it still exists, and its vocabulary."""
    # Check first instead of passing `ignore_unavailable`, with which Elasticsearch silently skips
    # an index that the role may not delete.
    if metadata.index in _indices(targets.find(cluster, metadata.index, aliases=False)):
        try:
            with roles.needing(roles.DELETE, metadata.index):
                cluster.request("DELETE", path(metadata.index))
        except ClusterError as error:
            if error.kind != faults.NOT_FOUND:
                raise
    vocabularies.drop(cluster, metadata)


def _indices(target: targets.Target | None) -> list[str]:
    return [member.index for member in target.members] if target else []
