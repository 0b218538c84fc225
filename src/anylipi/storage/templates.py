"""Creates indices, and undoes the unwanted effects of the user's index templates on them.

A template for `NAME*` also matches `NAME-vocabulary` and staging indices, and reading templates
needs a cluster privilege. So an index is created first and corrected afterwards.
"""

import logging
import re
from collections.abc import Mapping
from typing import Any

from anylipi.cluster import faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import path
from anylipi.errors import ClusterError
from anylipi.mappings.documents import with_derived_first
from anylipi.storage import targets

_log = logging.getLogger(__name__)

_EXISTS = "resource_already_exists_exception"
_TWO_WRITE_INDICES = re.compile(r"alias \[(.+?)\] has more than one write index")


def create_index(cluster: Cluster, name: str, body: Mapping[str, Any]) -> bool:
    """Create an index and return True, or return False if it already exists."""
    try:
        with roles.needing(roles.CREATE, name):
            cluster.request("PUT", path(name), body)
    except ClusterError as error:
        if error.kind != _EXISTS:
            raise
        return False
    return True


def create_unaliased(cluster: Cluster, name: str, body: Mapping[str, Any]) -> dict[str, Any]:
    """Create an index, remove the aliases that templates gave it, and return those aliases."""
    not_written: dict[str, Any] = {}
    while True:
        try:
            create_index(cluster, name, {**body, "aliases": not_written} if not_written else body)
        except ClusterError as error:
            found = _TWO_WRITE_INDICES.search(str(error))
            if not found or found[1] in not_written:
                raise
            # An alias in the request replaces a template's alias of the same name.
            not_written[found[1]] = {"is_write_index": False}
        else:
            aliases = _remove_aliases(cluster, name)
            # Leave out the aliases that we replaced: their other options, such as a filter, are
            # unknown.
            return {
                alias: options for alias, options in aliases.items() if alias not in not_written
            }


def _remove_aliases(cluster: Cluster, index: str) -> dict[str, Any]:
    aliases = targets.aliases_of(cluster, index).get(index, {})
    if aliases:
        actions = [{"remove": {"index": index, "alias": alias}} for alias in aliases]
        try:
            with roles.needing(roles.MANAGE, index):
                cluster.request("POST", "/_aliases", {"actions": actions})
        except ClusterError as error:
            if faults.is_denied(error):
                _log.warning("A template gave %r an alias that must be removed: %s", index, error)
            elif error.status != 404:  # Another writer, making the same index, was quicker.
                raise
    return aliases


def put_derived_first(cluster: Cluster, index: str, mappings: Mapping[str, Any]) -> None:
    """Move our dynamic templates ahead of the user's, so that ours map the derived fields."""
    if templates := with_derived_first(mappings):
        with roles.needing(roles.MANAGE, index):
            cluster.request("PUT", path(index, "_mapping"), {"dynamic_templates": templates})
