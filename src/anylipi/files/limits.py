"""How large and how deep a document may be. The limits keep one bad row from filling memory."""

from collections.abc import Mapping
from typing import Any

from anylipi.errors import InputError

# In characters. The Mahabharata has about nine million, and a cluster takes 100 MB a request.
MAX_DOCUMENT_SIZE = 16_000_000

# Objects and arrays inside one another. A cluster maps objects 20 deep unless told otherwise.
MAX_NESTING = 64

# In bytes, unpacked. The Excel reader holds all of a workbook's distinct strings in memory.
MAX_WORKBOOK_SIZE = 2_000_000_000

# Real sheets unpack to some tens of times their size. This applies to parts larger than a document.
MAX_WORKBOOK_EXPANSION = 200

# In bytes. An .xls file is held whole, with one sheet parsed at a time.
MAX_XLS_SIZE = 250_000_000

TOO_LARGE = f"is larger than the limit of {MAX_DOCUMENT_SIZE:,} characters; split it"
TOO_DEEP = f"is nested deeper than the limit of {MAX_NESTING} levels"


def most_unpacked(packed_size: int) -> int:
    """Return the size to which a part of a workbook may unpack."""
    return min(MAX_WORKBOOK_SIZE, max(MAX_DOCUMENT_SIZE, packed_size * MAX_WORKBOOK_EXPANSION))


def check_document(document: Mapping[str, Any]) -> None:
    """Raise InputError if a document is past a limit. What `read_records` yields is within them."""
    if reason := find_excess(document):
        raise InputError(reason)


def find_excess(document: Mapping[str, Any]) -> str | None:
    """Name the limit that a document is past, if any. A document that holds itself is too deep."""
    size = 0
    pending: list[tuple[Any, int]] = [(document, 1)]
    while pending:
        values, depth = pending.pop()
        if depth > MAX_NESTING:
            return f"the document {TOO_DEEP}"
        size += len(values)
        if isinstance(values, Mapping):
            values = [*values, *values.values()]
        for value in values:
            if isinstance(value, str):
                size += len(value)
            elif isinstance(value, (dict, list, tuple)):
                pending.append((value, depth + 1))
        if size > MAX_DOCUMENT_SIZE:
            return f"the document {TOO_LARGE}"
    return None
