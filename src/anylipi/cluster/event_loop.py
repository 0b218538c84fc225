"""Lets worker threads use an async client, by running each request on the client's event loop."""

import asyncio
from collections.abc import Awaitable, Callable
from concurrent.futures import wait
from typing import Any, TypeVar

from anylipi.cancellation import checkpoint

T = TypeVar("T")

# Seconds between a waiting thread's checks for cancellation.
_POLL_INTERVAL = 0.1


class AsyncClientBridge:
    """Wraps an async `client` for blocking code. Set `loop` before starting work in a thread."""

    loop: asyncio.AbstractEventLoop

    def __init__(self, client: Any) -> None:
        self.client = client

    def wait_for(self, start: Callable[[], Awaitable[T]]) -> T:
        """Await `start()` on the loop and return its result. Never call this from the loop."""

        async def work() -> T:
            return await start()

        self.check()
        future = asyncio.run_coroutine_threadsafe(work(), self.loop)
        try:
            while not future.done():
                wait([future], _POLL_INTERVAL)
                self.check()
            return future.result()
        finally:
            if not self.loop.is_closed():
                future.cancel()

    def check(self) -> None:
        """Raise CancelledError if the awaiting task was cancelled or the loop has closed."""
        checkpoint()
        if self.loop.is_closed():
            raise asyncio.CancelledError
