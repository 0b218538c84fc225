"""Assigns document ids, from a field or from a hash of the content, and rejects duplicates."""

import hashlib
import json
import sqlite3
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

import orjson

from anylipi.errors import InputError
from anylipi.files import Place
from anylipi.mappings.fields import ROOT, leaves

MAX_ID_BYTES = 512


def given_id(document: Mapping[str, Any], id_field: str | None) -> str | None:
    """Return a document's own id.

    If `id_field` is given, that field is required. Otherwise the id is `_id`, or else `id`, or else
    None.
    """
    if id_field is None:
        value = document.get("_id")
        value = document.get("id") if value in (None, "") else value
    elif id_field in document:
        value = document[id_field]
    else:
        value = next((found for path, found in leaves(document) if path == id_field), None)
    if value in (None, ""):
        if id_field is not None:
            raise InputError(f"the id field {id_field!r} is missing or empty")
        return None
    return id_text(value)


def id_text(value: object) -> str:
    """Return an id as a string, or raise InputError if the value is not a valid id."""
    if value is None or isinstance(value, bool | bytes | Mapping | list | tuple):
        raise InputError(f"an id is text or a number, not {type(value).__name__}")
    text = str(int(value) if isinstance(value, float) and value.is_integer() else value)
    try:
        size = len(text.encode())
    except UnicodeEncodeError:
        raise InputError(f"the id {text!a} contains a lone surrogate") from None
    if not 0 < size <= MAX_ID_BYTES:
        raise InputError(f"an id has from 1 to {MAX_ID_BYTES} bytes, and this has {size:,}")
    return text


class Ids:
    """Assigns the ids of one write. It tracks them in a temporary file, to keep memory bounded."""

    def __init__(self, id_field: str | None) -> None:
        self._id_field = id_field
        self._seen = sqlite3.connect("", check_same_thread=False)
        self._seen.executescript(
            "PRAGMA cache_size = -32000;"
            "CREATE TABLE given (id PRIMARY KEY, file, line) WITHOUT ROWID;"
            "CREATE TABLE made (digest PRIMARY KEY, copies) WITHOUT ROWID;"
        )

    def assign(self, document: Mapping[str, Any], place: Place) -> str:
        """Return the document's id, or raise InputError if an earlier document had it."""
        given = given_id(document, self._id_field)
        if given is None:
            return self._make(document, place)
        try:
            self._seen.execute("INSERT INTO given VALUES (?, ?, ?)", (given, *place))
        except sqlite3.IntegrityError:
            first = self._seen.execute("SELECT file, line FROM given WHERE id = ?", (given,))
            raise InputError(
                f"duplicate id {given!r}, first used at {Place(*first.fetchone())}"
            ) from None
        return given

    def _make(self, document: Mapping[str, Any], place: Place) -> str:
        """Hash the file name and content into a repeatable id. Identical rows get `-2`, `-3`..."""
        content = [PurePath(place.file).name, {k: v for k, v in document.items() if k != ROOT}]
        try:
            encoded = orjson.dumps(content, str, orjson.OPT_SORT_KEYS | orjson.OPT_NON_STR_KEYS)
        except TypeError:  # A lone surrogate or a huge integer.
            encoded = json.dumps(content, default=str, skipkeys=True).encode()
        digest = hashlib.blake2b(encoded, digest_size=10).hexdigest()
        row = self._seen.execute("SELECT copies FROM made WHERE digest = ?", (digest,)).fetchone()
        copies = row[0] + 1 if row else 1
        self._seen.execute("REPLACE INTO made VALUES (?, ?)", (digest, copies))
        return digest if copies == 1 else f"{digest}-{copies}"

    def close(self) -> None:
        """Delete the temporary file."""
        self._seen.close()
