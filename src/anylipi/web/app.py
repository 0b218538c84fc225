"""Assembles the FastAPI app from its routes, middleware and error handlers."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware
from starlette.requests import ClientDisconnect

from anylipi.errors import AnylipiError, ClusterError
from anylipi.relevance.outputs import check_outputs
from anylipi.search.arguments import Names
from anylipi.web import api, api_docs, page, ratings, search_log, writes
from anylipi.web.guards import Guards, check_hosts, check_origins
from anylipi.web.layout import Layout
from anylipi.web.responses import Json, error_response, unavailable
from anylipi.web.service import CALLER_GONE, Service


def create_app(
    client: Any,
    name: str,
    *,
    judgments: str | Path | None = None,
    allow_origins: Sequence[str] = (),
    allow_hosts: Sequence[str] = (),
    heading: str | None = None,
    text: Names = None,
    facets: Names = None,
    sort: Names = None,
    group: str | None = None,
    log: str | Path | None = None,
) -> FastAPI:
    """Return a FastAPI app that serves the search page and the HTTP API for one index.

    Run it with an ASGI server such as uvicorn, or mount it under a path of your own app. `client`
    is an `opensearch-py` or `elasticsearch` client, and `name` is an index, alias, list or pattern.
    Creating the app sends no request to the cluster.

    `judgments` is the path of a CSV file. With it, the page shows rating buttons on each hit and
    saves the ratings to that file. `log` is a file to append searches and clicks to.

    `allow_origins` lists other sites, such as `https://example.org`, whose pages may read from the
    API or frame the page. `allow_hosts` lists the names, besides localhost, that the Host header
    may have. If it is empty, the header is checked only on requests that arrive over loopback. In
    both lists, `*` allows any.

    `heading` is the field that the page shows as a hit's title, and `text` the fields under it.
    `facets` are the fields to filter by, and `sort` those in the sort menu, where `price:desc`
    offers one direction only. The page shows one hit for each value of `group`. Each is guessed if
    it is None. An empty string or list means none.

    If the environment variable `ANYLIPI_WRITE_TOKEN` is set, the app also has routes to add and
    delete documents.
    """
    origins, hosts = check_origins(allow_origins), check_hosts(allow_hosts)
    service, token = Service(client, name), writes.read_token()
    check_outputs([judgments], [log])
    layout = Layout.named(heading, text, facets, sort, group)
    app = FastAPI(
        title="anylipi",
        summary="Search one index across Indic scripts and any romanization.",
        description="To generate a client, use [openapi.json](openapi.json). "
        "To browse the index, use [the search page](./).",
        version=version("anylipi"),
        # FastAPI's own pages load scripts from a CDN, so `api_docs` serves /docs instead.
        docs_url=None,
        redoc_url=None,
    )
    log_file = None if log is None else search_log.LogFile(log)
    app.include_router(api.routes(service, log_file))
    app.include_router(search_log.routes(log_file))
    app.include_router(page.routes(service, layout, can_rate=judgments is not None))
    app.include_router(api_docs.routes())
    if judgments is not None:
        app.include_router(ratings.routes(Path(judgments)))
    app.include_router(writes.routes(service, token) if token else writes.disabled_routes())
    app.add_exception_handler(AnylipiError, _on_error)
    app.add_exception_handler(RequestValidationError, _on_invalid)
    app.add_exception_handler(ClientDisconnect, _on_disconnect)
    body_limits = {writes.PATH: writes.MAX_BYTES} if token else {}
    policies = {api_docs.PATH: api_docs.EXTRA_POLICY}
    app.add_middleware(
        Guards,
        hosts=hosts,
        origins=origins,
        body_limits=body_limits,
        policies=policies,
        shared=[search_log.CLICK_PATH],
    )
    if origins:
        # Added last, so that it is outermost and the guards' errors get CORS headers too.
        app.add_middleware(CORSMiddleware, allow_origins=origins, allow_methods=["GET"])
    return app


async def _on_error(_: Request, error: Exception) -> Json:
    # A 400 from the cluster is the caller's mistake, such as a filter value of the wrong type,
    # unless it says that the index is closed.
    if isinstance(error, ClusterError) and (error.status != 400 or "closed" in error.kind):
        return unavailable(str(error))
    return error_response(400, str(error))


async def _on_disconnect(_: Request, __: Exception) -> Json:
    return error_response(CALLER_GONE, "the connection closed before the body had arrived")


async def _on_invalid(_: Request, error: Any) -> Json:
    """Return a 400 that names the invalid parameters. FastAPI's own would echo their values."""
    problems = (
        f"{'.'.join(map(str, problem['loc'][1:] or problem['loc']))}: {problem['msg']}"
        for problem in error.errors()[:3]
    )
    return error_response(400, "; ".join(problems))
