"""The page's ratings, kept in the saved-queries file that `evaluate` and `tune` read."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.ratings import check_editable, record_rating
from anylipi.web.api import MAX_QUERY_LENGTH, Text
from anylipi.web.replies import Json

_BEST = 3
# What a cluster allows.
_LONGEST_ID = 512


class Rating(BaseModel):
    """A rating of None takes the earlier one back."""

    query: Annotated[str, Field(max_length=MAX_QUERY_LENGTH)]
    id: Annotated[str, Field(max_length=_LONGEST_ID)]
    rating: Annotated[int, Field(ge=0, le=_BEST, strict=True)] | None


def check_file(file: str | Path) -> None:
    """Refuse a file that ratings could not be saved to, before anyone has made one."""
    check_editable(file)
    _read(Path(file))


def _read(file: Path) -> dict[str, dict[str, float]]:
    return read_judgments(file).ratings if file.exists() and file.stat().st_size else {}


def routes(file: Path) -> APIRouter:
    """Return the routes. The file is read each time, since people also edit it."""
    check_file(file)
    file = file.absolute()
    router = APIRouter(prefix="/page/ratings", include_in_schema=False)

    @router.get("")
    def read(q: Text) -> Json:
        return Json(_read(file).get(q.strip(), {}))

    @router.put("")
    def write(given: Rating) -> Response:
        record_rating(file, given.query, given.id, given.rating)
        return Response(status_code=204)

    return router
