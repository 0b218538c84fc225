"""The routes that write and delete documents. They exist only where a token is set."""

import hashlib
import hmac
import json
import os
from dataclasses import asdict, dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Path, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer

from anylipi.errors import InputError
from anylipi.web.api import REFUSALS
from anylipi.web.replies import Json
from anylipi.web.service import Service

TOKEN_VARIABLE = "ANYLIPI_WRITE_TOKEN"
PATH = "/documents"
# Of one request.
MAX_BYTES, MAX_DOCUMENTS = 5 * 1024 * 1024, 1000
# There is no rate limit, so a shorter token could be guessed.
_SHORTEST_TOKEN = 16
_BODY = {"type": "array", "items": {"type": "object"}, "maxItems": MAX_DOCUMENTS}


@dataclass
class Rejection:
    """A document that did not go in. The first of the list has `position` 0."""

    position: int
    reason: str


@dataclass
class Added:
    """How many documents went in, and those that did not."""

    count: int
    rejected: list[Rejection]


@dataclass
class Deleted:
    """How many documents had the id. Under an alias of several indices, it may be several."""

    count: int


def read_token() -> str | None:
    """Return the token that the environment sets, if any, and refuse one that is unfit."""
    token = os.environ.get(TOKEN_VARIABLE, "").strip()
    is_sendable = all("!" <= character <= "~" for character in token)
    if token and (len(token) < _SHORTEST_TOKEN or not is_sendable):
        raise InputError(
            f"{TOKEN_VARIABLE} needs {_SHORTEST_TOKEN} or more ASCII characters and no space; "
            "`openssl rand -hex 32` makes such a token"
        )
    return token or None


def routes(service: Service, token: str) -> APIRouter:
    """Return the routes. They check the token before they read a body."""
    bearer = HTTPBearer(auto_error=False, description=f"The value of {TOKEN_VARIABLE}.")

    async def authorize(
        given: Annotated[HTTPAuthorizationCredentials | None, Depends(bearer)],
    ) -> None:
        # Digests have one length, so the time tells nothing of the token's either.
        if not hmac.compare_digest(_digest(given.credentials if given else ""), _digest(token)):
            cause = "this needs the header `Authorization: Bearer TOKEN`, with the service's token"
            raise HTTPException(401, cause, {"www-authenticate": "Bearer"})

    router = APIRouter(prefix=PATH, responses=REFUSALS, dependencies=[Depends(authorize)])
    body = {"requestBody": {"required": True, "content": {"application/json": {"schema": _BODY}}}}

    @router.post("", operation_id="add", response_model=Added, openapi_extra=body)
    async def add(request: Request) -> Json:
        """Add or replace a JSON array of up to 1,000 documents and 5 MiB, searchable on return.

        One that is rejected does not stop the others.
        """
        sent = await request.body()
        written = await service.write(lambda: service.index.add(_documents(sent)))
        rejected = [Rejection(each.place.line - 1, each.reason) for each in written.rejected]
        return Json(asdict(Added(written.count, sorted(rejected, key=lambda each: each.position))))

    @router.delete("/{id:path}", operation_id="delete")
    async def delete(id: Annotated[str, Path(description="The document's id.")]) -> Deleted:
        """Delete a document, gone from searches on return. An unknown id gets 404."""
        if not (count := await service.write(lambda: service.index.delete([id]))):
            raise HTTPException(404, f"no document has the id {id!r}")
        return Deleted(count)

    return router


def _digest(text: str) -> bytes:
    return hashlib.sha256(text.encode()).digest()


def _documents(body: bytes) -> list[Any]:
    try:
        found = json.loads(body)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"the body is not valid JSON at {place}: {error.msg}") from None
    except (RecursionError, ValueError):
        raise InputError(
            "the body is not UTF-8, or is nested or numbered past all limits"
        ) from None
    if not isinstance(found, list):
        raise InputError('the body is a JSON array of documents, as in [{"id": 1, "name": "atta"}]')
    if len(found) > MAX_DOCUMENTS:
        raise HTTPException(413, f"a request may have {MAX_DOCUMENTS:,} documents at most")
    return found
