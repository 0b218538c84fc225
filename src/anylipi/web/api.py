"""The public routes: search, suggestions and health."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Query
from pydantic import StringConstraints

from anylipi.search.dsl import Clause
from anylipi.search.hits import Results
from anylipi.search.parameters import MAX_RESULTS
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS, MAX_SUGGESTIONS
from anylipi.web.filters import filterable, to_clauses
from anylipi.web.replies import Json
from anylipi.web.service import Service

# Less than the library takes, since here one caller's work is everyone's wait.
MAX_QUERY_LENGTH, MAX_SIZE, MAX_FILTERS, MAX_FILTER_LENGTH = 1000, 100, 32, 512

Text = Annotated[
    str,
    Query(
        max_length=MAX_QUERY_LENGTH,
        description='Words in any script. "Phrases" and -exclusions work too.',
    ),
]
Filters = Annotated[
    tuple[Annotated[str, StringConstraints(max_length=MAX_FILTER_LENGTH)], ...],
    Query(
        alias="filter",
        max_length=MAX_FILTERS,
        description="FIELD:VALUE, or a bound such as year>=1990. May be repeated: all must hold, "
        "but the values of one field are alternatives.",
    ),
]


@dataclass(frozen=True)
class Answer(Results):
    """One page of hits, and the exact number of documents that match."""

    did_you_mean: str | None = None


@dataclass
class Suggestions:
    """Whole queries, best first."""

    suggestions: list[str]


@dataclass
class Health:
    """`status` is "ok", and `documents` is how many can be searched."""

    status: str
    index: str
    documents: int


@dataclass
class Refusal:
    """The cause, in words that are fit to show."""

    detail: str


_REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Refusal, "description": "The request is wrong, or too large."},
    503: {"model": Refusal, "description": "The cluster or the index cannot be used just now."},
}


def routes(service: Service) -> APIRouter:
    """Return the routes that OpenAPI describes."""
    router, index = APIRouter(responses=_REFUSALS), service.index

    def clauses_of(filters: tuple[str, ...]) -> list[Clause]:
        return to_clauses(filters, filterable(index)) if filters else []

    @router.get("/search", operation_id="search", response_model=Answer)
    async def search(
        q: Text,
        size: Annotated[int, Query(ge=0, le=MAX_SIZE, description="Hits in the page.")] = 10,
        offset: Annotated[int, Query(ge=0, le=MAX_RESULTS, description="Hits to skip.")] = 0,
        filters: Filters = (),
        all_words: Annotated[bool, Query(description="Every content word must match.")] = False,
        strict: Annotated[bool, Query(description="Only confident matches, of all words.")] = False,
        did_you_mean: Annotated[
            bool,
            Query(description="Add did_you_mean: a better query, or null if q has a good hit."),
        ] = False,
    ) -> Json:
        """Return a page of hits. Highlights are escaped HTML, with matches in `<mark>`."""

        def work() -> Json:
            clauses = clauses_of(filters)
            results = index.search(
                q, size=size, offset=offset, strict=strict, all_words=all_words, filters=clauses
            )
            answer = asdict(results)
            if did_you_mean:
                answer["did_you_mean"] = index.correction(q, clauses, results.hits)
            return Json(answer)

        return await service.run(work)

    @router.get("/suggest", operation_id="suggest", response_model=Suggestions)
    async def suggest(
        q: Annotated[str, Query(max_length=MAX_QUERY_LENGTH, description="What is typed so far.")],
        size: Annotated[
            int, Query(ge=1, le=MAX_SUGGESTIONS, description="The most to return.")
        ] = DEFAULT_SUGGESTIONS,
        filters: Filters = (),
    ) -> Json:
        """Complete the last, half-typed word with the index's own words, in any script."""
        found = await service.run(lambda: index.suggest(q, size=size, filters=clauses_of(filters)))
        return Json(asdict(Suggestions(found)))

    @router.head("/health", include_in_schema=False)
    @router.get("/health", operation_id="health")
    async def health() -> Health:
        """Answer 200 if every shard of the index can be searched now, and else 503."""

        def count() -> int:
            found = index.request({"size": 0, "track_total_hits": True})
            return int(found["hits"]["total"]["value"])

        return Health("ok", index.name, await service.run(count))

    return router
