"""What a rebuilt index takes over from the one that it is built from."""

from collections.abc import Mapping
from typing import Any

from anylipi.errors import InputError
from anylipi.mappings.description import role_of
from anylipi.mappings.documents import FIELD_LIMIT, MOST_FIELDS
from anylipi.mappings.fields import ROOT

# They run on every write, and the copied documents have been through them already.
PIPELINES = ("index.default_pipeline", "index.final_pipeline")
_NOT_INHERITED = (
    # What the cluster notes of an index, and refuses to be told.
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
    # What would stop the copy, or let a policy roll it over and delete it.
    "index.blocks.",
    "index.lifecycle.",
    "index.opendistro.index_state_management.",
    "index.plugins.index_state_management.",
    "index.plugins.replication.",
    "index.xpack.ccr.",
)


def inherited_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return the flat settings that a copy should have: analyzers, shards and all the like."""
    kept = {name: value for name, value in settings.items() if not name.startswith(_NOT_INHERITED)}
    return kept | {FIELD_LIMIT: max(int(kept.get(FIELD_LIMIT, 0)), MOST_FIELDS)}


def inherited_mappings(index: str, mappings: Mapping[str, Any]) -> dict[str, Any]:
    """Return the mappings without ours, or refuse an index that cannot be copied whole."""
    source = mappings.get("_source", {})
    if source.get("enabled") is False or source.get("includes") or source.get("excludes"):
        raise InputError(
            f"the index {index!r} does not keep its documents whole in _source, so a copy would "
            "lose fields; index the original documents instead"
        )
    properties = dict(mappings.get("properties", {}))
    if properties.pop(ROOT, None) and not role_of(mappings):
        raise InputError(f"the index {index!r} has a field {ROOT!r}, and that name is reserved")
    templates = [
        template
        for template in mappings.get("dynamic_templates", ())
        if not any(name.startswith(f"{ROOT}_") for name in template)
    ]
    # A cluster leaves out its defaults, and ours differs.
    return {
        "numeric_detection": False,
        **mappings,
        "properties": properties,
        "dynamic_templates": templates,
    }
