"""The page's files, and the routes that only it calls. They change with it, and are not public."""

from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse
from pydantic import BaseModel, Field

from anylipi.analyzer import LANGUAGES
from anylipi.errors import InputError
from anylipi.search.parameters import MAX_RESULTS
from anylipi.transliteration import alternatives
from anylipi.transliteration.texts import language_of
from anylipi.web.layout import Layout
from anylipi.web.outline import outline
from anylipi.web.replies import Json
from anylipi.web.service import Recent, Service

STATIC = Path(__file__).with_name("static")
# Stated here because a system's own table may not call a module JavaScript.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
# Seconds until a new field is laid out.
_OUTLINE_FRESH_FOR = 30.0
# Characters in one request: a few seconds of the model's work at worst.
_MOST_TO_CONVERT = 4000
# Among Latin letters a danda reads as one more of them.
_LATIN_STOPS = str.maketrans("।॥۔،؛؟꯫᱾", "...,;?..")


class Texts(BaseModel):
    """The texts of a hit, and `latin` or the language to write them in."""

    texts: Annotated[list[str], Field(max_length=_MOST_TO_CONVERT)]
    to: Annotated[str, Field(max_length=20)]


def routes(service: Service, layout: Layout, can_rate: bool) -> APIRouter:
    """Return the routes. The page names them all by relative paths, so it can be mounted."""
    router, index = APIRouter(include_in_schema=False), service.index
    files = {file.name: file for file in STATIC.iterdir() if file.suffix in _TYPES}
    recent_outline = Recent(lambda: outline(index, layout), _OUTLINE_FRESH_FOR)
    fixed = {
        "index": index.name,
        "can_rate": can_rate,
        "reach": MAX_RESULTS,
        "languages": {code: language.name for code, language in LANGUAGES.items()},
    }

    @router.api_route("/", methods=["GET", "HEAD"])
    async def page() -> FileResponse:
        return FileResponse(STATIC / "index.html", media_type="text/html")

    @router.get("/static/{name}")
    async def static(name: str) -> FileResponse:
        if name not in files:
            raise HTTPException(404)
        return FileResponse(files[name], media_type=_TYPES[files[name].suffix])

    @router.get("/page/outline")
    async def about() -> Json:
        return Json(fixed | await service.run(recent_outline))

    @router.post("/page/transliterate")
    async def transliterate(asked: Texts) -> Json:
        if sum(map(len, asked.texts)) > _MOST_TO_CONVERT:
            raise InputError(f"{_MOST_TO_CONVERT:,} characters at most are converted at once")

        def work() -> list[str]:
            state = index.state()
            # The texts are the parts of one hit, and a part may be a single word.
            source = state.metadata.language or language_of(" ".join(asked.texts), state.model)
            found = alternatives(asked.texts, asked.to, top=1, source=source, model=state.model)
            stops = _LATIN_STOPS if asked.to == "latin" else {}
            return [best.translate(stops) for best, *_ in found]

        return Json(await service.run(work))

    return router
