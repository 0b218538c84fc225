"""Telling of many things at once: errors that wait for the end, and warnings that do not flood."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Self

from anylipi.errors import InputError
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# Enough to show a pattern, and few enough to leave the rest of the output in view.
_MOST_WARNINGS = 5
_MOST_NAMED = 10


def some_of(names: Sequence[str]) -> str:
    """Return `a, b, c`, or the first few and `and 12 more`."""
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


class Failures:
    """Collects errors so that reading goes on, and raises them as one on leaving the block."""

    def __init__(self) -> None:
        self.messages: list[str] = []

    @contextmanager
    def noting(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.messages.append(str(error))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, raised: object, *_: object) -> None:
        if self.messages and raised is None:
            raise InputError("\n".join(self.messages))


class Warnings:
    """Logs the first few warnings of one kind, and on leaving the block, how many there were."""

    def __init__(self, summary: str) -> None:
        self._summary = summary
        self._count = 0

    def add(self, message: str) -> None:
        self._count += 1
        if self._count <= _MOST_WARNINGS:
            _log.warning("%s", printable(message))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._count > _MOST_WARNINGS:
            summary = f"{self._count:,} {self._summary}; the first {_MOST_WARNINGS} are named above"
            _log.warning("%s", printable(summary))
