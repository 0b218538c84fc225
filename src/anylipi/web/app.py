"""The app: its routes, the guards around them, and what each error becomes."""

from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.middleware.cors import CORSMiddleware

from anylipi.errors import AnylipiError, ClusterError
from anylipi.index import Names
from anylipi.web import api, api_docs, page, ratings, writes
from anylipi.web.guards import Guards, check_hosts, check_origins
from anylipi.web.layout import Layout
from anylipi.web.replies import Json, refusal
from anylipi.web.service import Service

_SECONDS_TO_RETRY = "2"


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
) -> FastAPI:
    """Return an app that serves one index or alias, to run or to mount. It sends no request yet.

    With `judgments`, the page's readers can rate hits into that CSV file. `allow_origins` are the
    other sites whose pages may call the API. `allow_hosts` are the names, beside localhost, that
    the app answers to; with none, only requests that arrive over loopback are checked. In both,
    `*` stands for any.

    `heading`, `text`, `facets` and `sort` name the fields that the page uses for each, in place of
    its guess. If ANYLIPI_WRITE_TOKEN is set, there are routes to write and delete documents too.
    """
    origins, hosts = check_origins(allow_origins), check_hosts(allow_hosts)
    service, token = Service(client, name), writes.read_token()
    layout = Layout.named(heading, text, facets, sort)
    # FastAPI's own documentation pages load their scripts from other sites.
    app = FastAPI(
        title="anylipi",
        summary="Search one index across Indic scripts and any romanization.",
        version=version("anylipi"),
        docs_url=None,
        redoc_url=None,
    )
    app.include_router(api.routes(service))
    app.include_router(page.routes(service, layout, can_rate=judgments is not None))
    app.include_router(api_docs.routes())
    if judgments is not None:
        app.include_router(ratings.routes(Path(judgments)))
    if token:
        app.include_router(writes.routes(service, token))
    app.add_exception_handler(AnylipiError, _on_error)
    app.add_exception_handler(RequestValidationError, _on_invalid)
    bodies = {writes.PATH: writes.MAX_BYTES} if token else {}
    policies = {api_docs.PATH: api_docs.EXTRA_POLICY}
    app.add_middleware(Guards, hosts=hosts, origins=origins, bodies=bodies, policies=policies)
    if origins:
        # Outermost, so that another site's page can read why it was refused.
        app.add_middleware(CORSMiddleware, allow_origins=origins, allow_methods=["GET"])
    return app


async def _on_error(_: Request, error: Exception) -> Json:
    # A cluster answers 400 to a filter's value that does not fit its field.
    if isinstance(error, ClusterError) and (error.status != 400 or "closed" in error.kind):
        return refusal(503, str(error), {"retry-after": _SECONDS_TO_RETRY})
    return refusal(400, str(error))


async def _on_invalid(_: Request, error: Any) -> Json:
    """Name the parameter, and leave out its value, which FastAPI would send back whole."""
    flaws = (
        f"{'.'.join(map(str, flaw['loc'][1:] or flaw['loc']))}: {flaw['msg']}"
        for flaw in error.errors()[:3]
    )
    return refusal(400, "; ".join(flaws))
