"""Creates and deletes vocabulary indices, and keeps a copy of the index metadata in them."""

import logging
import secrets
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from anylipi.cluster import codec, faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import VOCABULARY, IndexMetadata, role_of
from anylipi.storage import lexicon_cache, targets, templates

_log = logging.getLogger(__name__)

# Replicas refresh at different moments. This `preference` keeps a process to one of them.
_ONE_COPY = f"anylipi-{secrets.token_hex(4)}"
_MOST_HITS = 10_000

# Settings that an index template may give a vocabulary, and that we reset. They would rewrite its
# entries, delete it after a time, or make it refuse our searches.
_FOR_DOCUMENTS_ONLY = (
    "index.default_pipeline",
    "index.final_pipeline",
    "index.lifecycle.",
    "index.max_result_window",
    "index.max_terms_count",
    "index.opendistro.index_state_management.",
    "index.plugins.index_state_management.",
    "index.search.default_pipeline",
)


def find(cluster: Cluster, name: str, *, drops_stray: bool = False) -> dict[str, Any] | None:
    """Return a vocabulary's mappings, or None. Raise InputError if another index has its name.

    With `drops_stray`, an index that the cluster made by itself in its place is deleted.
    """
    if (found := targets.find(cluster, name, aliases=False)) is None:
        return None
    mappings = found.members[-1].mappings
    if drops_stray and vocabulary.is_stray(mappings):
        with roles.needing(roles.DELETE, name):
            cluster.request("DELETE", path(name), params={"ignore_unavailable": True})
        return None
    if role_of(mappings) != VOCABULARY:
        raise InputError(
            f"anylipi needs the name {name!r}, which another index has; choose another"
        )
    return mappings


def create(
    cluster: Cluster,
    metadata: IndexMetadata,
    settings: Mapping[str, Any] | None = None,
    meta: Mapping[str, Any] | None = None,
) -> dict[str, Any]:
    """Create an index's vocabulary unless it exists, and return its mappings.

    Aliases and harmful settings from index templates are removed. An existing vocabulary is reused,
    since words left by an earlier index do no harm. A new one also gets `settings` and `meta`.
    """
    name, body = metadata.vocabulary, vocabulary.vocabulary_body(metadata.format)
    body["settings"] |= settings or {}
    body["mappings"]["_meta"][ROOT] |= meta or {}
    is_new = find(cluster, name) is None
    try:
        templates.create_unaliased(cluster, name, body)
    except ClusterError as error:
        # A managed service may not allow a choice of codec.
        if error.status != 400 or "codec" not in str(error):
            raise
        body["settings"] = settings or {}
        templates.create_unaliased(cluster, name, body)
    made = cluster.request("GET", path(name), params={"flat_settings": True})[name]
    if is_new and made["mappings"].get("_source", {}).get("includes"):
        # A template trimmed `_source`, which cannot be changed later, so create the index again. We
        # do not always send `includes`, because serverless clusters refuse it.
        cluster.request("DELETE", path(name), params={"ignore_unavailable": True})
        body["mappings"]["_source"]["includes"] = ["*"]
        templates.create_unaliased(cluster, name, body)
    if not is_new and made["mappings"]["properties"].keys() < body["mappings"]["properties"].keys():
        # An index of an earlier format left it.
        with roles.needing(roles.MANAGE, name):
            fields = {"properties": body["mappings"]["properties"]}
            cluster.request("PUT", path(name, "_mapping"), fields)
    if unwanted := [key for key in made["settings"] if key.startswith(_FOR_DOCUMENTS_ONLY)]:
        try:
            with roles.needing(roles.MANAGE, name):
                cluster.request("PUT", path(name, "_settings"), dict.fromkeys(unwanted))
        except ClusterError as error:
            if not faults.is_denied(error):
                raise
            _log.warning("A template gave %r %s, which must be reset: %s", name, unwanted, error)
    return dict(made["mappings"])


def store_metadata(cluster: Cluster, index: str, meta: dict[str, Any]) -> None:
    """Give an index's vocabulary a new stamp, and a copy of its `_meta` entry.

    A clone only adds a stamp, since the copy belongs to the index that it was cloned from.
    """
    name, stored = meta["vocabulary"], vocabulary.stamp()
    # A write to a missing vocabulary would auto-create an index without our mappings.
    if not find(cluster, name):
        return
    if is_own := name == vocabulary.vocabulary_name(index):
        stored[vocabulary.METADATA] = codec.encode(meta).decode()
    document = vocabulary.METADATA_ID + ("" if is_own else f":{index}")
    request_document(cluster, "PUT", name, document, stored)
    refresh(cluster, name)


def refresh(cluster: Cluster, name: str) -> None:
    """Refresh an index. Where that is refused, searchers wait for the cluster's own refresh."""
    with suppress(ClusterError):
        cluster.request("POST", path(name, "_refresh"))


