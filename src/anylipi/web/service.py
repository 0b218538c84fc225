"""Runs the routes' blocking calls on the index in bounded thread pools."""

import asyncio
import math
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, cast

from fastapi import HTTPException, Request

from anylipi.cancellation import cancellable
from anylipi.cluster.faults import TIMED_OUT
from anylipi.errors import AnylipiError, ClusterError, InputError
from anylipi.index import Index, searcher_of
from anylipi.search.parameters import LONGEST_STATE_LIFETIME
from anylipi.web.cpu_slots import CpuSlots

T = TypeVar("T")

# In seconds: how long a transient cluster error is retried, and when a read fails with 503. The
# client's own timeout suits bulk writes, and is far too long for a person at a search box.
_RETRY_TIMEOUT, _DEADLINE = 0.5, 15.0
# Threads for reads. More would hide more of a distant cluster's latency, at a few megabytes each.
_THREADS = 16
# Read threads that may compute at once. More would only contend for the GIL. With just one, a slow
# query would block all the others.
_CPU_SLOTS = 2
# Writes have their own threads, so that searches never queue behind them.
_WRITE_THREADS = 2
# Requests that may be running or queued. Any more get a 503. A process takes about two seconds to
# clear a full queue of uncached queries.
_MAX_READS, _MAX_WRITES = 64, 32
_BUSY = "The service has too many requests; try again in a moment."
# The status that proxies log for it. Nobody receives it.
CALLER_GONE = 499


class _BoundedPool:
    """A thread pool that rejects new work while `capacity` tasks are running or queued."""

    def __init__(self, threads: int, capacity: int, name: str) -> None:
        self._threads = ThreadPoolExecutor(threads, name)
        self._capacity = threading.Semaphore(capacity)

    def submit(self, work: Callable[[], T]) -> asyncio.Future[T]:
        if not self._capacity.acquire(blocking=False):
            raise ClusterError(_BUSY, 503)
        future = self._threads.submit(work)
        future.add_done_callback(lambda _: self._capacity.release())
        return asyncio.wrap_future(future)


class Service:
    """Holds the index that the routes share, and runs their calls on it.

    It has its own threads, so that a hung cluster cannot use up those of an app that mounts ours.
    """

    def __init__(self, client: Any, name: str) -> None:
        self.index = Index(client, name)
        self.searcher = searcher_of(self.index)
        self.searcher.cluster.retry_timeout = _RETRY_TIMEOUT
        self._cpu_slots = CpuSlots(_CPU_SLOTS)
        self.searcher.cluster.waiting = self._cpu_slots.released
        self._reads = _BoundedPool(_THREADS, _MAX_READS, "anylipi")
        self._writes = _BoundedPool(_WRITE_THREADS, _MAX_WRITES, "anylipi-write")
        self._health_checks = _BoundedPool(1, _MAX_READS, "anylipi-health")

    async def run(
        self, request: Request, work: Callable[[], T], *, is_health_check: bool = False
    ) -> T:
        """Run a blocking read in a thread and return its result, or raise at the deadline.

        The read stops at the deadline, or when its caller goes. One that is still queued then never
        starts. Health checks have their own queue, so that a busy service does not look dead.
        """
        checked = partial(self._with_index_check, work)
        pool = self._health_checks if is_health_check else self._reads
        with cancellable(
            checked if is_health_check else partial(self._cpu_slots.run, checked)
        ) as read:
            tasks: list[asyncio.Future[Any]] = [pool.submit(read)]
            tasks.append(asyncio.create_task(_until_gone(request)))
            try:
                await asyncio.wait(tasks, timeout=_DEADLINE, return_when=asyncio.FIRST_COMPLETED)
                if tasks[0].done():
                    return cast(T, tasks[0].result())
                if tasks[1].done():
                    raise HTTPException(CALLER_GONE)
            finally:
                for task in tasks:
                    task.cancel()
        if is_health_check or not self._cpu_slots.is_full:
            message = f"No answer came from the cluster in {_DEADLINE:g} seconds."
            raise ClusterError(message, kind=TIMED_OUT)
        raise ClusterError(_BUSY, 503)

    async def write(self, work: Callable[[], T]) -> T:
        """Run a write in a thread. It has no deadline, so that the caller learns its outcome."""
        return await self._writes.submit(
            lambda: self._with_index_check(lambda: self._write_and_wait(work))
        )

    def _write_and_wait(self, write: Callable[[], T]) -> T:
        """Write. If that changed the mappings, wait until other processes' copies have expired."""
        before = self.searcher.state().view.target.members
        result = write()
        with suppress(AnylipiError):
            if self.searcher.state().view.target.members != before:
                time.sleep(LONGEST_STATE_LIFETIME)
        return result

    def _with_index_check(self, work: Callable[[], T]) -> T:
        try:
            # Only the first read is needed here. The work finds out whether the state is stale.
            self.searcher.state(math.inf)
        except InputError as error:
            # A missing or unusable index is not the caller's mistake, so make it a 503, not a 400.
            raise ClusterError(str(error)) from None
        return work()


async def _until_gone(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
