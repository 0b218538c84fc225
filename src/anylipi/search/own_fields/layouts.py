"""Groups the indices behind a name by the fields that a query must name in them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from anylipi.mappings.outdated import NOT_DERIVED
from anylipi.mappings.own_fields import OwnField
from anylipi.search.dsl import Clause
from anylipi.storage.targets import Member


class FieldLayout(NamedTuple):
    """The documents that pass `filters` are searched through `fields`, or if None as derived."""

    filters: list[Clause]
    fields: Mapping[str, OwnField] | None


def layouts_of(members: Sequence[Member], has_underived: bool) -> list[FieldLayout]:
    """Return the layouts, or none if all documents have derived fields.

    `has_underived` says that our own indices have documents without them.
    """
    ours = [member for member in members if member.is_ours]
    if not has_underived and len(ours) == len(members):
        return []
    groups = _groups([member for member in members if member.attached])
    layouts = [FieldLayout([_among(group)], _fields(group)) for group in groups]
    if layouts:
        # An index that a rollover has just made is likeliest to be mapped as the newest one is.
        others = [*ours, *(member for group in groups[1:] for member in group)]
        rest = [{"bool": {"must_not": _among(others)}}] if others else []
        layouts[0] = layouts[0]._replace(filters=rest)
    if ours:
        layouts.append(FieldLayout([_among(ours)] if groups else [], None))
    for group in _groups(ours) if has_underived else ():
        layouts.append(FieldLayout([_among(group), NOT_DERIVED], _fields(group)))
    return layouts


def _groups(members: Sequence[Member]) -> list[list[Member]]:
    """Group the indices that agree on each field that they both map, newest first."""
    groups: list[tuple[list[Member], dict[str, OwnField | None]]] = []
    for member in reversed(members):
        own = {source: member.own_fields.get(source) for source in member.text.ways}
        for group, known in groups:
            if all(known.get(source, each) == each for source, each in own.items()):
                group.append(member)
                known |= own
                break
        else:
            groups.append(([member], own))
    return [group for group, _ in groups]


def _fields(group: Sequence[Member]) -> dict[str, OwnField]:
    return {source: own for member in group for source, own in member.own_fields.items()}


def _among(members: Sequence[Member]) -> Clause:
    return {"terms": {"_index": [member.index for member in members]}}
