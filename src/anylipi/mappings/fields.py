"""The names of the derived fields, and the way from a field's name to its values."""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Any

from anylipi.errors import InputError

# Everything derived sits under this one object, which hits leave out.
ROOT = "anylipi"
# True of a document whose words may be missing from the vocabulary.
UNLISTED = "unlisted"
# Holds the plain values of cells such as `₹ 2,000`. Each of its fields has its notation in `meta`.
VALUE, NOTATION = "value", "notation"
# Stands between one word's spellings, and for a word that has none. The analyzer drops both.
SPELLING_SEPARATOR = "|"
NO_SPELLING = "-"


class Derived(StrEnum):
    """What is derived from each searched field. Each holds one item to a word, between spaces."""

    WORD = "word"
    ISO = "iso"
    SOUNDEX = "soundex"
    SPELLING = "spelling"

    def of(self, field: str) -> str:
        """Return the full name of this derived field, such as `anylipi.iso.author.name`."""
        return f"{ROOT}.{self}.{field}"


def check_fields(fields: Iterable[str] | None) -> tuple[str, ...] | None:
    """Return field names in a fixed order. None, or none at all, stands for every text field."""
    names = sorted({fields} if isinstance(fields, str) else set(fields or ()))
    for name in names:
        if not all(part.strip() for part in name.split(".")) or "*" in name:
            raise InputError(
                f"{name!r} is not a field name; write one such as title or author.name"
            )
        if name.split(".")[0] in (ROOT, "_id"):
            raise InputError(f"the field {name!r} is reserved, and cannot be searched")
    # A field inside another that is named is searched already.
    return tuple(a for a in names if not any(a.startswith(f"{b}.") for b in names)) or None


def mapped_name(path: str) -> str:
    """Return the name under which a cluster maps a field. `S.No.` loses its last dot."""
    return path.rstrip(".")


def leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each plain value of a document with its dotted path, through objects and arrays."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            if path or key != ROOT:
                yield from leaves(inner, f"{path}.{key}" if path else str(key))
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from leaves(inner, path)
    else:
        yield path, value


def texts_of(
    document: Mapping[str, Any], fields: tuple[str, ...] | None, id_field: str | None
) -> dict[str, list[str]]:
    """Return the searched texts of a document by path.

    A named field is searched with all that it holds, numbers too. With no names, every string
    and whole number is searched but the id. Fractions are measures, coordinates and vectors.
    """
    texts: dict[str, list[str]] = {}
    for path, value in leaves(document):
        if fields is None:
            searched = isinstance(value, str) or type(value) is int
            searched &= path not in ("_id", "_routing", id_field or "id")
        else:
            searched = type(value) in (int, float) or isinstance(value, str)
            searched &= any(path == name or path.startswith(f"{name}.") for name in fields)
        if searched:
            texts.setdefault(path, []).append(str(value))
    return texts
