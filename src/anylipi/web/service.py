"""The one index behind the routes, and the threads that wait for its cluster."""

import asyncio
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar

from anylipi.cluster.faults import TIMED_OUT
from anylipi.errors import ClusterError, InputError
from anylipi.index.internal import InternalIndex

T = TypeVar("T")

# In seconds: how long a passing fault is sat out, and when a caller is told to stop waiting. A
# client's own time-out is set for bulk writes, and is far too long for a person at a search box.
_PATIENCE, _DEADLINE = 0.5, 15.0
# More hide more of a distant cluster's latency, and each keeps a few megabytes.
_THREADS = 16
# Apart from those, so that writes keep no search waiting.
_WRITE_THREADS = 2


class Service:
    """Its threads are its own, so that a silent cluster cannot stall an app that mounts it."""

    def __init__(self, client: Any, name: str) -> None:
        self.index = InternalIndex(client, name, _PATIENCE)
        self._threads = ThreadPoolExecutor(_THREADS, "anylipi")
        self._write_threads = ThreadPoolExecutor(_WRITE_THREADS, "anylipi-write")

    async def run(self, work: Callable[[], T]) -> T:
        """Return the result of blocking work on the index. Work that is overdue never starts."""
        try:
            async with asyncio.timeout(_DEADLINE):
                return await asyncio.wrap_future(self._threads.submit(self._checked, work))
        except TimeoutError:
            message = f"No answer came from the cluster in {_DEADLINE:g} seconds."
            raise ClusterError(message, kind=TIMED_OUT) from None

    async def write(self, work: Callable[[], T]) -> T:
        """Return the result of a write. It has no deadline, so the answer says what happened."""
        return await asyncio.wrap_future(self._write_threads.submit(self._checked, work))

    def _checked(self, work: Callable[[], T]) -> T:
        try:
            self.index.state()
        except InputError as error:
            # An index that cannot be searched is no fault of the caller's.
            raise ClusterError(str(error)) from None
        return work()


class Recent(Generic[T]):
    """A value that is read again once it is `seconds` old."""

    def __init__(self, read: Callable[[], T], seconds: float) -> None:
        self._read, self._seconds = read, seconds
        self._kept: tuple[T, float] | None = None

    def __call__(self) -> T:
        kept = self._kept
        if kept is None or time.monotonic() - kept[1] >= self._seconds:
            kept = self._kept = self._read(), time.monotonic()
        return kept[0]
