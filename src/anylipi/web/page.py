"""Serves the search page: its static files, and the internal `/page/` routes that it calls."""

from pathlib import Path
from typing import Annotated

import regex
from cachetools.func import ttl_cache
from fastapi import APIRouter, HTTPException, Request
from fastapi.responses import FileResponse
from pydantic import BaseModel, Field

from anylipi.analyzer import LANGUAGES, LATIN
from anylipi.analyzer.scripts import find_language
from anylipi.errors import InputError
from anylipi.search.parameters import MAX_RESULTS
from anylipi.transliteration import alternatives
from anylipi.transliteration.texts import language_of
from anylipi.web.layout import Layout
from anylipi.web.page_config import page_config
from anylipi.web.responses import Json
from anylipi.web.service import Service

STATIC = Path(__file__).with_name("static")
# Some systems' MIME tables map .js to text/plain, and browsers then refuse to run a module.
_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
# How long the page's config is cached. A new field can take this long to appear.
_CONFIG_TTL_SECONDS = 30.0
# Characters to transliterate in one request. This many take the model about a second at worst.
_MAX_CHARACTERS = 700
# Indic and Arabic punctuation becomes Latin, since a danda would look like the letter l.
_LATIN_PUNCTUATION = str.maketrans("।॥۔،؛؟꯫᱾", "...,;?..")


class TransliterationRequest(BaseModel):
    """The `texts` of one hit, and what to write them in: `to` is `latin` or a language code."""

    texts: Annotated[list[str], Field(max_length=_MAX_CHARACTERS)]
    to: Annotated[str, Field(max_length=20)]


def routes(service: Service, layout: Layout, can_rate: bool) -> APIRouter:
    """Return the routes. The page uses only relative URLs, so it works under any prefix."""
    router, searcher = APIRouter(include_in_schema=False), service.searcher
    files = {file.name: file for file in STATIC.iterdir() if file.suffix in _TYPES}
    cached_config = ttl_cache(1, _CONFIG_TTL_SECONDS)(lambda: page_config(searcher, layout))
    fixed = {
        "index": searcher.name,
        "can_rate": can_rate,
        "max_characters": _MAX_CHARACTERS,
        "max_results": MAX_RESULTS,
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

    @router.get("/page/config")
    async def config(request: Request) -> Json:
        return Json(fixed | await service.run(request, cached_config))

    @router.post("/page/transliterate")
    async def transliterate(request: Request, asked: TransliterationRequest) -> Json:
        if sum(map(len, asked.texts)) > _MAX_CHARACTERS:
            raise InputError(
                f"{_MAX_CHARACTERS:,} characters is the most that one request can transliterate"
            )

        def work() -> list[str]:
            state = searcher.state()
            # Detect the language from all the texts together, since one may be a single word.
            source = state.metadata.language or language_of(" ".join(asked.texts), state.model)
            found = alternatives(asked.texts, asked.to, top=1, source=source, model=state.model)
            return [_with_readable_signs(best, asked.to) for best, *_ in found]

        return Json(await service.run(request, work))

    return router


def _with_readable_signs(text: str, to: str) -> str:
    """Write digits as 0 to 9, which every script's readers know, unless they are its own."""
    script = LATIN if to == "latin" else find_language(to).script
    text = regex.sub(rf"(?!\p{{sc={script}}})\d", lambda digit: str(int(digit[0])), text)
    return text.translate(_LATIN_PUNCTUATION) if to == "latin" else text
