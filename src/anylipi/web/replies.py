"""JSON answers, and the one shape of every refusal."""

from collections.abc import Mapping
from typing import Any

from fastapi.responses import JSONResponse

from anylipi.cluster import codec


class Json(JSONResponse):
    """Holds whatever a document may: an integer of any length, or half of a surrogate pair."""

    def render(self, content: Any) -> bytes:
        return codec.encode(content)


def refusal(status: int, cause: str, headers: Mapping[str, str] | None = None) -> Json:
    """Return an error in the shape of FastAPI's own."""
    return Json({"detail": cause}, status, headers)
