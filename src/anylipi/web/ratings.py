"""Reads and saves the page's ratings, in the judgments file that `evaluate` and `tune` read."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Depends, Response
from pydantic import BaseModel, Field

from anylipi.errors import InputError
from anylipi.relevance.ratings import check_editable, ratings_for, record_rating
from anylipi.web import parameters
from anylipi.web.responses import Json

_MAX_RATING = 3
_Id = Annotated[str, Field(max_length=parameters.MAX_ID_LENGTH)]


class Rating(BaseModel):
    """A user's rating of the document `id`, among the hits that were `shown`.

    None removes an earlier rating. The empty id is rated 0 if the search should find nothing.
    """

    id: _Id
    rating: Annotated[int, Field(ge=0, le=_MAX_RATING, strict=True)] | None
    shown: Annotated[list[_Id], Field(max_length=parameters.MAX_SIZE)] = []


async def _options(q: parameters.QueryText, options: parameters.AllOptions) -> str:
    return str(options.normalized(q))


def routes(file: Path) -> APIRouter:
    """Return the routes, which take the parameters of the search that is rated.

    Each request reads the file again, since people also edit it.
    """
    # A file that cannot take ratings is refused at the start.
    check_editable(file)
    ratings_for(file, "")
    file = file.absolute()
    router = APIRouter(prefix="/page/ratings", include_in_schema=False)

    @contextmanager
    def hiding_the_folder() -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(str(error).replace(str(file), file.name)) from None

    @router.get("")
    def read(q: parameters.QueryText, options: Annotated[str, Depends(_options)]) -> Json:
        with hiding_the_folder():
            return Json(ratings_for(file, q, options)._asdict())

    @router.put("")
    def write(
        q: parameters.QueryText, options: Annotated[str, Depends(_options)], given: Rating
    ) -> Response:
        with hiding_the_folder():
            record_rating(file, q, given.id, given.rating, options, given.shown)
        return Response(status_code=204)

    return router
