"""What a name stands for: an index, an alias, a data stream, a list (`a,b`) or a pattern."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from anylipi.cluster import faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import check_search_name, is_pattern, path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import DOCUMENTS, VOCABULARY, IndexMetadata, merge_metadata, role_of

# `NAME` and this is the alias that marks an index as an unfinished rebuild of NAME.
STAGING_SUFFIX = f"-{ROOT}-draft"
_NAMED_IN_A_MESSAGE = 5


@dataclass(frozen=True)
class Member:
    """One real index. `alias` holds the filter, routing and so on by which a name reaches it."""

    index: str
    mappings: dict[str, Any]
    alias: dict[str, Any] = field(default_factory=dict)

    @property
    def is_ours(self) -> bool:
        """Whether anylipi made it for documents."""
        return role_of(self.mappings) == DOCUMENTS

    @property
    def is_partial(self) -> bool:
        """Whether the name is for only some of its documents, as a tenant's alias is."""
        return not self.alias.keys().isdisjoint(("filter", "index_routing", "search_routing"))

    @cached_property
    def metadata(self) -> IndexMetadata:
        """What it says of itself. Raises InputError if it is not ours, or is too new."""
        return IndexMetadata.from_mappings(self.index, self.mappings)


@dataclass(frozen=True)
class Target:
    """The indices under a name, in the order of their names but with the write index last.

    `skipped` are those that the name reaches too and that no request may count, such as a
    vocabulary that matches the pattern.
    """

    name: str
    members: tuple[Member, ...]
    skipped: tuple[str, ...] = ()

    @property
    def is_single(self) -> bool:
        """Whether the cluster takes the name where it needs that of one index."""
        return len(self.members) == 1 and not self.skipped and not is_pattern(self.name)

    @cached_property
    def metadata(self) -> IndexMetadata:
        """Our indices described as one. Raises InputError if there is none."""
        return merge_metadata([member.metadata for member in self.ours().members])

    def ours(self) -> "Target":
        """Return the target without the indices that anylipi did not make, if it made any."""
        others = [member.index for member in self.members if not member.is_ours]
        return self.without(others) if len(others) < len(self.members) else self

    def without(self, indices: Collection[str]) -> "Target":
        """Return the target with these indices skipped."""
        kept = tuple(member for member in self.members if member.index not in indices)
        gone = tuple(member.index for member in self.members if member.index in indices)
        return replace(self, members=kept, skipped=self.skipped + gone)

    def member(self, index: str) -> Member:
        """Return the member that a hit came from."""
        for member in self.members:
            if member.index == index:
                return member
        message = f"the indices of {self.name!r} changed during this write; run it again"
        raise ClusterError(message, 404, faults.NOT_FOUND)

    def write_member(self) -> Member:
        """Return the index that takes new documents."""
        last = self.members[-1]
        if len(self.members) > 1 and not last.alias.get("is_write_index"):
            raise InputError(
                f"{self.name!r} stands for {self.listed()}, and none is its write index; "
                "name one of them, or set is_write_index on one"
            )
        return last

    def whole_index(self, verb: str) -> Member:
        """Return the one index that the name wholly owns, or refuse to `verb` it."""
        if len(self.members) > 1:
            raise InputError(
                f"{self.name!r} stands for {self.listed()}; {verb} each by its own name"
            )
        (member,) = self.members
        if member.is_partial:
            raise InputError(
                f"{self.name!r} is an alias for only a part of {member.index!r}, so nothing was "
                f"changed; to {verb} the whole index, use its own name"
            )
        return member

    def scoped(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Return a search of the name, held to its members."""
        out: list[Any] = [{"terms": {"_index": self.skipped}}] if self.skipped else []
        if "*" in self.name:
            # By its alias, which the draft loses in the request that puts it to use.
            out.append({"wildcard": {"_index": f"*{STAGING_SUFFIX}"}})
        if not out:
            return dict(search)
        query = search.get("query", {"match_all": {}})
        return {**search, "query": {"bool": {"must": query, "must_not": out}}}

    def listed(self) -> str:
        """Name the members for a message."""
        names = [repr(member.index) for member in self.members]
        more = len(names) - _NAMED_IN_A_MESSAGE
        return ", ".join(names[:_NAMED_IN_A_MESSAGE]) + f" and {more:,} more" * (more > 0)


def find(cluster: Cluster, name: str, *, aliases: bool = True) -> Target | None:
    """Return what a name stands for, or None if there is no such index.

    Without `aliases`, the alias of a single index is not read, which only a write needs.
    """
    check_search_name(name)
    with roles.needing(roles.VIEW_METADATA, name):
        found = {} if aliases else _get(cluster, name, "_mapping")
        if aliases or len(found) > 1:
            try:
                # One request, so that no reindex can come between the mappings and the filter.
                found = _get(cluster, name)
            except ClusterError as error:
                if aliases or not faults.is_denied(error):
                    raise
    members, skipped = [], []
    for index, body in sorted(found.items()):
        mappings, its = body.get("mappings", {}), body.get("aliases", {})
        members.append(Member(index, mappings, its.get(name, {})))
        if role_of(mappings) == VOCABULARY:
            skipped.append(index)
        elif "*" in name and any(alias.endswith(STAGING_SUFFIX) for alias in its):
            members.pop()
    if not members:
        return None
    members.sort(key=lambda member: bool(member.alias.get("is_write_index")))
    target = Target(name, tuple(members))
    return target.without(skipped) if len(skipped) < len(members) else target


def existing(cluster: Cluster, name: str, *, aliases: bool = True) -> Target:
    """Return what a name stands for, which must be there."""
    if target := find(cluster, name, aliases=aliases):
        return target
    raise not_found(name)


def not_found(name: str) -> ClusterError:
    """Return the error for a name that stands for nothing."""
    message = f"there is no index {name!r}; `anylipi index` makes one"
    return ClusterError(message, 404, faults.NOT_FOUND)


def aliases_of(cluster: Cluster, name: str) -> dict[str, dict[str, Any]]:
    """Return the aliases of each index under a name.

    The alias API would leave out those on which the role has no privilege.
    """
    found = _get(cluster, name, filter_path="*.aliases")
    return {index: body["aliases"] for index, body in found.items()}


def _get(cluster: Cluster, name: str, *parts: str, **params: str) -> dict[str, Any]:
    try:
        return dict(cluster.request("GET", path(name, *parts), params=params) or {})
    except ClusterError as error:
        # Of a list, the cluster's own error says which index is missing.
        if error.kind != faults.NOT_FOUND or "," in name:
            raise
        return {}
