"""Reads a parallel corpus: two files whose lines are translations of each other."""

from collections.abc import Iterator
from itertools import zip_longest
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import read_lines, read_records
from anylipi.files.formats import SUFFIXES, Format, suffix_of
from anylipi.files.records import refuse_rejected
from anylipi.files.text.streams import STANDARD_STREAM, name_of

_FIELD = "text"


def read_aligned(first: str | Path, second: str | Path) -> Iterator[tuple[str, str]]:
    """Yield each sentence with its translation.

    A file has one sentence per line, or records with a `text` field. Raise InputError if one file
    has more sentences than the other.
    """
    if str(first) == str(second) == STANDARD_STREAM:
        raise InputError("only one of the two files can be standard input")
    for a, b in zip_longest(_sentences(first), _sentences(second)):
        if a is not None and b is not None:
            yield a, b
        elif (a or b or "").strip():
            short, long = map(name_of, (first, second) if a is None else (second, first))
            raise InputError(f"the files are not aligned: {long} has more lines than {short}")


def _sentences(path: str | Path) -> Iterator[str]:
    if SUFFIXES.get(suffix_of(path), Format.TEXT) is Format.TEXT:
        yield from (line for _, line in read_lines(path))
        return
    for place, record in refuse_rejected(read_records(path, expect=[_FIELD])):
        if not isinstance(text := record.get(_FIELD), str):
            raise InputError(f"{place}: the record has no {_FIELD!r} field to take a sentence from")
        yield text
