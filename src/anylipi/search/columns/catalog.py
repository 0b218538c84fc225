"""Reads from the mappings which fields can be filtered, sorted and faceted on.

It resolves a plain name such as `language` to the path to query, such as `language.keyword`.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.mappings.cells import Notation
from anylipi.mappings.fields import ROOT, mapped_name
from anylipi.mappings.metadata import TEXT_TYPES
from anylipi.mappings.properties import union
from anylipi.storage.targets import Target

_INTEGERS = ("byte", "short", "integer", "long", "unsigned_long")
NUMBERS = (*_INTEGERS, "float", "double", "half_float", "scaled_float")
DATES = ("date", "date_nanos")
_TYPED = (*NUMBERS, *DATES, "boolean", "ip")
_KEYWORDS = ("keyword", "constant_keyword")
_FIELDS_NAMED = 20


class FieldMapping(NamedTuple):
    """A field or one of its multi-fields, with its mapping."""

    path: str
    mapping: Mapping[str, Any]

    @property
    def kind(self) -> str:
        """Its mapping type, such as `keyword` or `long`."""
        return str(self.mapping.get("type", "object"))


class MappedColumn(NamedTuple):
    """The mappings through which one field can be queried. It has at least one of the two.

    `keyword` holds the whole text, and `typed` a number, date, boolean or IP address. `notation`
    says how the field's cells write their values.
    """

    keyword: FieldMapping | None
    typed: FieldMapping | None
    notation: Notation | None

    @property
    def forms(self) -> list[FieldMapping]:
        """The mappings that it has, with the typed one first."""
        return [form for form in (self.typed, self.keyword) if form]


class ColumnCatalog:
    """The fields of a target's indices by dotted name, with those `filterable` and `sortable`."""

    def __init__(self, target: Target) -> None:
        self._members = {each.index: dict(_fields(each.mappings)) for each in target.members}
        self._forms = dict(_fields(union(each.mappings for each in target.members)))
        self._notations = target.metadata.notations
        self.filterable = self._with("index")
        self.sortable = self._with("doc_values")

    def _with(self, option: str) -> dict[str, MappedColumn]:
        columns = {}
        for name, forms in self._forms.items():
            usable = [form for form in forms if form.mapping.get(option, True)]
            keyword, typed = _first(usable, _KEYWORDS), _first(usable, _TYPED)
            if keyword or typed:
                columns[name] = MappedColumn(keyword, typed, self._notations.get(name))
        return columns

    def __iter__(self) -> Iterator[str]:
        return (name for name, forms in self._forms.items() if forms[0].kind != "object")

    def __contains__(self, name: str) -> bool:
        return mapped_name(name) in self._forms

    def to_sort_or_count(self, name: str, verb: str) -> MappedColumn:
        """Return a column to sort or facet on, or raise an `InputError` that names the `verb`."""
        if (name := mapped_name(name)) not in self.sortable:
            raise self.refusal(name, verb, self.sortable)
        column = self.sortable[name]
        kinds = {
            _family(fields[name], column.forms[0].path): index
            for index, fields in self._members.items()
            if name in fields
        }
        if len(kinds) > 1:
            shown = " and ".join(f"{kind} in {index!r}" for kind, index in kinds.items())
            raise InputError(f"cannot {verb} {name!r}: it is {shown}; search one of them")
        return column

    def varies(self, name: str) -> bool:
        """Say whether the indices give a field different types."""
        name = mapped_name(name)
        return len({each[name][0].kind for each in self._members.values() if name in each}) > 1

    def refusal(self, name: str, verb: str, usable: Collection[str]) -> InputError:
        """Return an error that says why a field cannot be used, and lists the `usable` ones."""
        others = f"there are {format_field_names(usable)}"
        if name not in self._forms:
            return InputError(f"there is no field {name!r} to {verb}; {others}")
        kind = self._forms[name][0].kind
        cause = "running text" if kind in TEXT_TYPES else f"mapped as {kind}"
        if kind in (*_KEYWORDS, *_TYPED):
            cause += ", with its index or its doc values turned off"
        return InputError(f"cannot {verb} {name!r}, which is {cause}; {others}")


def format_field_names(names: Collection[str]) -> str:
    """Join the first few field names with commas, for an error message."""
    return (", ".join(list(names)[:_FIELDS_NAMED]) or "none") + ", ..." * (
        len(names) > _FIELDS_NAMED
    )


def _fields(
    mapping: Mapping[str, Any], prefix: str = ""
) -> Iterator[tuple[str, list[FieldMapping]]]:
    for key, inner in mapping.get("properties", {}).items():
        if (name := prefix + key) != ROOT:
            more = (
                FieldMapping(f"{name}.{part}", each)
                for part, each in inner.get("fields", {}).items()
            )
            yield name, [FieldMapping(name, inner), *more]
            if inner.get("type") != "nested":
                yield from _fields(inner, f"{name}.")


def _first(forms: list[FieldMapping], kinds: Collection[str]) -> FieldMapping | None:
    return next((form for form in forms if form.kind in kinds), None)


def _family(forms: list[FieldMapping], path: str) -> str:
    """Describe a field's type in one index. Indices can be sorted together only if these agree."""
    if typed := _first(forms, _TYPED):
        return (
            "a number" if typed.kind in NUMBERS else "a date" if typed.kind in DATES else typed.kind
        )
    return (
        "text"
        if _first([f for f in forms if f.path == path], _KEYWORDS)
        else f"text with no keyword {path!r}"
    )
