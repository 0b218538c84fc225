"""An async client as worker threads use it: each request is awaited on the client's event loop."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import wait
from contextvars import ContextVar
from typing import Any, TypeVar

T = TypeVar("T")

# Set once nobody waits for this thread's work any more.
ABANDONED: ContextVar[threading.Event] = ContextVar("abandoned")
# Seconds after which a waiting thread looks whether it should still wait.
_GLANCE = 0.1


class AsyncClientBridge:
    """Stands in for an async `client`. Whoever starts work in a thread sets `loop` first."""

    loop: asyncio.AbstractEventLoop

    def __init__(self, client: Any) -> None:
        self.client = client

    def wait_for(self, start: Callable[[], Awaitable[T]]) -> T:
        """Return the result of what `start` begins on the loop. Only other threads may call it."""

        async def work() -> T:
            return await start()

        self.check()
        future = asyncio.run_coroutine_threadsafe(work(), self.loop)
        try:
            while not future.done():
                wait([future], _GLANCE)
                self.check()
            return future.result()
        finally:
            if not self.loop.is_closed():
                future.cancel()

    def check(self) -> None:
        """Raise CancelledError if the task that wants this work, or its loop, has ended."""
        if self.loop.is_closed() or ((abandoned := ABANDONED.get(None)) and abandoned.is_set()):
            raise asyncio.CancelledError