def stored_metadata(cluster: Cluster, index: str) -> dict[str, Any] | None:
    """Return the vocabulary's copy of an index's `_meta` entry, or None if it is unreadable."""
    name = vocabulary.vocabulary_name(index)
    try:
        stored = read_field(cluster, name, vocabulary.METADATA_ID, vocabulary.METADATA)
    except ClusterError as error:
        if not faults.is_denied(error):
            raise
        return None
    return dict(codec.decode(stored.encode())) if stored else None


def drop(cluster: Cluster, metadata: IndexMetadata, *, is_new: bool = False) -> None:
    """Delete the vocabulary of a deleted index, unless another index may use it.

    A clone or a restored snapshot of an index uses the vocabulary of the original. One that
    `is_new` has no such users.
    """
    name = metadata.vocabulary
    if name != vocabulary.vocabulary_name(metadata.index):
        return
    with suppress(InputError):
        lexicon_cache.forget(name)
        if not find(cluster, name, drops_stray=True):
            return
        if (users := [] if is_new else users_of(cluster, name)) is None:
            _log.warning(
                "The vocabulary %r is kept, since your role may not read the mappings of all "
                "indices to see whether a clone uses it. If none does, delete it.",
                name,
            )
        elif not users:
            with roles.needing(roles.DELETE, name):
                cluster.request("DELETE", path(name), params={"ignore_unavailable": True})


def users_of(cluster: Cluster, name: str, *parts: str) -> list[dict[str, Any]] | None:
    """Return the `_meta` entry of each index that uses a vocabulary, or None if that is denied.

    Each entry has only `vocabulary` and the dotted paths in `parts`.
    """
    params = {
        "filter_path": [f"*.mappings._meta.{ROOT}.{part}" for part in ("vocabulary", *parts)],
        "expand_wildcards": "open,closed",
    }
    try:
        found = cluster.request("GET", "/_mapping", params=params) or {}
    except ClusterError as error:
        # OpenSearch denies the whole request if the role lacks access to any one index.
        if not faults.is_denied(error):
            raise
        return None
    entries = (each["mappings"]["_meta"][ROOT] for each in found.values())
    return [meta for meta in entries if meta.get("vocabulary") == name]


def read_field(cluster: Cluster, index: str, name: str, field: str) -> str | None:
    """Return one field of a vocabulary document, or None if the field or document is missing."""
    try:
        found: str | None = request_document(cluster, "GET", index, name)["_source"].get(field)
    except ClusterError as error:
        if error.status != 404:
            raise
        return None
    return found


def get_documents(cluster: Cluster, name: str, ids: Sequence[str]) -> vocabulary.Sources:
    """Return those of the documents that exist and are readable, even if not yet searchable."""

    def get(documents: list[dict[str, str]]) -> list[Any]:
        return list(cluster.request("POST", path(name, "_mget"), {"docs": documents})["docs"])

    found = get([{"_id": each} for each in ids])
    if faults.NEEDS_ROUTING in str(found[0].get("error")):
        found = get([{"_id": each, "routing": each} for each in ids])
    for each in found:
        kind, _ = faults.cause_of(each.get("error"))
        if kind and kind not in (faults.NOT_FOUND, "security_exception"):
            raise faults.response_error(503, each)
    return {each["_id"]: each["_source"] for each in found if each.get("_source")}


def header_for(*names: str) -> dict[str, Any]:
    """Return the multi-search header for a search of these vocabularies, which may not exist."""
    return {"index": ",".join(names), "preference": _ONE_COPY, "ignore_unavailable": True}


def sorted_values(
    cluster: Cluster, name: str, query: Mapping[str, Any], fields: Mapping[str, str]
) -> Iterator[list[Any]]:
    """Yield the values of `fields`, given with their types, for each matching document in order."""
    order = [{field: {"unmapped_type": kind}} for field, kind in fields.items()]
    search = {"query": query, "sort": order, "size": _MOST_HITS, "stored_fields": "_none_"}
    while True:
        searches = [(header_for(name), search | {"track_total_hits": False})]
        (found,) = cluster.msearch(searches, filter_path="hits.hits.sort")
        yield from (rows := [hit["sort"] for hit in found.get("hits", {}).get("hits", ())])
        if len(rows) < _MOST_HITS:
            return
        search["search_after"] = rows[-1]


def version_condition(found: Mapping[str, Any]) -> dict[str, int]:
    """Return the options that make a write fail if the document changed after this response."""
    return {"if_seq_no": found["_seq_no"], "if_primary_term": found["_primary_term"]}


def request_document(
    cluster: Cluster, method: str, index: str, name: str, body: Any = None, **params: Any
) -> Any:
    """Send a request for one vocabulary document, with routing if the index requires it."""
    try:
        return cluster.request(method, path(index, "_doc", name), body, params)
    except ClusterError as error:
        # An index template can require routing, and Elasticsearch lets no index override that.
        if error.kind != faults.NEEDS_ROUTING:
            raise
        return cluster.request(method, path(index, "_doc", name), body, params | {"routing": name})
