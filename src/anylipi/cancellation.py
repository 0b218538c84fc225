"""Lets work in a thread stop when the task that awaits it has gone."""

import contextvars
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TypeVar

T = TypeVar("T")

_ABANDONED: contextvars.ContextVar[threading.Event] = contextvars.ContextVar("abandoned")


@contextmanager
def cancellable(work: Callable[[], T]) -> Iterator[Callable[[], T]]:
    """Yield `work`, to run in a thread. After the block, it stops at its next `checkpoint`."""
    # The caller's context goes along, so that its traces and logs cover the work.
    context, abandoned = contextvars.copy_context(), threading.Event()
    context.run(_ABANDONED.set, abandoned)
    try:
        yield partial(context.run, work)
    finally:
        abandoned.set()


def checkpoint() -> None:
    """Raise CancelledError if nobody awaits this thread's work any more."""
    if (abandoned := _ABANDONED.get(None)) and abandoned.is_set():
        # Imported here, since it is slow to load and most commands never need it.
        from asyncio import CancelledError

        raise CancelledError
