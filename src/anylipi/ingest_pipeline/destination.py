"""Where a write goes: one of our indices, as a name and the user's role reach it."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any

from anylipi.cluster import BulkFailure, Cluster, codec, faults, path, roles
from anylipi.errors import ClusterError
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import DOCUMENTS, IndexMetadata, role_of
from anylipi.storage.targets import Member, Target

_log = logging.getLogger(__name__)

# A sequence number that no document has, so that a write which expects it never happens.
_NEVER = {"if_seq_no": 2**62, "if_primary_term": 1}
_NO_REFRESH = "refresh policy"


class Refresh(Enum):
    """How a write is made searchable."""

    AFTERWARDS = auto()
    # Takes no privilege but `write`, and makes more segments.
    EACH_BULK = auto()
    # Amazon's serverless service refreshes only by itself.
    NEVER = auto()


@dataclass(frozen=True)
class Destination:
    """`address` is what requests call the index: its own name if the role allows that.

    Through an alias, a rollover or a reindex could send the rest of a write to another index.
    """

    cluster: Cluster
    target: Target
    member: Member
    request_name: str
    refreshing: Refresh = Refresh.AFTERWARDS

    @classmethod
    def of(cls, cluster: Cluster, target: Target, member: Member) -> "Destination":
        """Return the way to one of a target's members, which must be ours."""
        found = cls(cluster, target, member, member.metadata.index)
        try:
            if target.name != member.index:
                found.confirm(writable=False)
        except ClusterError as error:
            if not faults.is_denied(error):
                raise
            return replace(found, request_name=target.name)
        return found

    @property
    def metadata(self) -> IndexMetadata:
        """What the index says of itself."""
        return self.member.metadata

    @property
    def routing(self) -> str | None:
        """The routing that the alias gives to every write."""
        return self.member.alias.get("index_routing")

    def check_privilege(self) -> None:
        """Make sure that the role may write documents, before any of their words is written."""
        self.confirm()
        never = [action("index", self.request_name, roles.unused_id(), _NEVER) + b"{}\n"]
        for failure in self.bulk(never):
            if failure.status == 403:
                raise bulk_error(self.request_name, failure)

    def refreshed(self) -> "Destination":
        """Refresh, so that searches see earlier writes, and note how this role can do that."""
        try:
            self._refresh()
        except ClusterError as error:
            if not (faults.is_denied(error) or faults.is_unsupported(error)):
                raise
        else:
            return self
        never = action("delete", self.request_name, roles.unused_id(), _NEVER)
        try:
            reasons = [failure.reason for failure in self.cluster.bulk([never], refresh=True)]
        except ClusterError as error:
            if error.status not in (400, 403):
                raise
            reasons = [str(error)] if error.status == 403 else [_NO_REFRESH]
        if not any(_NO_REFRESH in reason for reason in reasons):
            return replace(self, refreshing=Refresh.EACH_BULK)
        _warn_of_delay(self.target.name)
        return replace(self, refreshing=Refresh.NEVER)

    def bulk(self, actions: list[bytes]) -> list[BulkFailure]:
        """Carry out actions on the index or its vocabulary, and return those that failed."""
        with roles.needing(roles.WRITE, self.request_name):
            return self.cluster.bulk(actions, refresh=self.refreshing is Refresh.EACH_BULK)

    def finish(self) -> None:
        """Make what was written searchable, and make sure that it went to the index in use."""
        if self.refreshing is Refresh.AFTERWARDS:
            self._refresh()
        self.confirm(writable=False)

    def confirm(self, *, writable: bool = True) -> None:
        """Raise ClusterError if the index is gone or, with `writable`, may be about to go.

        A write to the name of a deleted index would make a bare new one.
        """
        name = self.member.index
        parts = f"*.mappings._meta.{ROOT}.role,*.settings.index.blocks.write"
        params = {"filter_path": f"{parts},*.aliases.*.is_write_index"}
        try:
            answer = self.cluster.request("GET", path(self.request_name), params=params)
        except ClusterError as error:
            if error.kind != faults.NOT_FOUND:
                raise
            answer = None
        found = (answer or {}).get(name, {})
        has_rolled_over = found.get("aliases", {}).get(self.request_name) == {
            "is_write_index": False
        }
        if role_of(found.get("mappings", {})) != DOCUMENTS or (writable and has_rolled_over):
            message = f"the index {name!r} was rebuilt or deleted during this write; run it again"
            raise ClusterError(message, 404, faults.NOT_FOUND)
        if writable and found.get("settings") == {"index": {"blocks": {"write": "true"}}}:
            raise _blocked(name)

    def _refresh(self) -> None:
        # Words first, so that no search finds a document whose words the vocabulary lacks.
        for name in (self.metadata.vocabulary, self.request_name):
            try:
                self.cluster.request("POST", path(name, "_refresh"))
            except ClusterError as error:
                if error.kind != faults.NOT_FOUND:
                    raise


def action(verb: str, index: str, name: str, options: Mapping[str, Any]) -> bytes:
    """Return the first line of a bulk action."""
    return codec.encode({verb: {"_index": index, "_id": name, **options}}) + b"\n"


def bulk_error(index: str, failure: BulkFailure) -> ClusterError:
    """Return the error for an action that the cluster would not carry out."""
    error = ClusterError(
        f"could not write to {index!r}: {failure.reason}", failure.status, failure.kind
    )
    if (failure.status, failure.kind) == (403, faults.BLOCKED):
        return _blocked(index)
    return roles.lacking(roles.WRITE, index, failure.reason) if faults.is_denied(error) else error


@cache
def _warn_of_delay(name: str) -> None:
    _log.warning("This cluster refreshes only by itself, so writes to %r are found later.", name)


def _blocked(index: str) -> ClusterError:
    message = (
        f"the index {index!r} is blocked for writes. A reindex refuses writes during its last "
        "step, so try again after it. If one was killed there, run it again."
    )
    return ClusterError(message, 403, faults.BLOCKED)
