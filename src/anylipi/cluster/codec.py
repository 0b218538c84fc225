"""Encodes and decodes JSON with orjson, falling back to `json` where orjson fails or rounds."""

import json
from typing import Any

import orjson

# orjson rounds integers beyond 64 bits. Each is at least 20 characters long, counting its sign.
_DIGITS_TO_ZERO = bytes.maketrans(b"123456789-", b"0" * 10)
_LONG_NUMBER = b"0" * 20


def encode(value: Any) -> bytes:
    """Return the value as JSON on one line."""
    try:
        return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)
    except orjson.JSONEncodeError:  # A lone surrogate or a huge integer.
        return json.dumps(value, separators=(",", ":")).encode()


def compact(data: bytes) -> bytes:
    """Return a right-sized copy of encoded JSON for a cache. orjson over-allocates by kilobytes."""
    return bytes(memoryview(data))


def decode(data: bytes) -> Any:
    """Decode JSON without rounding large integers. Raise ValueError if it is not JSON."""
    if _LONG_NUMBER in data.translate(_DIGITS_TO_ZERO):
        return json.loads(data)
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError:  # Perhaps only a lone surrogate.
        return json.loads(data)
