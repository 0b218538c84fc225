"""Reads from the mappings which fields can be filtered, sorted and faceted on.

It resolves a plain name such as `language` to the path to query, such as `language.keyword`.
"""

from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cache
from typing import NamedTuple

from anylipi.errors import InputError
from anylipi.mappings.columns.notation import Notation
from anylipi.mappings.fields import MISFIT, ROOT, mapped_name
from anylipi.mappings.metadata import TEXT_TYPES
from anylipi.mappings.properties import mapping_at
from anylipi.messages import MANY, short_list
from anylipi.search.columns.fields import FieldMapping, QueryableField, fields_of
from anylipi.search.dsl import Clause
from anylipi.storage.targets import Target

_INTEGERS = ("byte", "short", "integer", "long", "unsigned_long", "token_count")
NUMBERS = (*_INTEGERS, "float", "double", "half_float", "scaled_float")
DATES = ("date", "date_nanos")
_TYPED = (*NUMBERS, *DATES, "boolean", "ip", "version")
_KEYWORDS = ("keyword", "constant_keyword", "wildcard")
# Objects whose keys are not mapped, and whose values are all keywords.
_FLATTENED = ("flattened", "flat_object")


class MappedColumn(NamedTuple):
    """The mappings through which one field can be queried. It has at least one of the first two.

    - `keyword` holds the whole text, and `typed` a number, date, boolean or IP address.
    - `notation` says how the field's cells write their values.
    - `nested` is the path of the nearest nested object that holds the field.
    - `misfit` is the field that flags cells which the cluster misread, if any has been written.
    - `folds` is true if spellings that differ only in case or invisible characters are one value.
    """

    keyword: FieldMapping | None
    typed: FieldMapping | None
    notation: Notation | None = None
    nested: str | None = None
    misfit: str | None = None
    folds: bool = False

    @property
    def forms(self) -> list[FieldMapping]:
        """The mappings that it has, with the typed one first."""
        return [form for form in (self.typed, self.keyword) if form]

    def fitting(self, clause: Clause) -> Clause:
        """Restrict a clause on the typed field to the cells that the cluster read rightly."""
        if not self.misfit:
            return clause
        return {"bool": {"filter": clause, "must_not": {"exists": {"field": self.misfit}}}}


class ColumnCatalog:
    """The fields of a target's indices by dotted name, with those `filterable` and `sortable`.

    `allows_regexp` says whether the cluster runs regular expressions, by trying a field.
    """

    def __init__(self, target: Target, allows_regexp: Callable[[str], bool]) -> None:
        self._target, self._allows_regexp = target, cache(allows_regexp)
        self._members = {each.index: fields_of(each.mappings) for each in target.members}
        self._fields = {n: field for each in self._members.values() for n, field in each.items()}
        self.filterable = self._with("index", "doc_values")
        self.sortable = self._with("doc_values")

    def _with(self, *options: str) -> dict[str, MappedColumn]:
        """Return the columns that have any of these mapping options turned on."""
        columns, metadata = {}, self._target.metadata
        for name, (forms, stored, nested) in self._fields.items():
            usable = [f for f in forms if any(f.mapping.get(each, True) for each in options)]
            keyword, typed = _first(usable, _KEYWORDS), _first(usable, _TYPED)
            if keyword or typed:
                flag = f"{ROOT}.{MISFIT}.{stored}"
                has_flag = any(mapping_at(each.mappings, flag) for each in self._target.members)
                misfit = flag if typed and has_flag else None
                # An id is exact, and so is a field that its owner mapped as a keyword.
                is_text = keyword not in (None, forms[0]) and stored != (metadata.id_field or "id")
                notation = metadata.notations.get(stored)
                columns[name] = MappedColumn(keyword, typed, notation, nested, misfit, is_text)
        return columns

    def __iter__(self) -> Iterator[str]:
        return (name for name, field in self._fields.items() if field.forms[0].kind != "object")

    def __contains__(self, name: str) -> bool:
        return mapped_name(name) in self._fields

    def find(self, name: str, among: Mapping[str, MappedColumn]) -> MappedColumn | None:
        """Return the column of this name, which may also be a multi-field or a flattened key."""
        if column := among.get(name := mapped_name(name)):
            keyword = column.keyword if column.folds else None
            return column._replace(folds=bool(keyword and self._allows_regexp(keyword.path)))
        for parent, field in self._fields.items():
            if name.startswith(f"{parent}."):
                forms = [each for each in field.forms if each.path == name]
                if field.forms[0].kind in _FLATTENED:
                    forms = [FieldMapping(name, {"type": "keyword"})]
                keyword, typed = _first(forms, _KEYWORDS), _first(forms, _TYPED)
                if keyword or typed:
                    return MappedColumn(keyword, typed, nested=field.nested)
        return None

    def to_sort_or_count(self, name: str, verb: str) -> MappedColumn:
        """Return a column to sort or facet on, or raise an `InputError` that names the `verb`."""
        if not (column := self.find(name, self.sortable)):
            raise self.refusal(mapped_name(name), verb, self.sortable)
        self.check_alike(name, column, verb)
        return column

    def check_alike(self, name: str, column: MappedColumn, verb: str, types: bool = True) -> None:
        """Raise `InputError` if the indices disagree on a field's nesting, or on its `types`."""
        name = mapped_name(name)
        kinds = {
            self._describe(index, field, column) * types + "nested " * bool(field.nested): index
            for index, fields in self._members.items()
            if (field := fields.get(name))
        }
        if len(kinds) > 1:
            shown = " and ".join(f"{k or 'not nested '}in {i!r}" for k, i in kinds.items())
            raise InputError(f"cannot {verb} {name!r}: it is {shown}; search one of them")

    def _describe(self, index: str, field: QueryableField, column: MappedColumn) -> str:
        """Describe a field's type in one index. Values can be compared only if these agree."""
        typed, path = _first(field.forms, _TYPED), column.forms[0].path
        if typed and typed.kind in NUMBERS:
            notation = self._target.member(index).metadata.notations.get(field.stored)
            return f"a number of {notation.unit} " if notation and notation.unit else "a number "
        if typed:
            return "a date " if typed.kind in DATES else f"{typed.kind} "
        has_keyword = _first([each for each in field.forms if each.path == path], _KEYWORDS)
        return "text " if has_keyword else f"text with no keyword {path!r} "

    def varies(self, name: str) -> bool:
        """Say whether the indices give a field different types."""
        fields = (each.get(mapped_name(name)) for each in self._members.values())
        return len({(_first(f.forms, _TYPED) or f.forms[0]).kind for f in fields if f}) > 1

    def refusal(self, name: str, verb: str, usable: Collection[str]) -> InputError:
        """Return an error that says why a field cannot be used, and lists the `usable` ones."""
        others = f"there are {short_list(usable, MANY) or 'none'}"
        if name not in self._fields:
            return InputError(f"there is no field {name!r} to {verb}; {others}")
        kind = self._fields[name].forms[0].kind
        cause = "running text" if kind in TEXT_TYPES else f"mapped as {kind}"
        if kind in (*_KEYWORDS, *_TYPED):
            cause += ", with its doc values turned off"
        return InputError(f"cannot {verb} {name!r}, which is {cause}; {others}")


def _first(forms: list[FieldMapping], kinds: Collection[str]) -> FieldMapping | None:
    return next((form for form in forms if form.kind in kinds), None)
