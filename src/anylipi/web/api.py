"""The public routes: search, its query DSL, suggestions and health."""

from dataclasses import asdict, dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query
from pydantic import StringConstraints

from anylipi.errors import InputError
from anylipi.search.hits import Results, to_json
from anylipi.search.parameters import MAX_RESULTS
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS, MAX_SUGGESTIONS
from anylipi.search.terms import Mode
from anylipi.web.replies import Json
from anylipi.web.service import Service

# Less than the library takes, since here one caller's work is everyone's wait.
MAX_QUERY_LENGTH, MAX_SIZE, MAX_FILTERS, MAX_FILTER_LENGTH = 1000, 100, 32, 512
# Of fields to search, to sort by and to count.
MAX_NAMES = 16


def _text(more: str = "") -> Any:
    words = f'Words in any script. "Phrases" and -exclusions work too. {more}'
    return Query(max_length=MAX_QUERY_LENGTH, description=words.strip())


Text = Annotated[str, _text()]
Name = Annotated[str, StringConstraints(max_length=MAX_FILTER_LENGTH)]
Filters = Annotated[
    tuple[Name, ...],
    Query(
        alias="filter",
        max_length=MAX_FILTERS,
        description="FIELD:VALUE, or a bound such as year>=1990. May be repeated: all must hold, "
        "but the values of one field are alternatives.",
    ),
]


@dataclass(frozen=True)
class Answer(Results):
    """One page of hits, and the exact number of documents that match.

    `facets` has a list of `{"value", "count"}` for each field that was asked for, commonest first.
    """

    did_you_mean: str | None = None


@dataclass
class Dsl:
    """A query that names only words of the documents that the filters and the index show."""

    query: dict[str, Any]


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


REFUSALS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Refusal, "description": "The request is wrong, or too large."},
    503: {
        "model": Refusal,
        "description": "The service is overloaded, or the index cannot be used.",
    },
}


def _names(alias: str, description: str) -> Any:
    return Query(alias=alias, max_length=MAX_NAMES, description=f"{description} May be repeated.")


# Async, or FastAPI would hand each call to a thread.
async def _matching(
    filters: Filters = (),
    fields: Annotated[tuple[Name, ...], _names("field", "Search only this field.")] = (),
    prefix: Annotated[bool, Query(description="The last word may be unfinished.")] = False,
    all_words: Annotated[bool, Query(description="Every content word must match.")] = False,
    strict: Annotated[bool, Query(description="Only confident matches, of all words.")] = False,
) -> dict[str, Any]:
    return Mode(strict, all_words, prefix, fields)._asdict() | {"filters": filters}


# The arguments of `Index.search` that say which documents are hits.
Matching = Annotated[dict[str, Any], Depends(_matching)]


def routes(service: Service) -> APIRouter:
    """Return the routes that OpenAPI describes."""
    router, index = APIRouter(responses=REFUSALS), service.index

    @router.get("/search", operation_id="search", response_model=Answer)
    async def search(
        matching: Matching,
        q: Annotated[str | None, _text("With a filter, sort or facet it may be left out.")] = None,
        size: Annotated[int, Query(ge=0, le=MAX_SIZE, description="Hits in the page.")] = 10,
        offset: Annotated[int, Query(ge=0, le=MAX_RESULTS, description="Hits to skip.")] = 0,
        sort: Annotated[tuple[Name, ...], _names("sort", "FIELD or FIELD:desc.")] = (),
        facets: Annotated[tuple[Name, ...], _names("facet", "Count this field's values.")] = (),
        did_you_mean: Annotated[
            bool,
            Query(description="Add did_you_mean: a better query, or null if q has a good hit."),
        ] = False,
    ) -> Json:
        """Return a page of hits. Highlights are escaped HTML, with matches in `<mark>`."""
        if q is None and not (matching["filters"] or sort or facets):
            raise InputError("q: Field required, unless there is a filter, sort or facet")

        def work() -> Json:
            results = index.search(
                q or "", size=size, offset=offset, sort=sort, facets=facets, **matching
            )
            answer = to_json(results)
            if did_you_mean:
                mode = Mode(prefix=matching["prefix"], fields=matching["fields"])
                better = index.correction(q or "", mode, matching["filters"], results.hits)
                answer["did_you_mean"] = better
            return Json(answer)

        return await service.run(work)

    @router.get("/query", operation_id="query", response_model=Dsl)
    async def query(q: Text, matching: Matching) -> Json:
        """Return the query DSL, for a search of your own. Ask for it anew with each search."""
        return await service.run(lambda: Json({"query": index.query(q, **matching)}))

    @router.get("/suggest", operation_id="suggest", response_model=Suggestions)
    async def suggest(
        q: Annotated[str, Query(max_length=MAX_QUERY_LENGTH, description="What is typed so far.")],
        size: Annotated[
            int, Query(ge=1, le=MAX_SUGGESTIONS, description="The most to return.")
        ] = DEFAULT_SUGGESTIONS,
        filters: Filters = (),
    ) -> Json:
        """Complete the last, half-typed word with the index's own words, in any script."""
        found = await service.run(lambda: index.suggest(q, size=size, filters=filters))
        return Json(asdict(Suggestions(found)))

    @router.head("/health", include_in_schema=False)
    @router.get("/health", operation_id="health")
    async def health() -> Health:
        """Answer 200 if every shard of the index can be searched now, and else 503."""

        def count() -> int:
            found = index.request({"size": 0, "track_total_hits": True})
            return int(found["hits"]["total"]["value"])

        return Health("ok", index.name, await service.run(count, is_probe=True))

    return router
