"""What the user's role lacks or hides."""

import re
import secrets
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from enum import StrEnum
from fnmatch import fnmatchcase
from typing import Any

from anylipi.cluster import faults
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import path
from anylipi.errors import ClusterError

# Elasticsearch's names. OpenSearch's own error names the action, and is quoted after them.
VIEW_METADATA, READ, WRITE = "view_index_metadata", "read", "write"
CREATE, MANAGE, DELETE = "create_index", "manage", "delete_index"
# How Elasticsearch, and OpenSearch's security plugin, refuse an update to a restricted role.
_RESTRICTED = ("field or document level security", "FLS or DLS")
_NO_SHARD = "unavailable_shards_exception"
_READS = re.compile("(all|read)$|indices:data/read")


class Hidden(StrEnum):
    """What a role can hide, by the key that does so in Elasticsearch."""

    DOCUMENTS = "query"
    FIELDS = "field_security"


def lacking(privilege: str, index: str, cause: str) -> ClusterError:
    """Return the error for a privilege that the role lacks."""
    message = f"this needs the privilege `{privilege}` on {index!r}. {cause}"
    return ClusterError(message, 403, "security_exception")


@contextmanager
def needing(privilege: str, index: str) -> Iterator[None]:
    """Name the privilege if the cluster denies a request."""
    try:
        yield
    except ClusterError as error:
        if faults.is_denied(error):
            raise lacking(privilege, index, str(error)) from None
        raise


def unused_id() -> str:
    """Return an id that no document has, for a write that only asks what is allowed."""
    return f"anylipi-{secrets.token_hex(16)}"


def hidden_from_writer(cluster: Cluster, request_name: str, names: Collection[str]) -> set[Hidden]:
    """Return what the role hides of an index that it reaches as `address`, and by other `names`.

    Both servers refuse any update under a grant that hides something. Only Elasticsearch says
    what that is, so elsewhere it counts as both.
    """
    grants = _grants(cluster, [request_name, *names])
    if faults.Backoff(cluster.retry_timeout).retry(lambda: _refuses_updates(cluster, request_name)):
        return {kind for kind in Hidden if any(_hides(g, kind) for g in grants)} or set(Hidden)
    return _hidden_from_reads(grants)


def hidden_from_reader(cluster: Cluster, names: Collection[str]) -> set[Hidden]:
    """Return what Elasticsearch says that the role hides of an index with these names."""
    return _hidden_from_reads(_grants(cluster, names))


def _refuses_updates(cluster: Cluster, request_name: str) -> bool:
    place = path(request_name, "_update", unused_id())
    try:
        cluster.request("POST", place, {"doc": {}}, {"timeout": "1ms"}, retry=False)
    except ClusterError as error:
        # The role is checked before the shard is sought, and a broken index must be deletable.
        if error.kind != _NO_SHARD and (error.status is None or faults.is_retryable(error)):
            raise
        return any(sign in str(error) for sign in _RESTRICTED)
    return False


def _grants(cluster: Cluster, names: Collection[str]) -> list[dict[str, Any]]:
    try:
        granted = cluster.request("GET", "/_security/user/_privileges")["indices"]
    except ClusterError as error:
        if error.status is None or faults.is_retryable(error):
            raise
        return []
    return [grant for grant in granted if _covers(grant, names)]


def _hidden_from_reads(grants: list[dict[str, Any]]) -> set[Hidden]:
    """Grants add up, so one that hides nothing shows everything."""
    reads = [grant for grant in grants if any(map(_READS.match, grant["privileges"]))]
    return {kind for kind in Hidden if reads and all(_hides(grant, kind) for grant in reads)}


def _covers(grant: dict[str, Any], names: Collection[str]) -> bool:
    # A regular expression is in Lucene's syntax, so it is taken to cover whatever it may hide.
    is_limited = any(_hides(grant, kind) for kind in Hidden)
    return any(
        is_limited if pattern.startswith("/") else fnmatchcase(name, pattern)
        for name in names
        for pattern in grant["names"]
    )


def _hides(grant: dict[str, Any], kind: Hidden) -> bool:
    # Elasticsearch lists a grant of all fields like any other.
    return any(
        not (kind is Hidden.FIELDS and "*" in rule.get("grant", ()) and not rule.get("except"))
        for rule in grant.get(kind, ())
    )
