"""Runs work in daemon threads. A pool would keep an interrupted process until its retries ended."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T")


def start(task: Callable[[], T], *after: Future[Any] | None) -> Future[T]:
    """Run a task once all of `after` have finished."""
    future: Future[T] = Future()

    def work() -> None:
        try:
            for each in filter(None, after):
                each.result()
            future.set_result(task())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return future


def prefetched(items: Iterator[T]) -> Iterator[T]:
    """Yield the items, and make each next one while the caller works on the last."""
    following = partial(next, items, None)
    future = start(following)
    while (item := future.result()) is not None:
        future = start(following)
        yield item
