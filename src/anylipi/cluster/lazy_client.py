"""A client that connects at its first request."""

import threading
from collections.abc import Callable
from typing import Any


class LazyClient:
    """Stands for the client that `connect` returns, so that bad input is refused before that.

    Pickled for another process, it connects again there.
    """

    def __init__(self, connect: Callable[[], Any]) -> None:
        self._connect, self._lock = connect, threading.Lock()
        self._client: Any = None

    def get(self) -> Any:
        """Return the client, connecting if need be."""
        with self._lock:
            if self._client is None:
                self._client = self._connect()
            return self._client

    def __reduce__(self) -> tuple[Any, ...]:
        return LazyClient, (self._connect,)
