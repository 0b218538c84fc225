"""Limits on the size and nesting of input, which keep one bad row or file from filling memory."""

from collections.abc import Mapping
from typing import Any

from anylipi.errors import InputError

# In characters. The Mahabharata has about nine million, and a cluster takes 100 MB a request.
MAX_DOCUMENT_SIZE = 16_000_000

# Levels of nested objects and arrays. By default a cluster maps objects only 20 levels deep.
MAX_NESTING = 64

# In bytes, unpacked. The Excel reader holds all of a workbook's distinct strings in memory.
MAX_WORKBOOK_SIZE = 2_000_000_000

# A guard against zip bombs: real sheets unpack to some tens of times their packed size. It applies
# only to parts of the archive that are larger than MAX_DOCUMENT_SIZE.
MAX_EXPANSION = 200

# In bytes. An .xls file is held in memory whole, and parsed one sheet at a time.
MAX_XLS_SIZE = 250_000_000

# In bytes: an HTML or Markdown file or a Word file's XML, and a Word file with its pictures. Each
# is held in memory, and XML takes about ten times its size there.
MAX_MARKUP_SIZE, MAX_WORD_SIZE = 64_000_000, 500_000_000

# Old pages that never close their <font> tags nest far deeper than data does.
MAX_HTML_NESTING = 1000

TOO_LARGE = f"is larger than the limit of {MAX_DOCUMENT_SIZE:,} characters; split it"
TOO_DEEP = f"is nested deeper than the limit of {MAX_NESTING} levels"


def max_unpacked_size(packed_size: int) -> int:
    """Return the largest allowed unpacked size for one part of an archive or a PDF."""
    return min(MAX_WORKBOOK_SIZE, max(MAX_DOCUMENT_SIZE, packed_size * MAX_EXPANSION))


def check_document(document: Mapping[str, Any]) -> None:
    """Raise InputError if a document is too large or too deep, as `read_records` checks."""
    if reason := find_exceeded_limit(document):
        raise InputError(reason)


def find_exceeded_limit(document: Mapping[str, Any]) -> str | None:
    """Describe the limit that a document exceeds, or return None. A cycle counts as too deep."""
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
