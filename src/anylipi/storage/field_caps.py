"""Resolves an index name for a role that has only the `read` privilege.

Such a role may not read mappings. So they are reconstructed from the field capabilities API, and
the index metadata comes from its copy in the vocabulary.
"""

from collections.abc import Mapping
from typing import Any

from anylipi.cluster import faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import path
from anylipi.errors import ClusterError
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import ROOT, UNLISTED
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.properties import is_object, mapping_at
from anylipi.storage import targets, vocabularies
from anylipi.storage.targets import Member, Target


def find_readable(cluster: Cluster, name: str, *, aliases: bool = False) -> Target:
    """Resolve a name by its mappings if the role may read them, or else by field capabilities.

    An index whose metadata cannot be read gets default metadata, which names no model. `aliases`
    is as in `targets.find`.
    """
    try:
        return targets.existing(cluster, name, aliases=aliases)
    except ClusterError as error:
        if not faults.is_denied(error):
            raise
    params = {"fields": "*", "include_unmapped": True}
    try:
        with roles.needing(roles.READ, name):
            found = cluster.request("GET", path(name, "_field_caps"), params=params)
    except ClusterError as error:
        raise targets.not_found(name) if error.kind == faults.NOT_FOUND else error from None
    if not found["indices"]:
        raise targets.not_found(name)
    members = [_member(cluster, index, found["fields"]) for index in sorted(found["indices"])]
    words = [m.index for m in members if m.index.endswith(vocabulary.SUFFIX) and not m.is_ours]
    target = Target(name, tuple(members))
    return target.without(words) if len(words) < len(members) else target


def _member(cluster: Cluster, index: str, fields: Mapping[str, Any]) -> Member:
    mappings: dict[str, Any] = {}
    # Sorting puts an object before its fields, and a field before its multi-fields.
    for name, types in sorted(fields.items()):
        for kind, found in types.items():
            is_here = kind != "unmapped" and index in found.get("indices", [index])
            if is_here and not name.startswith("_"):
                meta = {key: values[-1] for key, values in found.get("meta", {}).items()}
                uses = {"index": found["searchable"], "doc_values": found["aggregatable"]}
                _add(mappings, name, {"type": kind, "meta": meta, **uses})
    if mapping_at(mappings, ROOT):
        marked = fields.get(f"{ROOT}.{UNLISTED}", {}).get("boolean", {}).get("meta", {})
        version = max(map(int, marked.get("format", [1])))
        default = IndexMetadata(index, vocabulary=vocabulary.vocabulary_name(index), format=version)
        meta = vocabularies.stored_metadata(cluster, index) or default.to_meta()
        mappings["_meta"] = {ROOT: meta}
    return Member(index, mappings, is_inferred=True)


def _add(mappings: dict[str, Any], name: str, mapping: dict[str, Any]) -> None:
    *steps, last = name.split(".")
    for step in steps:
        mappings = mappings.setdefault("properties", {}).setdefault(step, {})
    mappings.setdefault("properties" if is_object(mappings) else "fields", {})[last] = mapping
