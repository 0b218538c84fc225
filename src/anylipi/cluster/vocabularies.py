"""The vocabulary of an index on a cluster, and the model and description that it keeps."""

import base64
import logging
import secrets
from contextlib import suppress
from typing import Any

from anylipi.cluster import codec, faults, roles, targets, templates
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings import vocabulary
from anylipi.mappings.description import VOCABULARY, Description, role_of
from anylipi.mappings.fields import ROOT
from anylipi.transliteration import Model
from anylipi.transliteration.storage import from_bytes, shipped_model, to_bytes

_log = logging.getLogger(__name__)

# A template's settings that would rewrite entries, delete the index in time or refuse our searches.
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


def find(cluster: Cluster, name: str) -> dict[str, Any] | None:
    """Return the mappings of a vocabulary, or None if there is no index of its name."""
    if (found := targets.find(cluster, name, aliases=False)) is None:
        return None
    if role_of(mappings := found.members[-1].mappings) != VOCABULARY:
        raise InputError(
            f"anylipi needs the name {name!r}, which another index has; choose another"
        )
    return mappings


def create(cluster: Cluster, description: Description) -> dict[str, Any]:
    """Create an index's vocabulary if need be, free of templates, and return its mappings.

    Words left by an earlier index do no harm.
    """
    name, body = description.vocabulary, vocabulary.vocabulary_body(description.format)
    is_new = find(cluster, name) is None
    try:
        templates.create_unaliased(cluster, name, body)
    except ClusterError as error:
        # A managed service may keep the choice of a codec to itself.
        if error.status != 400 or "codec" not in str(error):
            raise
        del body["settings"]
        templates.create_unaliased(cluster, name, body)
    made = cluster.request("GET", path(name), params={"flat_settings": True})[name]
    if is_new and made["mappings"].get("_source", {}).get("includes"):
        # It cannot be changed afterwards, and a serverless cluster refuses to be told beforehand.
        cluster.request("DELETE", path(name), params={"ignore_unavailable": True})
        body["mappings"]["_source"]["includes"] = ["*"]
        templates.create_unaliased(cluster, name, body)
    if unwanted := [key for key in made["settings"] if key.startswith(_FOR_DOCUMENTS_ONLY)]:
        try:
            with roles.needing(roles.MANAGE, name):
                cluster.request("PUT", path(name, "_settings"), dict.fromkeys(unwanted))
        except ClusterError as error:
            if not faults.is_denied(error):
                raise
            _log.warning("A template gave %r %s, which must be reset: %s", name, unwanted, error)
    return dict(made["mappings"])


def store_model(cluster: Cluster, description: Description, model: Model) -> None:
    """Keep the user's own model, so that searchers need no file."""
    stored = {vocabulary.MODEL: base64.b64encode(to_bytes(model)).decode()}
    with roles.needing(roles.WRITE, description.vocabulary):
        _document(cluster, "PUT", description.vocabulary, vocabulary.MODEL_ID + model.name, stored)


def model_of(cluster: Cluster, description: Description) -> Model:
    """Return the index's own model; the shipped one if it has none, or if that cannot be found."""
    if description.own_model:
        name = vocabulary.MODEL_ID + description.model
        with roles.needing(roles.READ, description.vocabulary):
            stored = _read(cluster, description.vocabulary, name, vocabulary.MODEL)
        if stored:
            return from_bytes(base64.b64decode(stored), f"the model of {description.index!r}")
    return shipped_for(description)


def shipped_for(description: Description) -> Model:
    """Return the shipped model that indices of this one's format are made with."""
    return shipped_model(max(description.format, 1))


def store_description(cluster: Cluster, index: str, meta: dict[str, Any]) -> None:
    """Keep a copy of an index's entry in `_meta`, unless it only borrows the vocabulary."""
    name = meta["vocabulary"]
    # A write to a missing vocabulary would make a bare index of that name.
    if name == vocabulary.vocabulary_name(index) and find(cluster, name):
        stored = {vocabulary.DESCRIPTION: codec.encode(meta).decode()}
        stored[vocabulary.STAMP] = secrets.token_hex(8)
        _document(cluster, "PUT", name, vocabulary.DESCRIPTION_ID, stored)


def stored_description(cluster: Cluster, index: str) -> dict[str, Any] | None:
    """Return the copy of an index's entry in `_meta`, if there is one that the role can read."""
    name = vocabulary.vocabulary_name(index)
    try:
        stored = _read(cluster, name, vocabulary.DESCRIPTION_ID, vocabulary.DESCRIPTION)
    except ClusterError as error:
        if not faults.is_denied(error):
            raise
        return None
    return dict(codec.decode(stored.encode())) if stored else None


def drop(cluster: Cluster, description: Description) -> None:
    """Delete the vocabulary of an index that is gone, unless it is shared with another.

    A clone or a restored copy of an index names the vocabulary of the original.
    """
    name = description.vocabulary
    if name != vocabulary.vocabulary_name(description.index):
        return
    with suppress(InputError):
        if find(cluster, name) and not users_of(cluster, name):
            with roles.needing(roles.DELETE, name):
                cluster.request("DELETE", path(name), params={"ignore_unavailable": True})


def users_of(cluster: Cluster, name: str, *parts: str) -> list[dict[str, Any]]:
    """Return these parts of the description of each index that names a vocabulary."""
    params = {
        "filter_path": [f"*.mappings._meta.{ROOT}.{part}" for part in ("vocabulary", *parts)],
        "expand_wildcards": "open,closed",
    }
    try:
        found = cluster.request("GET", "/_mapping", params=params) or {}
    except ClusterError as error:
        # OpenSearch refuses all of a pattern to a role that lacks any of it.
        if not faults.is_denied(error):
            raise
        return []
    described = (each["mappings"]["_meta"][ROOT] for each in found.values())
    return [meta for meta in described if meta.get("vocabulary") == name]


def _read(cluster: Cluster, index: str, name: str, field: str) -> str | None:
    try:
        found: str | None = _document(cluster, "GET", index, name)["_source"].get(field)
    except ClusterError as error:
        if error.status != 404:
            raise
        return None
    return found


def _document(cluster: Cluster, method: str, index: str, name: str, body: Any = None) -> Any:
    try:
        return cluster.request(method, path(index, "_doc", name), body)
    except ClusterError as error:
        # A template can require routing, and Elasticsearch lets no index overrule that.
        if error.kind != faults.NEEDS_ROUTING:
            raise
        return cluster.request(method, path(index, "_doc", name), body, {"routing": name})
