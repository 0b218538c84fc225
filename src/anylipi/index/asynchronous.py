"""`AsyncIndex`: runs `Index` in worker threads, and awaits its requests on the event loop."""

import asyncio
from collections.abc import AsyncIterable, Callable, Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any, TypeVar, cast

from anylipi.cancellation import cancellable
from anylipi.cluster.event_loop import AsyncClientBridge
from anylipi.index import Index, Names, Written
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.hits import Hit, Results
from anylipi.search.suggest.parameters import DEFAULT_SUGGESTIONS

T = TypeVar("T")
Document = Mapping[str, Any]

# These are not the loop's default executor: a client needs that for DNS while these wait for it.
# Writes have a pool of their own, so that long ones keep no search waiting.
_READERS = ThreadPoolExecutor(16, "anylipi-read")
_WRITERS = ThreadPoolExecutor(4, "anylipi-write")


class AsyncIndex:
    """`Index` for an `AsyncOpenSearch` or `AsyncElasticsearch` client.

    Its methods take the same arguments as those of `Index`, and none blocks the event loop. A
    cancelled call stops at its next request. You close the client.
    """

    def __init__(self, client: Any, name: str) -> None:
        self.name = name
        self._client = AsyncClientBridge(client)
        self._index = Index(self._client, name)

    async def search(
        self,
        text: str,
        *,
        size: int = 10,
        offset: int = 0,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
        sort: Names = (),
        facets: Names = (),
        group: str | None = None,
    ) -> Results:
        """Return a page of hits for a query in any script, as `Index.search` does."""
        page = partial(
            self._index.search, size=size, offset=offset, sort=sort, facets=facets, group=group
        )
        return await self._read(page, text, strict, all_words, prefix, min_match, fields, filters)

    async def suggest(
        self, text: str, *, size: int = DEFAULT_SUGGESTIONS, filters: GivenFilters = ()
    ) -> list[str]:
        """Return completions of a half-typed query, as `Index.suggest` does."""
        return await self._run(lambda: self._index.suggest(text, size=size, filters=filters))

    async def query(
        self,
        text: str,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> dict[str, Any]:
        """Return the query DSL for a text, as `Index.query` does."""
        return await self._read(
            self._index.query, text, strict, all_words, prefix, min_match, fields, filters
        )

    async def highlight(
        self,
        text: str,
        hits: Any,
        *,
        strict: bool = False,
        all_words: bool = False,
        prefix: bool = False,
        min_match: float | None = None,
        fields: Names = (),
        filters: GivenFilters = (),
    ) -> list[Hit]:
        """Add highlights and matches to your own hits, as `Index.highlight` does."""
        marked = partial(self._index.highlight, hits=hits)
        return await self._read(marked, text, strict, all_words, prefix, min_match, fields, filters)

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

    async def _read(
        self,
        method: Callable[..., T],
        text: str,
        strict: bool,
        all_words: bool,
        prefix: bool,
        min_match: float | None,
        fields: Names,
        filters: GivenFilters,
    ) -> T:
        mode = {"strict": strict, "all_words": all_words, "prefix": prefix, "fields": fields}
        return await self._run(lambda: method(text, min_match=min_match, filters=filters, **mode))

    async def _run(self, work: Callable[[], T], threads: ThreadPoolExecutor = _READERS) -> T:
        loop = self._client.loop = asyncio.get_running_loop()
        with cancellable(work) as in_thread:
            return await loop.run_in_executor(threads, in_thread)
