"""Opens an index for writing: creates it with the user's options, or checks that it has them."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from anylipi.analyzer import find_language
from anylipi.cluster import Cluster, check_index_name
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.rollover import adopt
from anylipi.mappings.documents import index_body, mismapped_warning
from anylipi.mappings.fields import check_fields
from anylipi.mappings.metadata import IndexMetadata
from anylipi.storage import attachments, catalog, models, targets, templates
from anylipi.transliteration import Model, load_model

_log = logging.getLogger(__name__)


# A pickled `Processor` refers to this class by its module and name, so it must not move.
@dataclass(frozen=True)
class Options:
    """The user's options for an index. None means the index's current value, or the default."""

    fields: tuple[str, ...] | None = None
    id_field: str | None = None
    language: str | None = None
    model: Model | None = None
    settings: Mapping[str, Any] | None = None
    mappings: Mapping[str, Any] | None = None

    @classmethod
    def checked(
        cls,
        fields: Iterable[str] | None = None,
        id_field: str | None = None,
        language: str | None = None,
        model: Model | str | Path | None = None,
        settings: Mapping[str, Any] | None = None,
        mappings: Mapping[str, Any] | None = None,
    ) -> "Options":
        """Validate and normalize the user's arguments, loading the model if it is a path."""
        code = find_language(language).code if language else None
        own = load_model(model) if isinstance(model, str | Path) else model
        return cls(check_fields(fields), id_field or None, code, own, settings, mappings)

    def applied_to(self, metadata: IndexMetadata) -> IndexMetadata:
        """Return a copy of the metadata with these options overriding its own."""
        return replace(
            metadata,
            fields=self.fields or metadata.fields,
            id_field=self.id_field or metadata.id_field,
            language=self.language or metadata.language,
            model=self.model.name if self.model else metadata.model,
        )


def find_destination(
    cluster: Cluster, name: str, options: Options | None = None
) -> Destination | None:
    """Return the destination for new documents, or None if the index does not exist.

    Raises InputError if `options` conflict with those of the index. A write index that a rollover
    has just created is set up first.
    """
    check_index_name(name)
    if (target := targets.find(cluster, name)) is None:
        return None
    if (resolved := attachments.resolved(cluster, target)).members[-1].attached:
        return _attached_destination(cluster, resolved, options or Options())
    if not target.write_member().is_ours and any(member.is_ours for member in target.members):
        adopt(cluster, target.write_member(), target.searched().members[-1])
        target = targets.existing(cluster, name)
    member = target.write_member()
    _check_as_asked(name, member.metadata, options or Options())
    try:
        templates.put_derived_first(cluster, member.index, member.mappings)
    except ClusterError as error:
        # This role may not reorder the templates. Either the index's creator is about to, or it is
        # an older index that works as it is.
        if error.status != 403:
            raise
    if warning := mismapped_warning(member.index, member.mappings):
        _log.warning("%s", warning)
    return Destination.of(cluster, target.searched(), member)


def _attached_destination(
    cluster: Cluster, target: targets.Target, options: Options
) -> Destination:
    found = Destination.of(cluster, target.searched(), target.members[-1])
    member = target.write_member()
    unsearched = member.text.chosen(options.fields).keys() - member.own_fields.keys()
    if options.language or options.model or (options.fields and unsearched):
        raise InputError(
            f"{target.name!r} is attached, so it takes no language or model, and `anylipi attach` "
            "chooses its fields"
        )
    return replace(found, id_field=options.id_field)


def create_destination(cluster: Cluster, name: str, options: Options) -> Destination:
    """Create the index, and return its destination.

    If another writer has just created it, check that it has the same options.
    """
    with catalog.creating(
        cluster, options.applied_to(IndexMetadata(name)), options.model
    ) as wanted:
        body = index_body(wanted, options.settings, options.mappings)
        templates.create_index(cluster, name, body)
    if destination := find_destination(cluster, name, options):
        return replace(destination, is_new=True)
    raise targets.not_found(name)


def _check_as_asked(name: str, metadata: IndexMetadata, options: Options) -> None:
    # An older format uses an older shipped model, so asking for the shipped model is no conflict.
    if options.model and options.model.name == load_model().name:
        is_shipped = metadata.model == models.shipped_for(metadata).name
        options = replace(options, model=None) if is_shipped else options
    wanted = options.applied_to(metadata)
    for option in ("fields", "id_field", "language", "model"):
        asked, has = getattr(wanted, option), getattr(metadata, option)
        if asked != has:
            advice = "`anylipi reindex` changes that"
            if option == "id_field":
                advice = "documents keep their ids, so index all of them under a new name"
            raise InputError(
                f"the index {name!r} was made with {option} {_shown(has)}, not {_shown(asked)}; "
                f"{advice}"
            )


def _shown(value: tuple[str, ...] | str | None) -> str:
    return ", ".join(value) if isinstance(value, tuple) else value or "left to the default"
