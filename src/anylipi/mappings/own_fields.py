"""Finds the text fields of an index's own mappings through which its documents can be searched.

A source field is one that `_source` has. Its words reach the field itself, its multi-fields and the
targets of its `copy_to`. Each of those that is indexed as text is an own field.
"""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from fnmatch import fnmatchcase
from typing import Any, NamedTuple

from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import TEXT_TYPES
from anylipi.mappings.properties import is_object, mapped_fields
from anylipi.mappings.searched import KEYWORD_TYPES, copy_targets


class Positions(StrEnum):
    """Where a field keeps the positions of its terms, which a phrase needs."""

    INDEXED = "indexed"
    # A `match_only_text` field answers `match_phrase` from `_source`, and allows no span.
    IN_SOURCE = "source"
    NONE = "none"


class OwnField(NamedTuple):
    """A field to name in queries.

    `nested` is the path of the nearest nested object around it. `has_prefixes` says that its
    analyzer makes edge n-grams.
    """

    path: str
    nested: str | None = None
    positions: Positions = Positions.INDEXED
    has_prefixes: bool = False


class MappedText:
    """The text of one index's mappings.

    `forms` has the mapping of each field and multi-field. `ways` has the own fields of each source
    field, best first.
    """

    def __init__(self, mappings: Mapping[str, Any]) -> None:
        found = {p: x for p, x in mapped_fields(mappings) if p.partition(".")[0] != ROOT}
        self._nested = [path for path, inner in found.items() if inner.get("type") == "nested"]
        self._source = mappings.get("_source", {})
        self._fields = {path: inner for path, inner in found.items() if not is_object(inner)}
        self.forms = {name: form for path in self._fields for name, form in self._forms_of(path)}
        self.ways = {
            path: [
                self.own_field(name)
                for reached in (path, *copy_targets(inner))
                for name, _ in self._forms_of(reached)
                if self.is_text(name) and self._is_stored(path)
            ]
            for path, inner in self._fields.items()
        }

    def is_text(self, path: str) -> bool:
        """Say whether a field or multi-field is indexed as text."""
        form = self.forms.get(path, {})
        return form.get("type") in TEXT_TYPES and bool(form.get("index", True))

    def own_field(self, path: str) -> OwnField:
        """Describe a field or multi-field that is indexed as text."""
        form, positions = self.forms[path], Positions.INDEXED
        if form["type"] == "match_only_text":
            positions = Positions.IN_SOURCE
        elif form.get("index_options") in ("docs", "freqs"):
            positions = Positions.NONE
        around = [each for each in self._nested if path.startswith(f"{each}.")]
        return OwnField(path, max(around, key=len, default=None), positions)

    def chosen(self, names: Sequence[str] | None) -> dict[str, list[OwnField]]:
        """Return the `ways` of the source fields that the names stand for.

        A name is a field, an object, an alias, a multi-field or a target of `copy_to`. No names
        stand for every field that holds strings, except `id`.
        """
        if not names:
            strings = (*TEXT_TYPES, *KEYWORD_TYPES, "flattened", "flat_object")
            return {
                path: ways
                for path, ways in self.ways.items()
                if path != "id" and (ways or self._fields[path].get("type") in strings)
            }
        starts = tuple(f"{self.forms.get(name, {}).get('path', name)}." for name in names)
        found = {}
        for path, ways in self.ways.items():
            named = [each for each in ways if f"{each.path}.".startswith(starts)]
            forms = (f"{name}." for name, _ in self._forms_of(path))
            if named or f"{path}.".startswith(starts):
                found[path] = named or ways
            elif any(each in starts for each in forms):
                found[path] = []
        return found

    def obstacle(self, path: str) -> str:
        """Say why a source field that has no ways cannot be searched by word."""
        kind = self._fields[path].get("type")
        if not self._is_stored(path):
            return "_source leaves it out, so its words cannot be read"
        if self.ways[path]:
            return "that multi-field is not indexed as text"
        if kind in TEXT_TYPES:
            return "it is not indexed"
        if kind in KEYWORD_TYPES:
            return f"it is mapped as {kind}, which matches only a whole value"
        return f"it is mapped as {kind}"

    def _forms_of(self, path: str) -> Iterator[tuple[str, Mapping[str, Any]]]:
        if inner := self._fields.get(path):
            yield path, inner
            yield from ((f"{path}.{name}", x) for name, x in inner.get("fields", {}).items())

    def _is_stored(self, path: str) -> bool:
        def is_among(patterns: Sequence[str]) -> bool:
            return any(fnmatchcase(path, x) or fnmatchcase(path, f"{x}.*") for x in patterns)

        source = self._source
        is_kept = source.get("enabled", True) and is_among(source.get("includes") or ["*"])
        return bool(is_kept) and not is_among(source.get("excludes", ()))
