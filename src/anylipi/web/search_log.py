"""Appends searches and clicks to a file, as User Behavior Insights records."""

import hashlib
import logging
import os
import uuid
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated, Any

from fastapi import APIRouter, Query, Response
from starlette.concurrency import run_in_threadpool

from anylipi.cluster import codec
from anylipi.errors import InputError
from anylipi.files.text.damage import find_damage
from anylipi.relevance.judgments import find_flaw
from anylipi.relevance.logs.records import FORMAT_KEY, LOG_FORMAT
from anylipi.relevance.options import SearchOptions
from anylipi.search.hits import Results
from anylipi.search.parameters import MAX_RESULTS
from anylipi.terminal import printable
from anylipi.web.parameters import MAX_ID_LENGTH
from anylipi.web.schemas import ERROR_RESPONSES

_log = logging.getLogger(__name__)

CLICK_PATH = "/click"
# Queries can be personal, so only the owner may read the file.
_PERMISSIONS = 0o600
_JSON_START = b"{"

LogRecord = dict[str, Any]


class LogFile:
    """A log that any number of threads and processes may add to.

    Each record is one write in append mode, which the system does not interleave with others. The
    file is opened for each, so it can be rotated by renaming.
    """

    def __init__(self, path: str | Path) -> None:
        self._path, self._is_failing = Path(path).absolute(), False
        try:
            self._append(b"")
            start = b""
            # A device, such as /dev/stdout, has nothing to read.
            if self._path.is_file():
                with self._path.open("rb") as stored:
                    start = stored.read(1)
        except OSError as error:
            raise InputError(f"{path}: cannot be written: {error.strerror or error}") from None
        if start not in (b"", _JSON_START):
            raise InputError(f"{path}: this is another kind of file; give the log one of its own")

    async def add(self, record: LogRecord) -> None:
        """Append a record with the time. A failure is reported once, and never fails a request."""
        # A caller's damaged text would be a bad row for whoever reads the log.
        if find_damage(record):
            return
        now = datetime.now(UTC).isoformat(timespec="milliseconds")
        line = codec.encode({"timestamp": now, **record}) + b"\n"
        try:
            await run_in_threadpool(self._append, line)
            self._is_failing = False
        except OSError as error:
            if not self._is_failing:
                _log.warning("%s", printable(f"{self._path}: cannot be written: {error.strerror}"))
            self._is_failing = True

    def _append(self, data: bytes) -> None:
        flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT
        with os.fdopen(os.open(self._path, flags, _PERMISSIONS), "wb", buffering=0) as out:
            out.write(data)


def search_record(
    text: str, options: SearchOptions, offset: int, session: str, results: Results
) -> LogRecord | None:
    """Return the record of a search and its hits, with a new id. One with no words has none."""
    # A page past the last would look like a search that found nothing.
    if find_flaw(text.strip()) or (results.total and not results.hits):
        return None
    own = {"options": str(options), "offset": offset, "approximate": results.approximate}
    record: LogRecord = {
        "query_id": uuid.uuid4().hex,
        "user_query": text,
        "query_attributes": {FORMAT_KEY: LOG_FORMAT, **own},
        "query_response_hit_ids": [hit.id for hit in results.hits],
    }
    return record | ({"session_id": _pseudonym(session)} if session else {})


def routes(log: LogFile | None) -> APIRouter:
    """Return the route for clicks. With no log it records nothing, so a site can always call it."""
    router = APIRouter(responses=ERROR_RESPONSES)

    @router.post(
        CLICK_PATH,
        operation_id="click",
        summary="Record a click on a hit",
        status_code=204,
        response_description="The click was taken.",
    )
    async def click(
        query_id: Annotated[
            str, Query(pattern="^[0-9a-f]{32}$", description="The `query_id` of the search.")
        ],
        id: Annotated[str, Query(max_length=MAX_ID_LENGTH, description="The hit's id.")],
        position: Annotated[
            int, Query(ge=1, le=MAX_RESULTS, description="The hit's position on all pages, from 1.")
        ],
    ) -> Response:
        """Add a click to the service's log, if it keeps one.

        It has no body, so a page can send it with `navigator.sendBeacon` as the user leaves.
        """
        if log:
            hit = {"object": {"object_id": id}, "position": {"ordinal": position}}
            await log.add({"action_name": "click", "query_id": query_id, "event_attributes": hit})
        return Response(status_code=204)

    return router


def _pseudonym(session: str) -> str:
    """Hash a caller's token with the date, so that no log links one day's visits to another's."""
    today = datetime.now(UTC).date().isoformat()
    return hashlib.blake2b(codec.encode([today, session]), digest_size=8).hexdigest()
