"""The index that a reindex builds beside the one in use, and what it takes from its source."""

import re
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, roles
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.column_types import with_typed_columns
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.opening import Options
from anylipi.mappings.documents import flat_settings, index_body
from anylipi.mappings.inherited import (
    PIPELINES,
    inherited_mappings,
    inherited_settings,
    is_backing_index,
)
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.properties import union
from anylipi.mappings.source import unstored_fields
from anylipi.storage import catalog, targets, templates
from anylipi.storage.targets import STAGING_SUFFIX, Target

# Eight hex digits with a letter among them, since `news-20240131` is a name that a user gave.
_SUFFIX = re.compile("-(?=[0-9]*[a-f])[0-9a-f]{8}")


class StagingIndex(NamedTuple):
    """`pipelines` and `aliases` are held back until the copy is whole."""

    destination: Destination
    pipelines: dict[str, Any]
    aliases: dict[str, Any]


def is_generated(index: str, aliases: Mapping[str, Any]) -> bool:
    """Say whether an index has the name that a reindex gave it, which no user relies on."""
    return any(index.startswith(a) and _SUFFIX.fullmatch(index, len(a)) for a in aliases)


def inherit_options(cluster: Cluster, source: Target, options: Options) -> Options:
    """Return the options with the source's settings and mappings beneath the user's own.

    Of several indices the last decides, and the others add their fields and analyzers.
    """
    last, settings = source.members[-1], dict[str, Any]()
    found = catalog.settings_of_each(cluster, source.name)
    for member in source.members:
        own = found.get(member.index) or catalog.settings_of(cluster, member.index)
        own = inherited_settings(own, is_backing_index(member.mappings))
        settings |= {k: v for k, v in own.items() if member is last or ".analysis." in k}
    mappings = union(inherited_mappings(each.index, each.mappings) for each in source.members)
    asked = options.mappings or {}
    properties = {**mappings["properties"], **asked.get("properties", {})}
    return replace(
        options,
        settings=settings | flat_settings(options.settings or {}),
        mappings={**mappings, **asked, "properties": properties},
    )


@contextmanager
def create_staging_index(
    cluster: Cluster, name: str, wanted: IndexMetadata, options: Options
) -> Iterator[StagingIndex]:
    """Yield a new index, which an error deletes. After a kill, a later run finds its alias."""
    while not _SUFFIX.fullmatch(suffix := f"-{secrets.token_hex(4)}"):
        pass
    settings = dict(options.settings or {})
    pipelines = {key: settings[key] for key in PIPELINES if key in settings}
    # Not just left out, since an index template may set them too.
    settings |= dict.fromkeys(pipelines, "_none")
    made = replace(wanted, index=name + suffix)
    try:
        with catalog.creating(cluster, made, options.model) as made:
            body = index_body(made, settings, options.mappings)
            aliases = templates.create_unaliased(cluster, made.index, body)
        mark = {"add": {"index": made.index, "alias": name + STAGING_SUFFIX}}
        with roles.needing(roles.MANAGE, made.index):
            cluster.request("POST", "/_aliases", {"actions": [mark]})
        target = targets.existing(cluster, made.index)
        if unstored_fields(target.members[0].mappings) and not unstored_fields(body["mappings"]):
            raise InputError(
                f"an index template would leave fields out of the _source of {made.index!r}, so "
                "nothing was changed; narrow the template's patterns"
            )
        destination = Destination.of(cluster, target, target.members[0])
        yield StagingIndex(
            with_typed_columns(destination, (), wanted.notations), pipelines, aliases
        )
    except BaseException:
        with suppress(ClusterError):
            catalog.drop_index(Cluster(cluster.client), made)
        raise
