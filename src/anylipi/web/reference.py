"""`/docs`: the OpenAPI description as a page, with a form to try each route that reads."""

from collections.abc import Mapping
from html import escape
from typing import Any

from fastapi import APIRouter, Request
from fastapi.responses import HTMLResponse

Schema = Mapping[str, Any]

_PAGE = """<!doctype html>
<html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title} API</title><link rel="icon" href="static/icon.svg">
<link rel="stylesheet" href="static/theme.css"><link rel="stylesheet" href="static/reference.css">
<script type="module" src="static/reference.js"></script>
<main><h1>{title} API</h1>
<p>{summary} Generate a client from <a href="openapi.json">openapi.json</a>,
or use <a href="./">the search page</a>.</p>
{routes}<h2>Shapes</h2>{shapes}</main></html>"""
_BOUNDS = {
    "minimum": "from {}",
    "maximum": "up to {}",
    "maxLength": "up to {} characters",
    "maxItems": "up to {}",
}


def routes() -> APIRouter:
    """Return the route."""
    router = APIRouter(include_in_schema=False)

    @router.get("/docs")
    async def docs(request: Request) -> HTMLResponse:
        return HTMLResponse(_page(request.app.openapi()))

    return router


def _page(api: Schema) -> str:
    return _PAGE.format(
        title=escape(api["info"]["title"]),
        summary=escape(api["info"]["summary"]),
        routes="".join(
            _route(method, path, route)
            for path, methods in api["paths"].items()
            for method, route in methods.items()
        ),
        shapes="".join(_shape(*named) for named in api["components"]["schemas"].items()),
    )


def _route(method: str, path: str, route: Schema) -> str:
    answers = "".join(
        f"<li><b>{status}</b> {_type(answer['content']['application/json']['schema'])}: "
        f"{_prose(answer)}</li>"
        for status, answer in route["responses"].items()
    )
    about = f"<h2><code>{method.upper()} {path}</code></h2><p>{_prose(route)}</p>"
    if method != "get":
        # A page is no place for the token.
        needs = "<p>It needs the header <code>Authorization: Bearer TOKEN</code>.</p>"
        return f"<section>{about}{needs}<ul>{answers}</ul></section>"
    parameters = "".join(map(_parameter, route.get("parameters", ())))
    return (
        f'<form action=".{path}">{about}{parameters}'
        f'<ul>{answers}</ul><button class="button">Try it</button><output></output></form>'
    )


def _parameter(parameter: Schema) -> str:
    name, schema = parameter["name"], parameter["schema"]
    default = "required" if parameter["required"] else str(schema.get("default") or "")
    return (
        f"<label><code>{name}</code><span>{_prose(parameter)} <small>{_type(schema)}</small></span>"
        f'<input name="{name}" placeholder="{escape(default)}" dir="auto"></label>'
    )


def _shape(name: str, schema: Schema) -> str:
    members = "".join(
        f"<li><code>{key}</code> {_type(member)}</li>"
        for key, member in schema["properties"].items()
    )
    return f'<h3 id="{name}">{name}</h3><p>{_prose(schema)}</p><ul>{members}</ul>'


def _type(schema: Schema) -> str:
    if name := schema.get("$ref", "").rpartition("/")[2]:
        return f'<a href="#{name}">{name}</a>'
    if "anyOf" in schema:
        return " or ".join(map(_type, schema["anyOf"]))
    inner = schema.get("items") or schema.get("additionalProperties")
    kind = schema["type"] + (f" of {_type(inner)}" if isinstance(inner, Mapping) else "")
    bounds = (words.format(int(schema[key])) for key, words in _BOUNDS.items() if key in schema)
    return ", ".join([kind, *bounds])


def _prose(described: Schema) -> str:
    parts = escape(described.get("description", "")).split("`")
    parts[1::2] = [f"<code>{part}</code>" for part in parts[1::2]]
    return "".join(parts)
