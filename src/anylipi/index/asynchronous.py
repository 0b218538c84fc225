"""`AsyncIndex`: runs `Index` in worker threads, and awaits its requests on the event loop."""

import asyncio
from collections.abc import AsyncIterable, Callable, Coroutine, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial, wraps
from typing import Any, Concatenate, ParamSpec, TypeVar, cast

from anylipi.cancellation import cancellable
from anylipi.cluster.event_loop import AsyncClientBridge
from anylipi.index import Index, Written

P = ParamSpec("P")
T = TypeVar("T")
Document = Mapping[str, Any]

# These are not the loop's default executor: a client needs that for DNS while these wait for it.
# Writes have a pool of their own, so that long ones keep no search waiting.
_READERS = ThreadPoolExecutor(16, "anylipi-read")
_WRITERS = ThreadPoolExecutor(4, "anylipi-write")


def _awaited(
    method: Callable[Concatenate[Index, P], T],
) -> Callable[Concatenate["AsyncIndex", P], Coroutine[Any, Any, T]]:
    """Return a method of `Index` that reads as one of `AsyncIndex`, with the same signature."""

    @wraps(method)
    async def read(self: "AsyncIndex", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await self._run(partial(method, self._index, *args, **kwargs), _READERS)

    read.__qualname__ = f"Async{method.__qualname__}"
    read.__doc__ = f"Do as `{method.__qualname__}` does."
    return read


class AsyncIndex:
    """`Index` for an `AsyncOpenSearch` or `AsyncElasticsearch` client.

    Its methods take the same arguments as those of `Index`, and none blocks the event loop. A
    cancelled call stops at its next request. You close the client.
    """

    def __init__(self, client: Any, name: str) -> None:
        self.name = name
        self._client = AsyncClientBridge(client)
        self._index = Index(self._client, name)

    search = _awaited(Index.search)
    suggest = _awaited(Index.suggest)
    query = _awaited(Index.query)
    highlight = _awaited(Index.highlight)

    async def add(
        self, documents: Iterable[Document] | AsyncIterable[Document], *, workers: int = 1
    ) -> Written:
        """Add or replace documents, as `Index.add` does. It also takes an async iterable."""
        if isinstance(documents, AsyncIterable):
            documents = self._pulled(documents)
        return await self._run(partial(self._index.add, documents, workers=workers), _WRITERS)

    def _pulled(self, documents: AsyncIterable[Document]) -> Iterator[Document]:
        source, end = aiter(documents), object()
        while (document := self._client.wait_for(lambda: anext(source, end))) is not end:
            yield cast(Document, document)

    async def _run(self, work: Callable[[], T], threads: ThreadPoolExecutor) -> T:
        loop = self._client.loop = asyncio.get_running_loop()
        with cancellable(work) as in_thread:
            return await loop.run_in_executor(threads, in_thread)
