"""Lists the fields that a query can name in one index: mapped, nested, computed or an alias."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from anylipi.mappings.fields import ROOT

# Where Elasticsearch and OpenSearch keep the fields that they compute during a search.
_COMPUTED = ("runtime", "derived")


class FieldMapping(NamedTuple):
    """A field or one of its multi-fields, with its mapping."""

    path: str
    mapping: Mapping[str, Any]

    @property
    def kind(self) -> str:
        """Its mapping type, such as `keyword` or `long`."""
        return str(self.mapping.get("type", "object"))


class QueryableField(NamedTuple):
    """A field's mappings, its own first. `stored` is its path, or for an alias its target's."""

    forms: list[FieldMapping]
    stored: str
    nested: str | None = None


def fields_of(mappings: Mapping[str, Any]) -> dict[str, QueryableField]:
    """Return an index's fields by name, with its computed fields and its aliases resolved."""
    fields = dict(_mapped(mappings))
    for name, own in (each for key in _COMPUTED for each in mappings.get(key, {}).items()):
        parts = {f"{name}.{part}": inner for part, inner in own.get("fields", {}).items()}
        for path, inner in {name: own, **parts}.items():
            fields[path] = QueryableField([FieldMapping(path, inner)], path)
    for name, field in fields.items():
        if field.forms[0].kind == "alias":
            path = field.forms[0].mapping["path"]
            # An alias may also point to a multi-field.
            target = fields.get(path) or fields.get(path.rpartition(".")[0], field)
            if own := [each.mapping for each in target.forms if each.path == path]:
                more = target.forms[1:] if path in fields else []
                fields[name] = target._replace(forms=[FieldMapping(name, own[0]), *more])
    return fields


def _mapped(
    mapping: Mapping[str, Any], prefix: str = "", nested: str | None = None
) -> Iterator[tuple[str, QueryableField]]:
    for key, inner in mapping.get("properties", {}).items():
        if (name := prefix + key) != ROOT:
            more = (
                FieldMapping(f"{name}.{n}", each) for n, each in inner.get("fields", {}).items()
            )
            yield name, QueryableField([FieldMapping(name, inner), *more], name, nested)
            yield from _mapped(inner, f"{name}.", name if inner.get("type") == "nested" else nested)
