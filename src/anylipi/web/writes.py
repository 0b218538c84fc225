"""The routes that add and delete documents. They work only if a write token is set."""

import hashlib
import hmac
import json
import os
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from anylipi.errors import InputError
from anylipi.web.responses import Json
from anylipi.web.schemas import ERROR_RESPONSES, Added, Deleted, Rejection
from anylipi.web.service import Service

TOKEN_VARIABLE = "ANYLIPI_WRITE_TOKEN"
PATH = "/documents"
# The limits of one request.
MAX_BYTES, MAX_DOCUMENTS = 5 * 1024 * 1024, 1000
# There is no rate limit, so a shorter token could be guessed.
_MIN_TOKEN_LENGTH = 16
# Described by hand: FastAPI would read a declared body before the token is checked.
_REQUEST_BODY = {
    "description": "The documents, as a JSON array of objects.",
    "required": True,
    "content": {
        "application/json": {
            "schema": {"type": "array", "items": {"type": "object"}, "maxItems": MAX_DOCUMENTS},
            "example": [{"id": "example", "name": "आटा"}],
        }
    },
}


def read_token() -> str | None:
    """Return the write token from the environment, or None. Raise InputError if it is invalid."""
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    is_sendable = all("!" <= character <= "~" for character in token)
    if token and (len(token) < _MIN_TOKEN_LENGTH or not is_sendable):
        raise InputError(
            f"{TOKEN_VARIABLE} needs {_MIN_TOKEN_LENGTH} or more ASCII characters and no space; "
            "`openssl rand -hex 32` makes a good one"
        )
    return token or None


def routes(service: Service, token: str) -> APIRouter:
    """Return the routes. They check the token before they read a body."""
    bearer = HTTPBearer(
        auto_error=False,
        description=f"The value that `{TOKEN_VARIABLE}` had when the service started.",
    )

    async def authorize(
        given: Annotated[HTTPAuthorizationCredentials | None, Depends(bearer)],
    ) -> None:
        # Digests all have the same length, so the timing does not reveal the token's length.
        if not hmac.compare_digest(_digest(given.credentials if given else ""), _digest(token)):
            cause = "this needs the header `Authorization: Bearer TOKEN`, with the service's token"
            raise HTTPException(401, cause, {"www-authenticate": "Bearer"})

    router = APIRouter(prefix=PATH, responses=ERROR_RESPONSES, dependencies=[Depends(authorize)])

    @router.post(
        "",
        operation_id="add",
        summary="Add or replace documents",
        response_model=Added,
        response_description="How many documents were indexed, and which were rejected.",
        openapi_extra={"requestBody": _REQUEST_BODY},
    )
    async def add(request: Request) -> Json:
        """Index a JSON array of up to 1,000 documents and 5 MiB.

        A document replaces any that has the same id. All are searchable when the response arrives.
        A rejected document does not stop the others, and the status is still 200.

        The route exists only if `ANYLIPI_WRITE_TOKEN` is set, and needs the header
        `Authorization: Bearer TOKEN`.
        """
        sent = await request.body()
        written = await service.write(lambda: service.index.add(_documents(sent)))
        rejected = [Rejection(each.place.line - 1, each.reason) for each in written.rejected]
        return Json(asdict(Added(written.count, sorted(rejected, key=lambda each: each.position))))

    @router.delete(
        "/{id:path}",
        operation_id="delete",
        summary="Delete a document",
        response_description="The document was deleted.",
    )
    async def delete(
        id: Annotated[str, Path(description="The document's id, URL-encoded.")],
    ) -> Deleted:
        """Delete the document with this id, or return 404 if there is none.

        Searches no longer find it when the response arrives.

        The route exists only if `ANYLIPI_WRITE_TOKEN` is set, and needs the header
        `Authorization: Bearer TOKEN`.
        """
        if not (count := await service.write(lambda: service.index.delete([id]))):
            raise HTTPException(404, f"no document has the id {id!r}")
        return Deleted(count)

    return router


def disabled_routes() -> APIRouter:
    """Return routes that answer a write with a 404 that says how to turn writes on."""
    router = APIRouter(prefix=PATH, include_in_schema=False)

    @router.post("")
    @router.delete("/{id:path}")
    async def refuse() -> None:
        raise HTTPException(404, f"writes are off; start the service with {TOKEN_VARIABLE} set")

    return router


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()


def _documents(body: bytes) -> list[Any]:
    try:
        found = json.loads(body)
    except json.JSONDecodeError as error:
        location = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"the body is not valid JSON at {location}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(
            "the body is not UTF-8, is nested too deeply, or has a number with too many digits"
        ) from None
    if not isinstance(found, list):
        raise InputError(
            'the body must be a JSON array of documents, such as [{"id": 1, "name": "atta"}]'
        )
    if len(found) > MAX_DOCUMENTS:
        raise HTTPException(413, f"a request may have {MAX_DOCUMENTS:,} documents at most")
    return found
