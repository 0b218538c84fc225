"""A least-recently-used cache that threads can share, and that computes its misses in a batch."""

import threading
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Generic, TypeVar

from cachetools import LRUCache

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")


class Cache(Generic[K, V]):
    """Holds `limit` values, or with `size_of` values whose sizes add up to that.

    Pickled for another process, it starts empty there.
    """

    def __init__(self, limit: int, size_of: Callable[[V], int] | None = None) -> None:
        self._values = LRUCache[K, V](limit, size_of)
        self._lock, self._arguments = threading.Lock(), (limit, size_of)

    def __reduce__(self) -> tuple[object, ...]:
        return Cache, self._arguments

    def __len__(self) -> int:
        return len(self._values)

    def get(self, key: K) -> V | None:
        """Return a key's value, or None."""
        with self._lock:
            return self._values.get(key)

    def put(self, key: K, value: V) -> None:
        """Keep a value, unless it is larger than the whole cache."""
        self._update({key: value})

    def get_all(self, keys: Iterable[K], compute: Callable[[list[K]], Mapping[K, V]]) -> dict[K, V]:
        """Return every key's value. `compute` gets those that are not cached, if any."""
        found, missing = dict[K, V](), list[K]()
        with self._lock:
            for key in dict.fromkeys(keys):
                try:
                    found[key] = self._values[key]
                except KeyError:
                    missing.append(key)
        if missing:
            self._update(new := compute(missing))
            found.update(new)
        return found

    def _update(self, new: Mapping[K, V]) -> None:
        with self._lock:
            for key, value in new.items():
                try:
                    self._values[key] = value
                except ValueError:
                    self._values.pop(key, None)
