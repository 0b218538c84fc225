"""Putting a finished draft in an index's place, with no write lost and no search unanswered."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from anylipi.cluster import Cluster, path, roles
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.staging import is_generated
from anylipi.mappings.metadata import IndexMetadata
from anylipi.storage import catalog, targets, vocabularies

_BLOCK = "index.blocks.write"
# Seconds for which the old vocabulary stays, since a searcher remembers its name for one.
GRACE = 2.0


def check_aliases(cluster: Cluster, index: str) -> None:
    """Make sure that the role can move each alias of an index, by setting it to what it is."""
    for alias, options in targets.aliases_of(cluster, index).get(index, {}).items():
        same = {"add": {"index": index, "alias": alias, **options}}
        with roles.needing(roles.MANAGE, alias):
            cluster.request("POST", "/_aliases", {"actions": [same]})


def allow_writes(cluster: Cluster, index: str) -> None:
    """Lift the block that `writes_refused` sets."""
    cluster.request("PUT", path(index, "_settings"), {_BLOCK: None})


@contextmanager
def writes_refused(cluster: Cluster, index: str) -> Iterator[None]:
    """Have the cluster refuse writes to one of our indices, and take them again after an error."""
    already = catalog.settings_of(cluster, index).get(_BLOCK) == "true"
    try:
        # Unlike the setting alone, this waits for the writes that are under way.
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
    """In one request, delete the old index and give its names, and `more`, to the draft.

    Of two runs at once only one can succeed: the other finds the old index gone, or would give
    the name a second index to write to.
    """
    aliases: dict[str, Any] = more | {name: {"is_write_index": True}}
    actions = [{"remove": {"index": staged.index, "alias": name + targets.STAGING_SUFFIX}}]
    if old:
        if catalog.settings_of(cluster, old.index).get(_BLOCK) != "true":
            raise ClusterError(f"{name!r} took writes during the last step; run this again")
        aliases |= targets.aliases_of(cluster, old.index).get(old.index, {})
        if not is_generated(old.index, aliases):
            # Otherwise a program that writes to it would make a new index, which no alias covers.
            aliases.setdefault(old.index, {"is_write_index": True})
        actions.append({"remove_index": {"index": old.index}})
    for alias, options in aliases.items():
        actions.append({"add": {"index": staged.index, "alias": alias, **options}})
    try:
        cluster.request("POST", "/_aliases", {"actions": actions})
    except ClusterError:
        # If only the answer was lost, it is the second try that failed.
        found = targets.find(cluster, name, aliases=False)
        if not found or found.members[-1].index != staged.index:
            raise


def clean_up(cluster: Cluster, old: IndexMetadata | None, abandoned: list[IndexMetadata]) -> None:
    """After a swap, delete the old index's vocabulary and the drafts that can no longer win."""
    for staged in abandoned:
        catalog.drop_index(cluster, staged)
    if old:
        time.sleep(GRACE)
        vocabularies.drop(cluster, old)
