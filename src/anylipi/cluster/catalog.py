"""Our indices on a cluster: find, create, describe and delete them, and touch no others."""

import base64
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import check_index_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.description import DOCUMENTS, VOCABULARY, Description, role_of
from anylipi.mappings.documents import index_body
from anylipi.mappings.fields import ROOT
from anylipi.mappings.vocabulary import MODEL, MODEL_ID, vocabulary_body, vocabulary_name
from anylipi.transliteration import Model, load_model
from anylipi.transliteration.storage import from_bytes, to_bytes

NOT_FOUND = "index_not_found_exception"
BLOCKED = "cluster_block_exception"
_EXISTS = "resource_already_exists_exception"


def find_mappings(cluster: Cluster, name: str) -> tuple[str, dict[str, Any]] | None:
    """Return the real name and the mappings of an index or alias, or None if there is none."""
    check_index_name(name)
    try:
        found = cluster.request("GET", path(name, "_mapping"))
    except ClusterError as error:
        if error.kind == NOT_FOUND:
            return None
        raise
    if len(found) != 1:
        raise InputError(f"{name!r} is an alias of {len(found)} indices; name one of them")
    ((index, body),) = found.items()
    return index, body.get("mappings", {})


def describe(cluster: Cluster, name: str) -> Description:
    """Return what one of our indices says of itself."""
    if found := find_mappings(cluster, name):
        return Description.from_mappings(*found)
    raise ClusterError(f"there is no index {name!r}; `anylipi index` makes one", 404, NOT_FOUND)


def confirm(cluster: Cluster, description: Description, *, writable: bool = True) -> None:
    """Raise ClusterError if the index is gone or, with `writable`, may be about to go.

    A write to the name of a deleted index would make a bare new one.
    """
    name = description.index
    parts = f"*.mappings._meta.{ROOT}.role,*.settings.index.blocks.write"
    params = {"ignore_unavailable": True, "filter_path": parts}
    found = (cluster.request("GET", path(name), params=params) or {}).get(name, {})
    if role_of(found.get("mappings", {})) != DOCUMENTS:
        message = f"the index {name!r} was rebuilt or deleted during this write; run it again"
        raise ClusterError(message, 404, NOT_FOUND)
    if writable and found.get("settings") == {"index": {"blocks": {"write": "true"}}}:
        raise blocked(name)


def blocked(index: str) -> ClusterError:
    """Return the error for a write to an index that takes none for now."""
    message = (
        f"the index {index!r} is blocked for writes. A reindex refuses writes during its last "
        "step, so try again after it. If one was killed there, run it again."
    )
    return ClusterError(message, 403, BLOCKED)


def create(
    cluster: Cluster,
    wanted: Description,
    model: Model | None = None,
    settings: Mapping[str, Any] | None = None,
    mappings: Mapping[str, Any] | None = None,
    sample: Iterable[Mapping[str, Any]] = (),
) -> Description:
    """Create an index and its vocabulary, or, if another writer just has, describe that one."""
    wanted = replace(
        wanted,
        model=(model or load_model()).name,
        own_model=model is not None,
        vocabulary=vocabulary_name(wanted.index),
    )
    # The vocabulary comes first, so that whoever finds the index can write to both.
    is_new = ensure_vocabulary(cluster, wanted.vocabulary)
    try:
        if model is not None:
            stored = {MODEL: base64.b64encode(to_bytes(model)).decode()}
            cluster.request("PUT", path(wanted.vocabulary, "_doc", MODEL_ID + model.name), stored)
        _create(cluster, wanted.index, index_body(wanted, settings, mappings, sample))
    except ClusterError as error:
        if is_new and error.status and find_mappings(cluster, wanted.index) is None:
            drop_vocabulary(cluster, wanted)
        raise
    return describe(cluster, wanted.index)


def ensure_vocabulary(cluster: Cluster, name: str) -> bool:
    """Create a vocabulary if need be, and say if so. Words left by an earlier index do no harm."""
    found = find_mappings(cluster, name)
    if found is None:
        _create(cluster, name, vocabulary_body())
    elif role_of(found[1]) != VOCABULARY:
        raise InputError(
            f"anylipi needs the name {name!r}, which another index has; choose another"
        )
    return found is None


def _create(cluster: Cluster, name: str, body: dict[str, Any]) -> None:
    try:
        cluster.request("PUT", path(name), body)
    except ClusterError as error:
        if error.kind != _EXISTS:
            raise


def model_of(cluster: Cluster, description: Description) -> Model:
    """Return the index's own model; the shipped one if it has none, or has lost its vocabulary."""
    if description.own_model:
        place = path(description.vocabulary, "_doc", MODEL_ID + description.model)
        try:
            stored = cluster.request("GET", place)["_source"][MODEL]
        except ClusterError as error:
            if error.status != 404:
                raise
        else:
            return from_bytes(base64.b64decode(stored), f"the model of {description.index!r}")
    return load_model()


def store_tuning(cluster: Cluster, name: str, topic: str, value: Any) -> None:
    """Keep a value under `topic` in the index's `tuning`. Every searcher soon reads it."""
    index = describe(cluster, name).index
    # The cluster replaces `_meta` whole, so all the rest of it is sent again.
    meta = cluster.request("GET", path(index, "_mapping"))[index]["mappings"]["_meta"]
    meta[ROOT].setdefault("tuning", {})[topic] = value
    cluster.request("PUT", path(index, "_mapping"), {"_meta": meta})


def draft_alias(name: str) -> str:
    """Return the alias that marks an index as an unfinished rebuild of `name`."""
    return f"{name}-{ROOT}-draft"


def find_drafts(cluster: Cluster, name: str) -> list[Description]:
    """Return the unfinished rebuilds of an index: one under way, or those of killed runs."""
    alias = draft_alias(name)
    found = cluster.request("GET", path(alias, "_mapping"), params={"ignore_unavailable": True})
    return [
        Description.from_mappings(index, body["mappings"])
        for index, body in found.items()
        if index != alias and role_of(body["mappings"]) == DOCUMENTS
    ]


def drop(cluster: Cluster, name: str) -> None:
    """Delete one of our indices, with its vocabulary and its drafts."""
    check_index_name(name)
    drafts = find_drafts(cluster, name)
    if find_mappings(cluster, name) or not drafts:
        drop_index(cluster, describe(cluster, name))
    for draft in drafts:
        drop_index(cluster, draft)


def drop_index(cluster: Cluster, description: Description) -> None:
    """Delete exactly this index, if it is still there, and its vocabulary."""
    cluster.request("DELETE", path(description.index), params={"ignore_unavailable": True})
    drop_vocabulary(cluster, description)


def drop_vocabulary(cluster: Cluster, description: Description) -> None:
    """Delete the vocabulary of an index that is gone, unless it was borrowed from another."""
    if description.vocabulary == vocabulary_name(description.index):
        found = find_mappings(cluster, description.vocabulary)
        if found and role_of(found[1]) == VOCABULARY:
            cluster.request("DELETE", path(found[0]))
