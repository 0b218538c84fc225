"""Readers for documents, queries, judgments and word pairs, and atomic file writes.

Every reader takes a path, or "-" for standard input, and detects gzip, the format, the encoding and
the line ends. Pass `encoding` for a code page that cannot be detected. A byte-order mark in the
file overrides it.
"""

from anylipi.files.atomic import write_atomically
from anylipi.files.documents import read_records
from anylipi.files.formats import read_lines, read_rows
from anylipi.files.limits import MAX_DOCUMENT_SIZE, MAX_NESTING, check_document
from anylipi.files.pairs import read_pairs
from anylipi.files.queries import read_queries
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.text.streams import STANDARD_STREAM

__all__ = [
    "MAX_DOCUMENT_SIZE",
    "MAX_NESTING",
    "STANDARD_STREAM",
    "Place",
    "Record",
    "Rejected",
    "check_document",
    "read_lines",
    "read_pairs",
    "read_queries",
    "read_records",
    "read_rows",
    "write_atomically",
]
