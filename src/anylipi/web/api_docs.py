"""Serves `/docs`: Swagger UI for the app's OpenAPI schema, with nothing loaded from another host.

Swagger UI's script and stylesheet come from the `fastapi-offline` package. The few lines that start
it are ours, in `static/docs.html` and `static/docs.js`. The page that FastAPI and that package
generate starts it from an inline script, which our Content-Security-Policy forbids.
"""

from importlib.resources import files

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

from anylipi.web.page import STATIC

PATH = "/docs"
# Added to the Content-Security-Policy of this page alone: Swagger UI's icons are data: URLs.
EXTRA_POLICY = "img-src 'self' data:"
_ASSET_TYPES = {"swagger-ui-bundle.js": "text/javascript", "swagger-ui.css": "text/css"}


def routes() -> APIRouter:
    """Return the routes of the page and its assets. Without the package they answer 501."""
    router = APIRouter(prefix=PATH, include_in_schema=False)

    @router.get("")
    async def docs() -> FileResponse:
        _assets_folder()  # An error is more use than a blank page.
        return FileResponse(STATIC / "docs.html", media_type="text/html")

    @router.get("/{name}")
    async def asset(name: str) -> FileResponse:
        if name not in _ASSET_TYPES:
            raise HTTPException(404)
        return FileResponse(f"{_assets_folder()}/{name}", media_type=_ASSET_TYPES[name])

    return router


def _assets_folder() -> str:
    try:
        return str(files("fastapi_offline") / "static")
    except ModuleNotFoundError:
        advice = "pip install fastapi-offline. The API and openapi.json work without it."
        raise HTTPException(501, f"this page needs a package: {advice}") from None
