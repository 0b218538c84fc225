"""Limits how many threads compute at once, so that the event loop gets its share of the GIL."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from anylipi.cancellation import checkpoint

T = TypeVar("T")


class CpuSlots:
    """Lets `count` threads compute at once, while any number wait for the cluster."""

    def __init__(self, count: int) -> None:
        self._free = threading.Semaphore(count)
        self._count, self._computing = count, set[int]()

    @property
    def is_full(self) -> bool:
        """Whether every slot is taken, so that reads are held up here and not by the cluster."""
        return len(self._computing) >= self._count

    def run(self, work: Callable[[], T]) -> T:
        """Wait for a free slot, call `work` while holding it, and return the result."""
        self._take()
        try:
            checkpoint()
            return work()
        finally:
            self._give_back()

    @contextmanager
    def released(self) -> Iterator[None]:
        """Free the calling thread's slot, if it holds one, for the length of a `with` block."""
        if has_slot := threading.get_ident() in self._computing:
            self._give_back()
        try:
            yield
        finally:
            if has_slot:
                self._take()

    def _take(self) -> None:
        self._free.acquire()
        self._computing.add(threading.get_ident())

    def _give_back(self) -> None:
        self._computing.remove(threading.get_ident())
        self._free.release()
