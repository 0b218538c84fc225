"""Opening an index for writing: create it as asked, or check that it is as asked."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from anylipi.analyzer import find_language
from anylipi.cluster import Cluster, catalog
from anylipi.errors import InputError
from anylipi.mappings.description import Description
from anylipi.mappings.fields import check_fields
from anylipi.transliteration import Model, load_model


def open_index(
    cluster: Cluster,
    name: str,
    *,
    fields: Iterable[str] | None = None,
    id_field: str | None = None,
    language: str | None = None,
    model: Model | str | Path | None = None,
    settings: Mapping[str, Any] | None = None,
    mappings: Mapping[str, Any] | None = None,
) -> Description:
    """Return the index's description. What is not asked for stays as the index has it."""
    own = load_model(model) if isinstance(model, str | Path) else model
    wanted = Description(
        index=name,
        fields=check_fields(fields),
        id_field=id_field,
        language=find_language(language).code if language else None,
        model=own.name if own else "",
    )
    if found := catalog.find_mappings(cluster, name):
        description = Description.from_mappings(*found)
    else:
        description = catalog.create(cluster, wanted, own, settings, mappings)
    for option in ("fields", "id_field", "language", "model"):
        asked, has = getattr(wanted, option), getattr(description, option)
        if asked and asked != has:
            raise InputError(
                f"the index {name!r} was made with {option} {_shown(has)}, not {_shown(asked)}; "
                "`anylipi reindex` changes that"
            )
    return description


def _shown(value: tuple[str, ...] | str | None) -> str:
    return ", ".join(value) if isinstance(value, tuple) else value or "left to the default"
