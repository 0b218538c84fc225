"""JSON for the wire: orjson for speed, and the standard library for what orjson cannot hold."""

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
    """Return a copy of encoded JSON to keep. orjson leaves kilobytes of room after each."""
    return bytes(memoryview(data))


def decode(data: bytes) -> Any:
    """Return the value that the JSON holds, exactly. Raise ValueError if it is not JSON."""
    if _LONG_NUMBER in data.translate(_DIGITS_TO_ZERO):
        return json.loads(data)
    try:
        return orjson.loads(data)
    except orjson.JSONDecodeError:  # Perhaps only a lone surrogate.
        return json.loads(data)
