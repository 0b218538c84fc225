"""Reads and saves the page's ratings, in the judgments file that `evaluate` and `tune` read."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Response
from pydantic import BaseModel, Field

from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.ratings import check_editable, record_rating
from anylipi.web.parameters import MAX_QUERY_LENGTH, QueryText
from anylipi.web.responses import Json

_MAX_RATING = 3
# OpenSearch and Elasticsearch allow no longer document id.
_MAX_ID_LENGTH = 512


class Rating(BaseModel):
    """A user's rating of the document `id` for `query`. None removes an earlier rating."""

    query: Annotated[str, Field(max_length=MAX_QUERY_LENGTH)]
    id: Annotated[str, Field(max_length=_MAX_ID_LENGTH)]
    rating: Annotated[int, Field(ge=0, le=_MAX_RATING, strict=True)] | None


def check_file(file: str | Path) -> None:
    """Raise InputError if ratings could not be saved to `file`. Call it at startup."""
    check_editable(file)
    _read(Path(file))


def _read(file: Path) -> dict[str, dict[str, float]]:
    return read_judgments(file).ratings if file.exists() and file.stat().st_size else {}


def routes(file: Path) -> APIRouter:
    """Return the routes. Each request reads the file again, since people also edit it."""
    check_file(file)
    file = file.absolute()
    router = APIRouter(prefix="/page/ratings", include_in_schema=False)

    @router.get("")
    def read(q: QueryText) -> Json:
        return Json(_read(file).get(q.strip(), {}))

    @router.put("")
    def write(given: Rating) -> Response:
        record_rating(file, given.query, given.id, given.rating)
        return Response(status_code=204)

    return router
