"""Swaps a finished staging index in for the live one, losing no write and failing no search."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from anylipi.cluster import Cluster, path, roles
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.reindexing.staging import is_generated
from anylipi.mappings.metadata import IndexMetadata
from anylipi.storage import catalog, targets, vocabularies

_BLOCK = "index.blocks.write"
# Seconds to keep the old vocabulary after a swap, since searchers cache its name for one second.
GRACE = 2.0


def check_aliases(cluster: Cluster, index: str) -> None:
    """Check that the role may move each alias of an index, by adding it again unchanged."""
    for alias, options in targets.aliases_of(cluster, index).get(index, {}).items():
        same = {"add": {"index": index, "alias": alias, **options}}
        with roles.needing(roles.MANAGE, alias):
            cluster.request("POST", "/_aliases", {"actions": [same]})


def allow_writes(cluster: Cluster, index: str) -> None:
    """Remove the write block that `block_writes` sets."""
    cluster.request("PUT", path(index, "_settings"), {_BLOCK: None})


@contextmanager
def block_writes(cluster: Cluster, index: str) -> Iterator[None]:
    """Block writes to an index. The block is removed on an error, and stays on success."""
    already = catalog.settings_of(cluster, index).get(_BLOCK) == "true"
    try:
        # Unlike the plain setting, the block API waits for writes that are in flight.
        cluster.request("PUT", path(index, "_block", "write"))
        yield
    except BaseException:
        if not already:
            with suppress(ClusterError):
                allow_writes(Cluster(cluster.client), index)
        raise


def swap(
    cluster: Cluster,
    name: str,
    staged: IndexMetadata,
    old: IndexMetadata | None,
    more: dict[str, Any],
) -> None:
    """In one atomic request, delete the old index and point its names at the staging index.

    `more` has further aliases to add. Of two concurrent runs only one can succeed: the other finds
    the old index gone, or would give the alias a second write index.
    """
    aliases: dict[str, Any] = more | {name: {"is_write_index": True}}
    actions = [{"remove": {"index": staged.index, "alias": name + targets.STAGING_SUFFIX}}]
    if old:
        if catalog.settings_of(cluster, old.index).get(_BLOCK) != "true":
            raise ClusterError(f"{name!r} accepted writes during the last step; reindex again")
        aliases |= targets.aliases_of(cluster, old.index).get(old.index, {})
        if not is_generated(old.index, aliases):
            # Keep the old name as an alias. Otherwise a program that writes to that name would
            # auto-create an unrelated index.
            aliases.setdefault(old.index, {"is_write_index": True})
        actions.append({"remove_index": {"index": old.index}})
    for alias, options in aliases.items():
        actions.append({"add": {"index": staged.index, "alias": alias, **options}})
    try:
        cluster.request("POST", "/_aliases", {"actions": actions})
    except ClusterError:
        # The swap may have succeeded with its response lost, so that only the retry failed.
        found = targets.find(cluster, name, aliases=False)
        if not found or found.members[-1].index != staged.index:
            raise


def clean_up(cluster: Cluster, old: IndexMetadata | None, abandoned: list[IndexMetadata]) -> None:
    """After a swap, delete the old index's vocabulary and other runs' staging indices."""
    for staged in abandoned:
        catalog.drop_index(cluster, staged)
    if old:
        time.sleep(GRACE)
        vocabularies.drop(cluster, old)
