"""Limits how many threads compute at once, so that the event loop gets its share of the GIL."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


class CpuSlots:
    """Lets `count` threads compute at once, while any number wait for the cluster."""

    def __init__(self, count: int) -> None:
        self._free = threading.Semaphore(count)
        self._thread = threading.local()

    def run(self, work: Callable[[], T]) -> T:
        """Wait for a free slot, call `work` while holding it, and return the result."""
        with self._free:
            self._thread.has_slot = True
            try:
                return work()
            finally:
                self._thread.has_slot = False

    @contextmanager
    def released(self) -> Iterator[None]:
        """Free the calling thread's slot, if it holds one, for the length of a `with` block."""
        if has_slot := getattr(self._thread, "has_slot", False):
            self._free.release()
        try:
            yield
        finally:
            if has_slot:
                self._free.acquire()
