"""The section on HTTP routes, from the OpenAPI schema."""

import os
from collections.abc import Iterator, Mapping
from typing import Any
from unittest import mock

from opensearchpy import OpenSearch

import anylipi
from anylipi.web.writes import TOKEN_VARIABLE
from reference.markdown import table

Schema = Mapping[str, Any]

_PAGES = (
    "`anylipi serve` and `create_app` offer these routes. `GET /` is the search page, "
    "`GET /openapi.json` is the schema\nof the API, and `GET /docs` shows that with forms to try. "
    "Routes under `/page/` and `/static/` are not public."
)
_LIMITS = {
    "minimum": "from {:,}",
    "maximum": "up to {:,}",
    "maxLength": "up to {:,} characters",
}


def sections() -> Iterator[str]:
    """Yield the paragraphs of the section."""
    # The routes that write exist only if there is a token.
    with mock.patch.dict(os.environ, {TOKEN_VARIABLE: "x" * 32}):
        api = anylipi.create_app(OpenSearch(), "any").openapi()
    yield from ("## HTTP routes", _PAGES)
    for path, methods in api["paths"].items():
        for method, route in methods.items():
            yield from (f"### `{method.upper()} {path}`", route["description"])
            if parameters := route.get("parameters"):
                yield table(["parameter", "type", "meaning"], map(_parameter, parameters))
            yield table(["status", "body", "meaning"], map(_response, route["responses"].items()))
    yield "### Response bodies"
    for name, schema in api["components"]["schemas"].items():
        if name in anylipi.__all__:
            yield f"**`{name}`**. The fields of [`anylipi.{name}`](#anylipi{name.lower()})."
            continue
        yield f"**`{name}`**. {schema['description']}"
        fields = schema["properties"].items()
        rows = ([f"`{key}`", _type(each), each["description"]] for key, each in fields)
        yield table(["field", "type", "meaning"], rows)


def _parameter(parameter: Schema) -> list[str]:
    schema = parameter["schema"]
    notes = [_type(schema), *["required"] * parameter["required"]]
    if default := schema.get("default"):
        notes.append(f"default {default}")
    return [f"`{parameter['name']}`", ", ".join(notes), parameter["description"]]


def _response(item: tuple[str, Schema]) -> list[str]:
    status, response = item
    return [
        status,
        _type(response["content"]["application/json"]["schema"]) if "content" in response else "",
        response["description"],
    ]


def _type(schema: Schema) -> str:
    if name := schema.get("$ref", "").rpartition("/")[2]:
        return f"`{name}`"
    if "anyOf" in schema:
        return " or ".join(map(_type, schema["anyOf"]))
    if most := schema.get("maxItems"):
        return f"{_type(schema['items'])}, up to {most} times"
    inner = schema.get("items") or schema.get("additionalProperties")
    kind = schema.get("type", "any") + (f" of {_type(inner)}" if isinstance(inner, Mapping) else "")
    limits = [text.format(int(schema[key])) for key, text in _LIMITS.items() if key in schema]
    return f"{kind} ({' '.join(limits)})" if limits else kind
