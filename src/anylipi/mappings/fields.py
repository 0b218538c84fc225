"""Names the derived fields, and extracts the searched text from a document."""

from collections.abc import Iterable, Iterator, Mapping
from enum import StrEnum
from typing import Any

from anylipi.errors import InputError

# All derived fields are under this one object, the "derived object". Hits leave it out.
ROOT = "anylipi"
# A flag on documents whose words may be missing from the vocabulary, as `Processor` writes them.
UNLISTED = "unlisted"
# From format 3, the number of the vocabulary page that has the words of any other document.
PAGE = "page"
# A flag on documents with over `LONG_TEXT` characters to search, which are fetched with care.
LONG, LONG_TEXT = "long", 50_000
# The key of the legacy font that a document's text was read in, if any.
FONT = "font"
# `anylipi.value` holds the parsed values of cells such as `₹ 2,000`. The mapping of each of its
# fields has the column's notation in `meta`.
VALUE, NOTATION = "value", "notation"
# `anylipi.misfit` flags the typed columns whose cell a cluster misreads, as it reads `34D` as 34.
MISFIT = "misfit"
# In the spelling field: the separator between one word's spellings, and the placeholder for a word
# that has none. The analyzer drops both.
SPELLING_SEPARATOR = "|"
NO_SPELLING = "-"
# The fields of a passage that say where it is from.
DOCUMENT, PAGE_NUMBER = "document", "page"


class Derived(StrEnum):
    """The fields derived from each searched field. Each has one space-separated item per word."""

    WORD = "word"
    ISO = "iso"
    SOUNDEX = "soundex"
    SPELLING = "spelling"

    def of(self, field: str) -> str:
        """Return the full name of this derived field, such as `anylipi.iso.author.name`."""
        return f"{ROOT}.{self}.{field}"


def check_fields(fields: Iterable[str] | None) -> tuple[str, ...] | None:
    """Validate and sort field names. No names give None, which means every text field."""
    names = sorted({fields} if isinstance(fields, str) else set(fields or ()))
    for name in names:
        if not all(part.strip() for part in name.split(".")) or "*" in name:
            raise InputError(
                f"{name!r} is not a field name; write one such as title or author.name"
            )
        if name.split(".")[0] in (ROOT, "_id"):
            raise InputError(f"the field {name!r} is reserved, and cannot be searched")
    # Drop `author.name` if `author` is named too, since that already covers it.
    return tuple(a for a in names if not any(a.startswith(f"{b}.") for b in names)) or None


def mapped_name(path: str) -> str:
    """Return the name under which a cluster maps a field. `S.No.` loses its last dot."""
    return path.rstrip(".")


def leaves(value: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Yield (dotted path, value) for each scalar in a document, skipping the derived object."""
    if isinstance(value, Mapping):
        for key, inner in value.items():
            if path or key != ROOT:
                yield from leaves(inner, f"{path}.{key}" if path else str(key))
    elif isinstance(value, list | tuple):
        for inner in value:
            yield from leaves(inner, path)
    else:
        yield path, value


def passage_id(document: str, number: int) -> str:
    """Return the id of a document's passage. They count from 1."""
    return f"{document}#{number}"


def is_passage(source: Mapping[str, Any], id_field: str | None) -> bool:
    """Say whether a document is a passage of another, as `--passages` makes them."""
    if DOCUMENT not in source:
        return False
    document, _, number = str(source.get(id_field or "id")).rpartition("#")
    return document == source[DOCUMENT] and number.isdecimal()


def texts_of(
    document: Mapping[str, Any], fields: tuple[str, ...] | None, id_field: str | None
) -> dict[str, list[str]]:
    """Return a document's searched texts, by dotted path.

    A field in `fields` is searched with everything inside it, numbers included. If `fields` is
    None, every string and integer is searched except the id, the routing, and where a passage is
    from. Floats are then left out, since they are usually measurements, coordinates or vectors.
    """
    texts: dict[str, list[str]] = {}
    unsearched = ["_id", "_routing", id_field or "id"]
    if is_passage(document, id_field):
        unsearched += [DOCUMENT, PAGE_NUMBER]
    for path, value in leaves(document):
        if fields is None:
            searched = isinstance(value, str) or type(value) is int
            searched &= path not in unsearched
        else:
            searched = type(value) in (int, float) or isinstance(value, str)
            searched &= any(path == name or path.startswith(f"{name}.") for name in fields)
        if searched:
            texts.setdefault(path, []).append(str(value))
    return texts
