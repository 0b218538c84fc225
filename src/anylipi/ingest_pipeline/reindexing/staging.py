"""Creates the staging index that a reindex fills, with the settings and mappings of its source."""

import re
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, roles
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.opening import Options
from anylipi.ingest_pipeline.writing.column_types import with_typed_columns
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

# The suffix of a staging index: eight hex digits. At least one must be a letter, so that a user's
# name such as `news-20240131` does not match.
_SUFFIX = re.compile("-(?=[0-9]*[a-f])[0-9a-f]{8}")


class StagingIndex(NamedTuple):
    """A new index, and the `pipelines` and template `aliases` to apply after the copy."""

    destination: Destination
    pipelines: dict[str, Any]
    aliases: dict[str, Any]


def is_generated(index: str, aliases: Mapping[str, Any]) -> bool:
    """Say whether a reindex generated this index name, in which case no user relies on it."""
    return any(index.startswith(a) and _SUFFIX.fullmatch(index, len(a)) for a in aliases)


def inherit_options(cluster: Cluster, source: Target, options: Options) -> Options:
    """Return the options with the source's settings and mappings added. The user's own win.

    With several source indices, the last one wins, and the others add their fields and analyzers.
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
    """Create and yield a staging index, and delete it if the block raises.

    It gets a marker alias, by which a later run finds and deletes it if this process is killed.
    """
    while not _SUFFIX.fullmatch(suffix := f"-{secrets.token_hex(4)}"):
        pass
    settings = dict(options.settings or {})
    pipelines = {key: settings[key] for key in PIPELINES if key in settings}
    # Disable the pipelines explicitly, since an index template may set them too.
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
