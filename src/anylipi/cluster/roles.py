"""Names the privilege that a role lacks, and detects document- and field-level security."""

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

# Privileges, by their Elasticsearch names. OpenSearch's own error names the denied action, so our
# messages quote it too.
VIEW_METADATA, READ, WRITE = "view_index_metadata", "read", "write"
CREATE, MANAGE, DELETE = "create_index", "manage", "delete_index"
# Phrases with which Elasticsearch and OpenSearch's security plugin refuse an update to a role that
# has document- or field-level security.
_RESTRICTED = ("field or document level security", "FLS or DLS")
_NO_SHARD = "unavailable_shards_exception"
_READS = re.compile("(all|read)$|indices:data/read")


class Hidden(StrEnum):
    """What a role can hide. Each value is the key that does so in an Elasticsearch role."""

    DOCUMENTS = "query"
    FIELDS = "field_security"


def privilege_error(privilege: str, index: str, cause: str) -> ClusterError:
    """Build the error for a privilege that the role lacks on an index."""
    message = f"this needs the privilege `{privilege}` on {index!r}. {cause}"
    return ClusterError(message, 403, "security_exception")


@contextmanager
def needing(privilege: str, index: str) -> Iterator[None]:
    """Add the name of the missing privilege to the error if a request in the block is denied."""
    try:
        yield
    except ClusterError as error:
        if faults.is_denied(error):
            raise privilege_error(privilege, index, str(error)) from None
        raise


def unused_id() -> str:
    """Return an id that no document has, for a write that only probes the role's privileges."""
    return f"anylipi-{secrets.token_hex(16)}"


def hidden_from_writer(cluster: Cluster, request_name: str, names: Collection[str]) -> set[Hidden]:
    """Return what the role hides of an index: documents, fields, both or neither.

    `request_name` is the name to probe, and `names` are other names of the same index. Both servers
    refuse any update from a role that hides something. Only Elasticsearch reports what is hidden,
    so on other servers a refusal counts as both.
    """
    grants = _grants(cluster, [request_name, *names])
    if faults.Backoff(cluster.retry_timeout).retry(lambda: _refuses_updates(cluster, request_name)):
        return {kind for kind in Hidden if any(_hides(g, kind) for g in grants)} or set(Hidden)
    return _hidden_from_reads(grants)


def hidden_from_reader(cluster: Cluster, names: Collection[str]) -> set[Hidden]:
    """Return what the role hides of the index with these names. Only Elasticsearch reports it."""
    return _hidden_from_reads(_grants(cluster, names))


def _refuses_updates(cluster: Cluster, request_name: str) -> bool:
    url = path(request_name, "_update", unused_id())
    try:
        cluster.request("POST", url, {"doc": {}}, {"timeout": "1ms"}, retry=False)
    except ClusterError as error:
        # An unavailable shard is no error here: the server checks the role first, and a broken
        # index must still be deletable.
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
    """Return what every read grant hides. Grants add up, so one open grant shows everything."""
    reads = [grant for grant in grants if any(map(_READS.match, grant["privileges"]))]
    return {kind for kind in Hidden if reads and all(_hides(grant, kind) for grant in reads)}


def _covers(grant: dict[str, Any], names: Collection[str]) -> bool:
    # We cannot evaluate a Lucene regular expression. To be safe, assume that it covers the index if
    # the grant hides something, and that it does not otherwise.
    is_limited = any(_hides(grant, kind) for kind in Hidden)
    return any(
        is_limited if pattern.startswith("/") else fnmatchcase(name, pattern)
        for name in names
        for pattern in grant["names"]
    )


def _hides(grant: dict[str, Any], kind: Hidden) -> bool:
    # Elasticsearch also lists a rule that grants all fields, which hides nothing.
    return any(
        not (kind is Hidden.FIELDS and "*" in rule.get("grant", ()) and not rule.get("except"))
        for rule in grant.get(kind, ())
    )
