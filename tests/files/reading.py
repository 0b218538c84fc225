"""Shortcuts that read a file and return its documents, rejections or error."""

import pytest

from anylipi.errors import InputError
from anylipi.files import Record, Rejected, read_records

CITIES = [
    {"id": "007", "text": "मुंबई, महाराष्ट्र", "year": "1995"},
    {"id": "010", "text": "மதுரை", "year": "unknown"},
]


def documents(path, **options):
    items = list(read_records(path, **options))
    assert [item for item in items if isinstance(item, Rejected)] == []
    return [item.data for item in items]


def outcomes(path, **options):
    """Return each row's line number with its data, or with the reason that it was rejected."""
    return [
        (item.place.line, item.data if isinstance(item, Record) else item.reason)
        for item in read_records(path, **options)
    ]


def until_error(path, **options):
    """Read a file that must fail. Return the documents read before the error, and its message."""
    read = []
    with pytest.raises(InputError) as caught:
        for item in read_records(path, **options):
            read.append(item.data)
    return read, str(caught.value)
