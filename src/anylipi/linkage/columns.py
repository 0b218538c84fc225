"""Works out which columns of a row are compared with which field of a record, and reads them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files.tables.columns import fold
from anylipi.linkage import parameters as p
from anylipi.mappings.fields import leaves

# The `on` argument of `Index.match`: columns that are named like their fields, or columns paired
# with fields.
On = str | Iterable[str | tuple[str, str]] | Mapping[str, str]
_PAIRING = "To pair a column with a field of another name, write --on COLUMN=FIELD"


class Compared(NamedTuple):
    """A field, and the columns whose text, joined in this order, is compared with it."""

    field: str
    columns: tuple[str, ...]


def pairs_of(on: On) -> list[tuple[str, str]]:
    """Return `on` as a list of distinct (column, field) pairs."""
    given = [on] if isinstance(on, str) else on.items() if isinstance(on, Mapping) else on
    pairs = [(each, each) if isinstance(each, str) else each for each in given]
    if not pairs or not all(name.strip() for pair in pairs for name in pair):
        raise InputError("name a column to match on, and its field if that has another name")
    return list(dict.fromkeys(pairs))


def comparisons(
    pairs: Iterable[tuple[str, str]], index: str, searched: Sequence[str]
) -> list[Compared]:
    """Group the columns by field. Raise InputError for a field that the index does not search."""
    found: dict[str, tuple[str, ...]] = {}
    for column, name in pairs:
        alike = [each for each in searched if fold(each) == fold(name)]
        if name not in searched and len(alike) != 1:
            raise InputError(
                f"the index {index!r} has no searched field {name!r}; "
                f"it has {', '.join(map(repr, searched)) or 'none'}. {_PAIRING}"
            )
        field = name if name in searched else alike[0]
        found[field] = (*found.get(field, ()), column)
    return [Compared(*each) for each in found.items()]


def validated_rows(
    rows: Iterable[Mapping[str, Any]], columns: Iterable[str]
) -> Iterator[Mapping[str, Any]]:
    """Return an iterator over the rows, after checking that the first ones have the `columns`.

    Raise InputError at once for a missing column, and for a row that is not a mapping when it is
    read.
    """
    if isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable):
        raise InputError("give a list, or another iterable, of rows")
    rest = (_checked(number, row) for number, row in enumerate(rows, 1))
    if head := list(islice(rest, p.SAMPLE_ROWS)):
        check_columns(columns, (path for row in head for path in paths_of(row)), "the rows")
    return chain(head, rest)


def _checked(number: int, row: Mapping[str, Any]) -> Mapping[str, Any]:
    if not isinstance(row, Mapping):
        raise InputError(f"row {number}: a row is a dictionary, not {type(row).__name__}")
    return row


def check_columns(wanted: Iterable[str], present: Iterable[str], where: str) -> None:
    """Raise InputError if a wanted column is not present. `where` starts the message."""
    there = list(dict.fromkeys(present))
    if missing := [each for each in wanted if each not in there]:
        raise InputError(
            f"{where}: there is no column {missing[0]!r}; "
            f"there are {', '.join(map(repr, there)) or 'none'}. {_PAIRING}"
        )


def paths_of(row: Mapping[str, Any]) -> list[str]:
    """Return a row's column names, and the dotted paths of its nested values."""
    plain = [str(name) for name, value in row.items() if not isinstance(value, Mapping)]
    return plain + [path for path, _ in leaves(row)]


def texts_at(data: Mapping[str, Any], path: str) -> list[str]:
    """Return the values that a row or a record has at a dotted path, as text."""
    if isinstance(value := data.get(path), str):
        return [value]
    return [
        # A data frame with gaps has 12.0 for 12, and NaN (unequal to itself) for a missing value.
        str(value).removesuffix(".0" if isinstance(value, float) else "")
        for found, value in leaves(data)
        if found == path and value is not None and value == value
    ]
