"""Resolves an index name, alias, data stream, list (`a,b`) or pattern to concrete indices."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from anylipi.cluster import faults, roles
from anylipi.cluster.adapter import Cluster
from anylipi.cluster.names import check_search_name, is_pattern, path
from anylipi.errors import ClusterError, InputError
from anylipi.mappings.attachment import Attached
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import (
    DOCUMENTS,
    VOCABULARY,
    IndexMetadata,
    merge_metadata,
    not_ours,
    role_of,
)
from anylipi.mappings.own_fields import MappedText, OwnField
from anylipi.mappings.searched import source_fields
from anylipi.messages import short_list

# A staging index for NAME has the alias NAME + STAGING_SUFFIX. Clusters store the suffix, so it
# must not change.
STAGING_SUFFIX = f"-{ROOT}-draft"
IDENTITY = ("uuid", "creation_date")


@dataclass(frozen=True)
class Member:
    """One concrete index. `alias` has the options of the alias that led to it, such as a filter.

    `identity` tells it from another index of the same name. It and `settings` are empty if they
    were not read. `is_inferred` says that the mappings come from field capabilities. `attached` is
    set by `attachments.resolved`.
    """

    index: str
    mappings: dict[str, Any]
    alias: dict[str, Any] = field(default_factory=dict)
    identity: tuple[str, ...] = ()
    settings: Mapping[str, Any] = field(default_factory=dict, compare=False)
    is_inferred: bool = False
    attached: Attached | None = None

    @property
    def is_ours(self) -> bool:
        """Whether this is a document index that anylipi created."""
        return role_of(self.mappings) == DOCUMENTS

    @property
    def is_foreign(self) -> bool:
        """Whether this is an index that others write, which can be attached."""
        return role_of(self.mappings) not in (DOCUMENTS, VOCABULARY)

    @property
    def is_searched(self) -> bool:
        """Whether this is our own index or an attached one."""
        return self.is_ours or self.attached is not None

    @property
    def is_partial(self) -> bool:
        """Whether the alias has a filter or routing, and so covers only some of the documents."""
        return not self.alias.keys().isdisjoint(("filter", "index_routing", "search_routing"))

    @cached_property
    def metadata(self) -> IndexMetadata:
        """The index metadata. Raises InputError if the index is not searched or is too new."""
        if self.attached:
            return self.attached.metadata(tuple(self.own_fields))
        return IndexMetadata.from_mappings(self.index, self.mappings)

    @cached_property
    def text(self) -> MappedText:
        """The text fields that the user's part of the mappings has."""
        return MappedText(self.mappings)

    @cached_property
    def own_fields(self) -> dict[str, OwnField]:
        """The field through which each source field is searched, if it has no derived fields."""
        if self.attached:
            return self.attached.fields_in(self.text, self.is_inferred)
        chosen = self.text.chosen(self.metadata.fields)
        return {source: ways[0] for source, ways in chosen.items() if ways}


