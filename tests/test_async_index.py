"""`AsyncIndex`, through both official async clients."""

import asyncio
import inspect
import socket
import threading

import pytest
from elasticsearch import AsyncElasticsearch
from opensearchpy import AsyncOpenSearch

from anylipi import AsyncIndex, ClusterError, Index, InputError
from anylipi.search.tries import Tries
from tests.shop import PRODUCTS, ids


def run_with(kind, url, work):
    async def main():
        client = AsyncElasticsearch(url) if "elasticsearch" in kind else AsyncOpenSearch(url)
        try:
            return await work(client)
        finally:
            await client.close()

    return asyncio.run(main())


def test_it_answers_as_index_does(server_kind, any_url, any_shop):
    how = {"prefix": True, "all_words": True, "fields": ["name"], "filters": "price<3,000"}

    async def work(client):
        index = AsyncIndex(client, any_shop.name)
        # More at once than it has threads, and all before the client has a connection.
        found = await asyncio.gather(
            *(index.search("laksh", sort="price", facets="brand", **how) for _ in range(24))
        )
        query = await index.query("laksh", **how)
        answer = await client.search(index=any_shop.name, body={"query": query})
        marked = await index.highlight("laksh", answer, **how)
        return found, query, await index.suggest("laksh", size=2), marked

    found, query, suggestions, marked = run_with(server_kind, any_url, work)
    expected = any_shop.search("laksh", sort="price", facets="brand", **how)
    assert found == [expected] * 24 and expected.total == 3
    assert (query, suggestions) == (any_shop.query("laksh", **how), any_shop.suggest("laksh")[:2])
    assert {x.id: x.highlights for x in marked} == {x.id: x.highlights for x in expected.hits}


def test_it_adds_from_plain_and_async_iterables(server_kind, any_url, index_name):
    async def rest():
        for document in [*PRODUCTS[2:], "no document"]:
            await asyncio.sleep(0)
            yield document

    async def work(client):
        index = AsyncIndex(client, index_name)
        return await index.add(PRODUCTS[:2]), await index.add(rest()), await index.search("atta")

    first, second, found = run_with(server_kind, any_url, work)
    assert (first.count, second.count, len(second.rejected)) == (2, len(PRODUCTS) - 2, 1)
    assert {"p01", "p02", "p03", "p04"} <= set(ids(found))


@pytest.mark.parametrize("name", ["search", "suggest", "query", "highlight", "add"])
def test_its_methods_take_what_those_of_index_take(name):
    ours, theirs = (inspect.signature(getattr(each, name)) for each in (AsyncIndex, Index))
    assert [(x.name, x.kind, x.default) for x in ours.parameters.values()] == [
        (x.name, x.kind, x.default) for x in theirs.parameters.values()
    ]


def test_the_loop_runs_while_it_works_and_a_cancelled_call_stops(opensearch_url, shop, monkeypatch):
    started, resume, ended, plan = threading.Event(), threading.Event(), [], Tries.run

    def slow(*arguments):
        started.set()
        assert resume.wait(30)
        try:
            return plan(*arguments)
        except BaseException as error:
            ended.append(type(error))
            raise

    async def work(client):
        task = asyncio.create_task(AsyncIndex(client, shop.name).search("atta"))
        while not started.is_set():
            await asyncio.sleep(0.01)
        task.cancel()
        await asyncio.wait([task])
        resume.set()
        async with asyncio.timeout(30):
            while not ended:
                await asyncio.sleep(0.01)

    monkeypatch.setattr(Tries, "run", slow)
    run_with("opensearch", opensearch_url, work)
    assert ended == [asyncio.CancelledError]


def test_errors_are_those_of_index(server_kind, any_url):
    with pytest.raises(ClusterError, match="there is no index 'test-absent'"):
        run_with(server_kind, any_url, lambda c: AsyncIndex(c, "test-absent").search("a"))


@pytest.mark.parametrize("kind", ["opensearch", "elasticsearch"])
def test_a_cluster_that_is_down(kind):
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unused.getsockname()[1]}"
        with pytest.raises(ClusterError, match=f"Cannot reach the cluster at {url}"):
            run_with(kind, url, lambda client: AsyncIndex(client, "shop").search("a"))


def test_a_blocking_client_is_refused(client):
    with pytest.raises(InputError, match="Blocking clients go with Index"):
        AsyncIndex(client, "shop")
