"""The requests of a search, and what is remembered between searches."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from anylipi import Index, Processor, Weights
from anylipi.cluster import Cluster
from anylipi.search import parameters, searcher, state

SHARDS = {"number_of_shards": 3}


@pytest.fixture
def requests(monkeypatch):
    sent, send = [], Cluster._send

    def logged(self, request, backoff):
        sent.append(request)
        return send(self, request, backoff)

    monkeypatch.setattr(Cluster, "_send", logged)
    monkeypatch.setattr(searcher, "STATE_LIFETIME", 3600)
    return sent


@pytest.mark.parametrize("options", [{}, {"filters": ["shop:a"], "facets": ["shop"]}])
def test_a_search_is_one_request_however_long_ago_the_last_was(
    any_client, index_name, requests, monkeypatch, options
):
    index = Index(any_client, index_name).create(["text"], settings=SHARDS)
    index.add({"text": text, "shop": "a"} for text in ("महात्मा गांधी", "மதுரையில்"))
    index.search("madurai", **options)
    monkeypatch.setattr(searcher, "STATE_LIFETIME", 0)
    requests.clear()
    first = index.search("mahatma gandhi", **options)
    assert first.total == 1 and index.search("mahatma gandhi", **options) == first
    assert index.suggest("gan") == ["गांधी"]
    assert len(requests) == 3


def test_one_add_takes_few_requests(indexed, requests):
    index = indexed(["गांधी"])
    requests.clear()
    index.add([{"text": "नेहरू"}])
    assert len(requests) <= 10


def test_new_weights_are_used_at_once_by_a_searcher_that_reads_no_metadata(indexed, client):
    index = indexed(["गांधी"])
    before = index.search("gandhi").hits[0].score
    Index(client, index.name).weights.store(Weights({"text": 2}))
    assert index.search("gandhi").hits[0].score == pytest.approx(2 * before, 0.01)


def test_hits_are_never_cached(indexed, client, requests):
    index = indexed(["गांधी"])
    assert index.search("gandhi").hits[0].source == {"text": "गांधी"}
    client.update(index=index.name, id="गांधी", body={"doc": {"seen": True}}, refresh=True)
    assert index.search("gandhi").hits[0].source == {"text": "गांधी", "seen": True}


@pytest.mark.parametrize("options", [{}, {"prefix": True}, {"filters": ["shop:a"]}])
def test_whatever_another_writer_does_is_seen_at_once(any_client, index_name, requests, options):
    writer, reader = Index(any_client, index_name), Index(any_client, index_name)
    writer.create(["text"], settings=SHARDS)

    def add(number, text, shop="a"):
        writer.add([{"_id": number, "text": text, "shop": shop}])

    def add_unlisted():
        document = Processor(["text"])({"text": "ಗಾಂಧಿ", "shop": "a"})
        Cluster(any_client).request("PUT", f"/{index_name}/_doc/9", document, {"refresh": True})

    steps = [
        lambda: add(1, "महात्मा नगर"),
        lambda: add(2, "காந்தி நகர்"),
        lambda: add(3, "गांधी", "b"),
        lambda: writer.update(3, {"shop": "a"}),
        lambda: writer.delete(3),
        lambda: add(2, "नगर गांधी"),
        lambda: add(2, "காந்தி नगर"),
        add_unlisted,
    ]
    totals = []
    for step in steps:
        step()
        for text in ("gandhi", "gandhi nagar", "gandhi"):
            fresh = Index(any_client, index_name)
            assert reader.search(text, **options) == fresh.search(text, **options)
            assert reader.query(text, **options) == fresh.query(text, **options)
        totals.append(reader.search("gandhi", **options).total)
    assert totals == [0, 1, 1 if "filters" in options else 2, 2, 1, 1, 1, 2]


def test_a_vocabulary_that_is_made_again_with_as_many_words_is_noticed(
    any_client, index_name, requests
):
    writer, reader = Index(any_client, index_name), Index(any_client, index_name)
    writer.add([{"_id": "1", "text": "पटेल नगर"}])
    assert reader.search("gandhi", strict=True).total == 0
    writer.drop()
    writer.add([{"_id": "1", "text": "गांधी नगर"}])
    assert reader.search("gandhi", strict=True).total == 1


def test_a_cached_word_gets_its_typos_when_a_filter_hides_its_good_match(indexed, client):
    index, hidden = indexed(["makhsna", "मखाना"]), [{"ids": {"values": ["मखाना"]}}]
    index.search("makhsna")
    found = index.search("makhsna", filters=hidden)
    assert found.total == 1
    assert found == Index(client, index.name).search("makhsna", filters=hidden)


def test_a_query_that_the_caller_changes_is_not_the_cached_one(indexed):
    index = indexed(["गांधी"])
    index.query("gandhi").clear()
    assert "गांधी" in str(index.query("gandhi"))


def test_the_caches_are_bounded(indexed, monkeypatch):
    monkeypatch.setattr(parameters, "CACHED_CANDIDATES", 25)
    monkeypatch.setattr(state, "PREPARED_CACHE_BYTES", 25_000)
    index = indexed(["गांधी"])
    assert [index.search(word).total for word in ("nehru", "patel", "gandhi")] == [0, 0, 1]
    kept = index._searcher.state()
    assert len(kept.planner.expander.cache) == len(kept.queries) == 2


def test_readers_miss_no_word_that_a_writer_has_added(indexed, client):
    index, done = indexed(["नगर"], settings=SHARDS), threading.Event()
    words = ["गांधी", "காந்தி", "గాంధీ", "ಗಾಂಧಿ", "ગાંધી", "গান্ধী"]
    writer, added = Index(client, index.name), [0]

    def read():
        while not done.is_set():
            least = added[0]
            assert index.search("gandhi").total >= least

    with ThreadPoolExecutor(3) as pool:
        readers = [pool.submit(read) for _ in range(3)]
        try:
            for word in words:
                added[0] += writer.add([{"text": word}]).count
        finally:
            done.set()
    assert [each.result() for each in readers] == [None] * 3
    assert index.search("gandhi").total == len(words)
