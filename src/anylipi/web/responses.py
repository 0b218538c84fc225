"""Builds JSON responses and error responses."""

from collections.abc import Mapping
from typing import Any

from fastapi.responses import JSONResponse

from anylipi.cluster import codec

_RETRY_AFTER_SECONDS = "2"


class Json(JSONResponse):
    """A JSON response that can encode any stored document, even huge ints and lone surrogates."""

    def render(self, content: Any) -> bytes:
        return codec.encode(content)


def error_response(status: int, cause: str, headers: Mapping[str, str] | None = None) -> Json:
    """Return `{"detail": cause}`, which is the shape of FastAPI's own errors."""
    return Json({"detail": cause}, status, headers)


def unavailable(cause: str) -> Json:
    """Return a 503 that says when to try again."""
    return error_response(503, cause, {"retry-after": _RETRY_AFTER_SECONDS})
