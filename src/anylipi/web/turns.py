"""Turns at the interpreter, so that busy threads leave the event loop time to answer and refuse."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

T = TypeVar("T")


class Turns:
    """Lets `count` threads compute at once, while any number wait for the cluster."""

    def __init__(self, count: int) -> None:
        self._free = threading.Semaphore(count)
        self._own = threading.local()

    def take(self, work: Callable[[], T]) -> T:
        """Wait for a turn, and return the result of some work."""
        with self._free:
            self._own.has_turn = True
            try:
                return work()
            finally:
                self._own.has_turn = False

    @contextmanager
    def given_up(self) -> Iterator[None]:
        """Let another thread have this one's turn meanwhile, if it has one."""
        if has_turn := getattr(self._own, "has_turn", False):
            self._free.release()
        try:
            yield
        finally:
            if has_turn:
                self._free.acquire()
