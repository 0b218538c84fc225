"""Finds which fields of an index the user's security role can read."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import ANY
from anylipi.errors import InputError
from anylipi.mappings.documents import mismapped_warning
from anylipi.mappings.fields import ROOT, Derived, leaves, mapped_name
from anylipi.mappings.metadata import FORMAT, IndexMetadata, has_first_characters
from anylipi.mappings.properties import is_object, mapped_fields
from anylipi.messages import MANY, short_list
from anylipi.storage import attachments
from anylipi.storage.field_caps import find_readable
from anylipi.storage.targets import Member, Target


@dataclass(frozen=True)
class IndexView:
    """An index, alias or pattern as the current user can search it.

    - `target`: the concrete indices that anylipi has written to or attached.
    - `metadata`: their merged metadata, without the fields that the role hides.
    - `unmapped`: searched fields that are missing from the mappings, but proved to be readable.
    - `warnings`: messages for the user about what cannot be searched.
    """

    target: Target
    metadata: IndexMetadata
    unmapped: frozenset[str] = frozenset()
    warnings: tuple[str, ...] = ()

    @property
    def vocabularies(self) -> list[str]:
        """The names of its indices' vocabularies."""
        return list({each.metadata.vocabulary: None for each in self.target.members})

    def searched_among(self, names: Sequence[str]) -> list[str]:
        """Resolve field and object names to searched fields. Raise `InputError` for any other."""
        metadata, found = self.metadata, list[str]()
        for name in map(mapped_name, names):
            starts = tuple(f"{each}." for each in self.target.sources_of(name))
            inside = [f for f in metadata.searched if f"{f}.".startswith(starts)]
            # A field that was declared at index creation is valid even if no document has it yet.
            is_hidden = name in self.target.metadata.searched
            if not inside and (is_hidden or name not in (metadata.fields or ())):
                raise self._not_searched(name)
            found += inside or [name]
        return list(dict.fromkeys(found))

    def _not_searched(self, name: str) -> InputError:
        known, last = short_list(self.metadata.searched, MANY) or "none", self.target.members[-1]
        obstacles = last.attached.obstacles_in(last.text, (name,)) if last.attached else {}
        cause = f", since {obstacles[name]}" if name in obstacles else ""
        return InputError(f"{name!r} is not a searched field{cause}; those are {known}")

    @property
    def is_current(self) -> bool:
        """Whether all of its indices are anylipi's own, and of the newest format."""
        return all(x.is_ours and x.metadata.format == FORMAT for x in self.target.members)

    @property
    def is_attached(self) -> bool:
        """Whether any of its indices is attached."""
        return any(member.attached for member in self.target.members)

    @property
    def has_first_characters(self) -> bool:
        """Whether all of its indices can be searched by the first characters of words."""
        members = self.target.members
        return all(each.is_ours and has_first_characters(each.metadata.format) for each in members)


def read_view(cluster: Cluster, name: str, readable: Collection[str] = ()) -> IndexView:
    """Read the view of an index, alias or pattern. Fields in `readable` are not probed again."""
    whole = attachments.resolved(cluster, find_readable(cluster, name))
    target = whole.searched()
    metadata = target.metadata
    unmapped = [
        (member, field)
        for member in target.members
        for field in _unmapped(member, member.metadata.searched)
    ]
    hidden = _hidden(cluster, target, [each for each in unmapped if each[1] not in readable])
    return IndexView(
        target,
        replace(metadata, searched=tuple(f for f in metadata.searched if f not in hidden)),
        frozenset(field for _, field in unmapped if field not in hidden),
        tuple(_warnings(whole, [field for field, leaks in hidden.items() if leaks])),
    )


def _unmapped(member: Member, fields: Iterable[str]) -> list[str]:
    """Return the fields that have no mapping: hidden by a role, or just under `dynamic: false`."""
    # A hidden field appears as an object if its `.keyword` is not hidden too.
    mapped = {path for path, found in mapped_fields(member.mappings) if not is_object(found)}
    return [field for field in fields if field not in mapped]


def _hidden(cluster: Cluster, target: Target, tried: list[tuple[Member, str]]) -> dict[str, bool]:
    """Probe unmapped fields, and return those that no document's `_source` shows.

    A field's value is True if its derived words are still readable, which is a leak.
    """
    searches = [
        probe(member, {"exists": {"field": Derived.WORD.of(field)}}, size=1, _source=[field])
        for member, field in tried
    ]
    hidden: dict[str, bool] = {}
    responses = cluster.msearch([(target.name, search) for search in searches])
    for (_, field), response in zip(tried, responses, strict=True):
        hits = response["hits"]["hits"]
        if not any(list(leaves(hit.get("_source", {}))) for hit in hits):
            hidden[field] = hidden.get(field, False) or bool(hits)
    return hidden


def probe(member: Member, query: dict[str, Any], **options: Any) -> dict[str, Any]:
    """Return a search of one member's documents, to send to a name that covers it."""
    filters = [{"term": {"_index": member.index}}, query]
    return {"query": {"bool": {"filter": filters}}, **ANY, **options}


def _warnings(target: Target, hidden: list[str]) -> Iterator[str]:
    for member in target.members:
        if not member.is_searched:
            yield f"{member.index!r} is not searched, since anylipi neither made nor attached it."
        elif member.is_ours and (warning := mismapped_warning(member.index, member.mappings)):
            yield warning
        elif not member.metadata.model:
            yield (
                f"{member.index!r} is searched without its own weights, known pairs and model. "
                f"They need the privilege `view_index_metadata` on {target.name!r}."
            )
    for field in hidden:
        yield (
            f"Your role hides {field!r}, so it is not searched. Hide '{ROOT}.*.{field}' too: "
            "the role can still read its words there."
        )
    ours = target.searched().members
    columns = {field for each in ours for field in _unmapped(each, each.metadata.notations)}
    for field in columns.difference(hidden):
        yield (
            f"Your role hides {field!r}. Hide '{ROOT}.*.{field}' too: the role can still read "
            "there the values of cells such as 1,50,000."
        )
