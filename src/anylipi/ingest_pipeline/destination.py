"""Represents the index that a write goes to, and checks, writes to and refreshes it."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any

from anylipi.cluster import BulkFailure, Cluster, codec, faults, path, roles
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.fields import ROOT
from anylipi.mappings.inherited import is_backing_index
from anylipi.mappings.metadata import DOCUMENTS, IndexMetadata, not_ours, role_of
from anylipi.storage.targets import IDENTITY, Member, Target, identity_of

_log = logging.getLogger(__name__)

# A sequence number that no document has. A write with this condition tests privileges and changes
# nothing.
_NEVER = {"if_seq_no": 2**62, "if_primary_term": 1}
_NO_REFRESH = "refresh policy"


class Refresh(Enum):
    """How a write is made searchable."""

    # One refresh request at the end.
    AFTERWARDS = auto()
    # `refresh=true` on each bulk request. It needs only `write`, but makes more segments.
    EACH_BULK = auto()
    # Amazon's serverless service refreshes only on its own schedule.
    NEVER = auto()


@dataclass(frozen=True)
class Destination:
    """One index to write to: the `member` of the `target` that the user named.

    `request_name` is the name that requests use. It is the concrete index name if the role allows
    that, and otherwise the alias. The concrete name is safer, since a rollover or a reindex could
    move the alias in the middle of a write.
    """

    cluster: Cluster
    target: Target
    member: Member
    request_name: str
    refreshing: Refresh = Refresh.AFTERWARDS
    # An attached index stores no id field, so each write may name one.
    id_field: str | None = None
    # Whether this write has created the index.
    is_new: bool = False

    @classmethod
    def of(cls, cluster: Cluster, target: Target, member: Member) -> "Destination":
        """Return the destination for one member of a target. It must be ours, or attached."""
        if not member.is_searched:
            raise not_ours(member.index)
        if member.attached and is_backing_index(member.mappings):
            raise InputError(f"{target.name!r} is a data stream, which only its own writers add to")
        found = cls(
            cluster, target, member, member.index if member.attached else member.metadata.index
        )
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
        """The index metadata."""
        metadata = self.member.metadata
        return replace(metadata, id_field=self.id_field) if self.id_field else metadata

    @property
    def routing(self) -> str | None:
        """The routing that the alias applies to every write, if any."""
        return self.member.alias.get("index_routing")

    def check_privilege(self) -> None:
        """Raise unless the role may write documents. Call it before writing to the vocabulary."""
        self.confirm()
        never = [action("index", self.request_name, roles.unused_id(), _NEVER) + b"{}\n"]
        for failure in self.bulk(never):
            if failure.status == 403:
                raise bulk_error(self.request_name, failure)

    def refreshed(self) -> "Destination":
        """Refresh the index, and return a copy set to the refresh method that works here."""
        try:
            self.refresh([self.metadata.vocabulary, self.request_name])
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
        """Send bulk actions for the index or its vocabulary, and return those that failed."""
        with roles.needing(roles.WRITE, self.request_name):
            return self.cluster.bulk(actions, refresh=self.refreshing is Refresh.EACH_BULK)

    def finish(self) -> None:
        """Make the writes searchable, and check that the index was not replaced meanwhile."""
        self.refresh([self.metadata.vocabulary, self.request_name])
        self.confirm(writable=False)

    def confirm(self, *, writable: bool = True) -> None:
        """Raise ClusterError if the index was deleted or replaced.

        With `writable`, also raise if it is blocked for writes, or if the alias in use has rolled
        over. Without this check, a write to a deleted index would auto-create one without our
        mappings.
        """
        name = self.member.index
        settings = [f"*.settings.index.{each}" for each in ("blocks.write", *IDENTITY)]
        parts = [f"*.mappings._meta.{ROOT}.role", "*.aliases.*.is_write_index"]
        params = {"filter_path": [*parts, *settings]}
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
        is_same = self.member.identity in ((), identity_of(found))
        is_ours = role_of(found.get("mappings", {})) == DOCUMENTS or bool(self.member.attached)
        if not (is_same and is_ours) or (writable and has_rolled_over):
            message = f"the index {name!r} was rebuilt or deleted during this write; run it again"
            raise ClusterError(message, 404, faults.NOT_FOUND)
        if writable and found.get("settings", {}).get("index", {}).get("blocks") == {
            "write": "true"
        }:
            raise _blocked(name)

    def refresh(self, names: Sequence[str]) -> None:
        """Refresh these indices in one request, unless bulk requests do that or nothing can."""
        if self.refreshing is Refresh.AFTERWARDS:
            route = path(",".join(names), "_refresh")
            try:
                self.cluster.request("POST", route)
            except ClusterError as error:
                if error.kind != faults.NOT_FOUND:
                    raise
                # `ignore_unavailable` would also skip an index that the role may not refresh.
                for name in names if len(names) > 1 else ():
                    self.refresh([name])


def action(verb: str, index: str, name: str, options: Mapping[str, Any]) -> bytes:
    """Return the first line of a bulk action on the document whose id is `name`."""
    return codec.encode({verb: {"_index": index, "_id": name, **options}}) + b"\n"


def bulk_error(index: str, failure: BulkFailure) -> ClusterError:
    """Build the error for a failed bulk action."""
    error = ClusterError(
        f"could not write to {index!r}: {failure.reason}", failure.status, failure.kind
    )
    if (failure.status, failure.kind) == (403, faults.BLOCKED):
        return _blocked(index)
    return (
        roles.privilege_error(roles.WRITE, index, failure.reason)
        if faults.is_denied(error)
        else error
    )


@cache
def _warn_of_delay(name: str) -> None:
    _log.warning(
        "This cluster refreshes on its own schedule, so writes to %r become searchable later.", name
    )


def _blocked(index: str) -> ClusterError:
    message = (
        f"the index {index!r} is blocked for writes. A reindex refuses writes during its last "
        "step, so try again after it. If one was killed there, run it again."
    )
    return ClusterError(message, 403, faults.BLOCKED)
