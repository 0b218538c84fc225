"""The one index behind the routes, and the threads that wait for its cluster."""

import asyncio
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, Generic, TypeVar

from anylipi.cluster.faults import TIMED_OUT
from anylipi.errors import AnylipiError, ClusterError, InputError
from anylipi.index.internal import InternalIndex
from anylipi.search.parameters import LONGEST_STATE_LIFETIME
from anylipi.web.turns import Turns

T = TypeVar("T")

# In seconds: how long a passing fault is sat out, and when a caller is told to stop waiting. A
# client's own time-out is set for bulk writes, and is far too long for a person at a search box.
_PATIENCE, _DEADLINE = 0.5, 15.0
# More hide more of a distant cluster's latency, and each keeps a few megabytes.
_THREADS = 16
# Those that compute at once. More only fight for the interpreter, and one could be a long query.
_TURNS = 2
# Apart from those, so that writes keep no search waiting.
_WRITE_THREADS = 2
# Requests that are at work or in the queue, past which one is refused. So many new queries take a
# process about two seconds.
_MOST_READS, _MOST_WRITES = 64, 32


class _Queue:
    """Threads, and a bounded queue of work for them."""

    def __init__(self, threads: int, most: int, name: str) -> None:
        self._threads = ThreadPoolExecutor(threads, name)
        self._places = threading.Semaphore(most)

    def submit(self, work: Callable[[], T]) -> asyncio.Future[T]:
        if not self._places.acquire(blocking=False):
            raise ClusterError("The service has too many requests; try again in a moment.", 503)
        future = self._threads.submit(work)
        future.add_done_callback(lambda _: self._places.release())
        return asyncio.wrap_future(future)


class Service:
    """Its threads are its own, so that a silent cluster cannot stall an app that mounts it."""

    def __init__(self, client: Any, name: str) -> None:
        self.index = InternalIndex(client, name, _PATIENCE)
        self._turns = Turns(_TURNS)
        self.index.cluster.waiting = self._turns.given_up
        self._reads = _Queue(_THREADS, _MOST_READS, "anylipi")
        self._writes = _Queue(_WRITE_THREADS, _MOST_WRITES, "anylipi-write")
        self._probes = _Queue(1, _MOST_READS, "anylipi-health")

    async def run(self, work: Callable[[], T], *, is_probe: bool = False) -> T:
        """Return the result of blocking work on the index. Work that is overdue never starts.

        A probe of health has a queue of its own, so that a busy service is not taken for dead.
        """
        checked = partial(self._checked, work)
        try:
            async with asyncio.timeout(_DEADLINE):
                if is_probe:
                    return await self._probes.submit(checked)
                return await self._reads.submit(lambda: self._turns.take(checked))
        except TimeoutError:
            message = f"No answer came from the cluster in {_DEADLINE:g} seconds."
            raise ClusterError(message, kind=TIMED_OUT) from None

    async def write(self, work: Callable[[], T]) -> T:
        """Return the result of a write. It has no deadline, so the answer says what happened."""
        return await self._writes.submit(lambda: self._checked(lambda: self._seen_by_all(work)))

    def _seen_by_all(self, write: Callable[[], T]) -> T:
        """Other processes learn of a new field only when they next read the index's mappings."""
        before = self.index.state().view.target.members
        result = write()
        with suppress(AnylipiError):
            if self.index.state().view.target.members != before:
                time.sleep(LONGEST_STATE_LIFETIME)
        return result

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
