"""Collects errors to raise together, and caps the number of repeated warnings."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Self

from anylipi.errors import InputError
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

# Enough to show a pattern, and few enough to leave the rest of the output in view.
_MAX_WARNINGS = 5


class Failures:
    """Collects InputErrors so that reading can continue, and raises them as one on exit."""

    def __init__(self) -> None:
        self.messages: list[str] = []

    @contextmanager
    def collecting(self) -> Iterator[None]:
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
    """Logs the first few warnings of one kind. On exit it logs the total, if there were more."""

    def __init__(self, summary: str) -> None:
        self._summary = summary
        self._count = 0

    def add(self, message: str) -> None:
        self._count += 1
        if self._count <= _MAX_WARNINGS:
            _log.warning("%s", printable(message))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._count > _MAX_WARNINGS:
            summary = f"{self._count:,} {self._summary}; the first {_MAX_WARNINGS} are named above"
            _log.warning("%s", printable(summary))
