"""Ends the connections that uvicorn would leave open, or would answer with a bare 500."""

import asyncio
from typing import Any

from starlette.types import ASGIApp, Message, Receive, Scope, Send
from uvicorn.protocols.http.auto import AutoHTTPProtocol

from anylipi.web.responses import unavailable

# How long a caller may send nothing of its request, or read nothing of its response.
STALL_SECONDS = 15.0
_STOPPING = "The service stopped before this request had finished; send it again."


class TimedProtocol(AutoHTTPProtocol):  # type: ignore[misc, valid-type]
    """Closes a connection whose caller has stalled. uvicorn times only the gap between requests."""

    _timer: asyncio.TimerHandle
    _unsent = 0

    def connection_made(self, transport: Any) -> None:
        super().connection_made(transport)
        self._start_timer()

    def data_received(self, data: bytes) -> None:
        self._timer.cancel()
        self._start_timer()
        super().data_received(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._timer.cancel()
        super().connection_lost(exc)

    def _start_timer(self) -> None:
        self._timer = self.loop.call_later(STALL_SECONDS, self._check)

    def _check(self) -> None:
        cycle, unsent = self.cycle, self.transport.get_write_buffer_size()
        if unsent:
            is_stalled = unsent == self._unsent
        else:
            is_stalled = cycle is None or cycle.response_complete or cycle.more_body
        self._unsent = unsent
        if is_stalled:
            self.transport.abort()
        else:
            self._start_timer()


class RefusingWhenStopped:
    """ASGI middleware that answers 503 to a request which the server cancels as it stops."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        has_started = False

        async def send_and_note(message: Message) -> None:
            nonlocal has_started
            has_started = True
            await send(message)

        try:
            await self._app(scope, receive, send_and_note)
        except asyncio.CancelledError:
            if scope["type"] != "http":
                raise
            if not has_started:
                await unavailable(_STOPPING)(scope, receive, send)
