"""Selects the settings and mappings that a new index inherits in a reindex or a rollover."""

from collections.abc import Mapping
from typing import Any

from anylipi.errors import InputError
from anylipi.mappings.columns.values import inherited_columns
from anylipi.mappings.documents import (
    FIELD_LIMIT,
    MOST_FIELDS,
    index_body,
    our_templates,
)
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import IndexMetadata, role_of
from anylipi.mappings.source import unstored_fields

# Ingest pipelines are turned off during a copy, since the documents have been through them.
PIPELINES = ("index.default_pipeline", "index.final_pipeline")
_NOT_INHERITED = (
    # Settings that the cluster sets itself, and rejects in a request.
    "index.creation_date",
    "index.downsample.",
    "index.history.uuid",
    "index.provided_name",
    "index.remote_store.",
    "index.resize.",
    "index.routing.allocation.initial_recovery.",
    "index.shrink.",
    "index.store.snapshot.",
    "index.uuid",
    "index.verified_",
    "index.version.",
    # Settings that would block the copy, or let a policy roll it over and delete it.
    "index.blocks.",
    "index.lifecycle.",
    "index.opendistro.index_state_management.",
    "index.plugins.index_state_management.",
    "index.plugins.replication.",
    "index.xpack.ccr.",
)
_OF_A_DATA_STREAM = "_data_stream_timestamp"
# Settings of a data stream's backing index. They would hide the copy or make it reject our ids.
_STREAM_SETTINGS = (
    "index.dimensions",
    "index.hidden",
    "index.logsdb.",
    "index.look_ahead_time",
    "index.look_back_time",
    "index.mode",
    "index.routing_path",
    "index.time_series.",
)


def is_backing_index(mappings: Mapping[str, Any]) -> bool:
    """Say whether an index is part of a data stream."""
    return _OF_A_DATA_STREAM in mappings


def inherited_settings(settings: Mapping[str, Any], from_stream: bool = False) -> dict[str, Any]:
    """Return the flat settings for a copy of an index, such as its analyzers and shards."""
    left = _NOT_INHERITED + (_STREAM_SETTINGS if from_stream else ())
    kept = {name: value for name, value in settings.items() if not name.startswith(left)}
    return kept | field_limit(kept)


def field_limit(settings: Mapping[str, Any]) -> dict[str, int]:
    """Return a field limit with room for the derived fields. A higher existing limit is kept."""
    return {FIELD_LIMIT: max(int(settings.get(FIELD_LIMIT, 0)), MOST_FIELDS)}


def successor_mappings(
    metadata: IndexMetadata, own: Mapping[str, Any], earlier: Mapping[str, Any]
) -> dict[str, Any]:
    """Return the mappings to add to an index that a rollover created.

    `own` are its current mappings, and `earlier` those of the previous index. Columns keep their
    earlier types, unless the new index or its templates map them.
    """
    taken = {
        "_meta": own.get("_meta", {}),
        "dynamic_templates": own.get("dynamic_templates", ()),
        "numeric_detection": earlier.get("numeric_detection", False),
    }
    columns = inherited_columns({**own, **taken}, earlier)
    return dict(index_body(metadata, mappings=taken | {"properties": columns})["mappings"])


def inherited_mappings(index: str, mappings: Mapping[str, Any]) -> dict[str, Any]:
    """Return the user's part of the mappings. Raise InputError if a copy would lose data."""
    if unstored_fields(mappings):
        raise InputError(
            f"the index {index!r} does not keep its documents whole in _source, so a copy would "
            "lose fields; index the original documents instead"
        )
    properties = dict(mappings.get("properties", {}))
    if properties.pop(ROOT, None) and not role_of(mappings):
        raise InputError(f"the index {index!r} has a field {ROOT!r}, and that name is reserved")
    ours = our_templates(mappings)
    # The cluster omits this setting when it is false, and `index_body` defaults it to true.
    return {
        "numeric_detection": False,
        **{key: value for key, value in mappings.items() if key != _OF_A_DATA_STREAM},
        "properties": properties,
        "dynamic_templates": [t for t in mappings.get("dynamic_templates", ()) if t not in ours],
    }