@dataclass(frozen=True)
class Target:
    """The indices that a name resolves to, sorted by name but with the write index last.

    `skipped` lists indices that the name also matches but that requests must exclude, such as a
    vocabulary that matches the pattern.
    """

    name: str
    members: tuple[Member, ...]
    skipped: tuple[str, ...] = ()

    @property
    def is_single(self) -> bool:
        """Whether the name means exactly one index, as single-index APIs such as get require."""
        return len(self.members) == 1 and not self.skipped and not is_pattern(self.name)

    @cached_property
    def metadata(self) -> IndexMetadata:
        """The merged metadata of the searched indices. Raises InputError if there are none."""
        if not any(member.is_searched for member in self.members):
            raise not_ours(self.name)
        return merge_metadata([member.metadata for member in self.searched().members])

    def searched(self) -> "Target":
        """Return the target with only the searched indices, or unchanged if it has none."""
        others = [member.index for member in self.members if not member.is_searched]
        return self.without(others) if len(others) < len(self.members) else self

    def without(self, indices: Collection[str]) -> "Target":
        """Return the target with these indices skipped."""
        kept = tuple(member for member in self.members if member.index not in indices)
        gone = tuple(member.index for member in self.members if member.index in indices)
        return replace(self, members=kept, skipped=self.skipped + gone)

    def member(self, index: str) -> Member:
        """Return the member with this concrete name. Raise ClusterError if there is none."""
        for member in self.members:
            if member.index == index:
                return member
        message = f"the indices of {self.name!r} changed during this write; run it again"
        raise ClusterError(message, 404, faults.NOT_FOUND)

    def sources_of(self, name: str) -> list[str]:
        """Return the fields of `_source` that feed a field, by `copy_to` or as a multi-field."""
        return list({f: None for each in self.members for f in source_fields(each.mappings, name)})

    def write_member(self) -> Member:
        """Return the write index. Raise InputError if there are several indices and none is it."""
        last = self.members[-1]
        if len(self.members) > 1 and not last.alias.get("is_write_index"):
            raise InputError(
                f"{self.name!r} resolves to {self.listed()}, and none is its write index; "
                "name one of them, or set is_write_index on one"
            )
        return last

    def whole_index(self, verb: str) -> Member:
        """Return the only index, or raise InputError if the name covers several or part of one.

        `verb` names the refused operation in the message.
        """
        if len(self.members) > 1:
            raise InputError(
                f"{self.name!r} resolves to {self.listed()}; {verb} each by its own name"
            )
        (member,) = self.members
        if member.is_partial:
            raise InputError(
                f"{self.name!r} is an alias for only a part of {member.index!r}, so nothing was "
                f"changed; to {verb} the whole index, use its own name"
            )
        return member

    def scoped(self, search: Mapping[str, Any]) -> dict[str, Any]:
        """Return the search body with skipped indices and staging indices excluded."""
        out: list[Any] = [{"terms": {"_index": self.skipped}}] if self.skipped else []
        if "*" in self.name:
            # Match a staging index by its alias, which it loses in the request that makes it live.
            out.append({"wildcard": {"_index": f"*{STAGING_SUFFIX}"}})
        if not out:
            return dict(search)
        query = search.get("query", {"match_all": {}})
        return {**search, "query": {"bool": {"must": query, "must_not": out}}}

    def listed(self) -> str:
        """Return the members' names for an error message."""
        return short_list([repr(member.index) for member in self.members])


def find(cluster: Cluster, name: str, *, aliases: bool = True) -> Target | None:
    """Resolve a name to its indices, or return None if there are none.

    With `aliases=False`, the alias options of a single index are not read. Only writes need them.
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
        settings = body.get("settings", {}).get("index", {})
        members.append(Member(index, mappings, its.get(name, {}), identity_of(body), settings))
        if role_of(mappings) == VOCABULARY:
            skipped.append(index)
        elif "*" in name and any(alias.endswith(STAGING_SUFFIX) for alias in its):
            members.pop()
    if not members:
        return None
    members.sort(key=lambda member: bool(member.alias.get("is_write_index")))
    target = Target(name, tuple(members))
    return target.without(skipped) if len(skipped) < len(members) else target


def identity_of(body: Mapping[str, Any]) -> tuple[str, ...]:
    """Return the `IDENTITY` settings in a get-index response. A serverless cluster hides some."""
    settings = body.get("settings", {}).get("index", {})
    return tuple(settings[key] for key in IDENTITY if key in settings)


def existing(cluster: Cluster, name: str, *, aliases: bool = True) -> Target:
    """Resolve a name to its indices, or raise ClusterError if there are none."""
    if target := find(cluster, name, aliases=aliases):
        return target
    raise not_found(name)


def not_found(name: str) -> ClusterError:
    """Build the error for a name that matches no index."""
    message = f"there is no index {name!r}; `anylipi index` makes one"
    return ClusterError(message, 404, faults.NOT_FOUND)


def aliases_of(cluster: Cluster, name: str) -> dict[str, dict[str, Any]]:
    """Return the aliases of each index that a name resolves to.

    This uses the get-index API, since the alias API omits aliases on which the role has no
    privilege.
    """
    found = _get(cluster, name, filter_path="*.aliases")
    return {index: body["aliases"] for index, body in found.items()}


def _get(cluster: Cluster, name: str, *parts: str, **params: str) -> dict[str, Any]:
    try:
        return dict(cluster.request("GET", path(name, *parts), params=params) or {})
    except ClusterError as error:
        # For a list, keep the cluster's error, which says which index is missing.
        if error.kind != faults.NOT_FOUND or "," in name:
            raise
        return {}
