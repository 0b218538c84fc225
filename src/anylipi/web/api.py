"""The public read-only routes: `/search`, `/query`, `/suggest` and `/health`."""

import math
from dataclasses import asdict

from fastapi import APIRouter, Depends, Request

from anylipi.errors import InputError
from anylipi.index.health import current_lag, current_warnings
from anylipi.search.hits import to_json
from anylipi.search.ranking.terms import Mode
from anylipi.search.suggest.did_you_mean import did_you_mean as correction
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS
from anylipi.web import parameters
from anylipi.web.responses import Json
from anylipi.web.schemas import ERROR_RESPONSES, Answer, Dsl, Health, Suggestions
from anylipi.web.search_log import LogFile, LogRecord, search_record
from anylipi.web.service import Service


def routes(service: Service, log: LogFile | None) -> APIRouter:
    """Return the routes. Their docstrings are their descriptions in OpenAPI."""
    index, searcher = service.index, service.searcher
    router = APIRouter(responses=ERROR_RESPONSES, dependencies=[Depends(parameters.check_spelling)])

    @router.get(
        "/search",
        operation_id="search",
        summary="Search the index",
        response_model=Answer,
        response_description="A page of hits.",
    )
    async def search(
        request: Request,
        options: parameters.AllOptions,
        q: parameters.OptionalQueryText = None,
        size: parameters.PageSize = 10,
        offset: parameters.Offset = 0,
        facets: parameters.FacetFields = (),
        did_you_mean: parameters.DidYouMean = False,
        session: parameters.Session = "",
    ) -> Json:
        """Return one page of the documents that match `q`, in whatever script they are written.

        A hit's `highlights` are escaped HTML, with matches in `<mark>`. Everything else is plain
        text, which you must escape before you put it in a page.
        """
        mode, filters, sort, group = options
        if q is None and not (filters or sort or facets):
            raise InputError("q: Field required, unless there is a filter, sort or facet")
        text = q or ""

        def work() -> tuple[Json, LogRecord | None]:
            results = index.search(
                text,
                size=size,
                offset=offset,
                filters=filters,
                sort=sort,
                facets=facets,
                group=group,
                **mode._asdict(),
            )
            answer = to_json(results)
            if warnings := searcher.state(math.inf).warnings:
                answer["warnings"] = warnings
            if did_you_mean:
                typed = Mode(prefix=mode.prefix, fields=mode.fields)
                clauses = searcher.clauses(filters)
                answer["did_you_mean"] = correction(searcher, text, typed, clauses, results.hits)
            record = (
                search_record(text, options, offset, session, results) if log and size else None
            )
            if record:
                answer["query_id"] = record["query_id"]
            return Json(answer), record

        # A search is logged only if its caller is still there to see it.
        response, record = await service.run(request, work)
        if log and record:
            await log.add(record)
        return response

    @router.get(
        "/query",
        operation_id="query",
        summary="Get the query DSL of a search",
        response_model=Dsl,
        response_description="The query DSL.",
    )
    async def query(
        request: Request, q: parameters.QueryText, options: parameters.MatchOptions
    ) -> Json:
        """Return the query DSL for `q`, to use in your own request to the cluster.

        The DSL lists spellings that are in the index now, so fetch it again for each search.
        """
        given = {"filters": options.filters, **options.mode._asdict()}
        return await service.run(request, lambda: Json({"query": index.query(q, **given)}))

    @router.get(
        "/suggest",
        operation_id="suggest",
        summary="Complete a partly typed query",
        response_model=Suggestions,
        response_description="The suggestions, which may be none.",
    )
    async def suggest(
        request: Request,
        q: parameters.TypedText,
        size: parameters.SuggestionCount = DEFAULT_SUGGESTIONS,
        filters: parameters.Filters = (),
    ) -> Json:
        """Complete the last word of `q` with words from the index, in any script.

        For example, `laksh` may give `लक्ष्मी`. Every suggestion has at least one hit.
        """
        found = await service.run(request, lambda: index.suggest(q, size=size, filters=filters))
        return Json(asdict(Suggestions(found)))

    @router.head("/health", include_in_schema=False)
    @router.get(
        "/health",
        operation_id="health",
        summary="Check that the index can be searched",
        response_model=Health,
        response_description="The index can be searched.",
    )
    async def health(request: Request) -> Json:
        """Return 200 if every shard of the index can be searched now, and 503 if not.

        The status is `degraded` if the vocabulary lacks words of the documents, or if `attach` is
        over a minute behind. It does not queue behind searches, so a busy service still passes.
        `HEAD` works too.
        """

        def check() -> Json:
            counted = searcher.request({"size": 0, "track_total_hits": True})
            count = counted["hits"]["total"]["value"]
            warnings, lag = current_warnings(searcher), current_lag(searcher)
            warnings += [lag.warning()] if lag and lag.is_long else []
            health = Health("degraded" if warnings else "ok", index.name, count, warnings)
            if lag:
                health.lag, health.lag_seconds = lag.documents, lag.seconds
            return Json(
                {k: value for k, value in asdict(health).items() if value not in ([], None)}
            )

        return await service.run(request, check, is_health_check=True)

    return router
