"""A least-recently-used cache that is bounded by the size of its values."""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from typing import Generic, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Cache(Generic[K, V]):
    """Evicts the oldest values once their sizes exceed `limit`. Safe to share between threads."""

    def __init__(self, limit: int) -> None:
        self.size, self._limit = 0, limit
        self._items = OrderedDict[K, tuple[V, int]]()
        self._lock = threading.Lock()

    def __len__(self) -> int:
        return len(self._items)

    def get(self, key: K) -> V | None:
        """Return a key's value, or None."""
        with self._lock:
            if key not in self._items:
                return None
            self._items.move_to_end(key)
            return self._items[key][0]

    def put(self, key: K, value: V, size: int) -> None:
        """Keep a value, unless it is larger than the whole cache."""
        with self._lock:
            self.size -= self._items.pop(key, (value, 0))[1]
            if size <= self._limit:
                self._items[key] = value, size
                self.size += size
            while self.size > self._limit:
                self.size -= self._items.popitem(last=False)[1][1]

    def clear(self) -> None:
        """Drop every value."""
        with self._lock:
            self._items.clear()
            self.size = 0
