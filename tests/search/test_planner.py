"""The requests of a search, and what is remembered between searches."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from anylipi import Index, Processor
from anylipi.cluster import Cluster
from anylipi.search import counter, expander, prepared, searcher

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


def test_known_words_take_two_requests_and_a_known_query_one(indexed, requests, monkeypatch):
    index = indexed(["महात्मा गांधी", "மதுரையில்"], settings=SHARDS)
    index.search("madurai")
    requests.clear()
    first = index.search("mahatma gandhi")
    assert len(requests) == 3
    requests.clear()
    monkeypatch.setattr(expander, "score_candidates", None)
    monkeypatch.setattr(expander, "searches_for", None)
    assert index.search("gandhi", filters=[{"match_all": {}}]).total == 1
    assert len(requests) == 2
    assert index.search("mahatma gandhi") == first
    assert index.search("mahatma gandhi", offset=1).hits == []
    assert len(requests) == 4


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
        # From here on the vocabulary stays as it is.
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


def test_a_word_that_a_new_entry_is_far_from_is_not_scored_again(indexed, client, monkeypatch):
    index = indexed(["गांधी"])
    index.search("gandhi")
    Index(client, index.name).add([{"text": "பல்கலைக்கழகம்"}])
    monkeypatch.setattr(expander, "score_candidates", None)
    assert index.search("gandhi").total == 1


def test_a_cached_word_gets_its_typos_when_a_filter_hides_its_good_match(indexed, client):
    index, hidden = indexed(["kamala", "kamaza"]), [{"ids": {"values": ["kamaza"]}}]
    index.search("kamala")
    found = index.search("kamala", filters=hidden)
    assert found.total == 1
    assert found == Index(client, index.name).search("kamala", filters=hidden)


def test_a_query_that_the_caller_changes_is_not_the_cached_one(indexed):
    index = indexed(["गांधी"])
    index.query("gandhi").clear()
    assert "गांधी" in str(index.query("gandhi"))


def test_the_caches_are_bounded(indexed, monkeypatch):
    monkeypatch.setattr(expander, "EXPANSION_CACHE_BYTES", 14_000)
    monkeypatch.setattr(prepared, "PREPARED_CACHE_BYTES", 15_000)
    index = indexed(["गांधी"])
    assert [index.search(word).total for word in ("nehru", "patel", "gandhi")] == [0, 0, 1]
    state = index._searcher.state()
    assert len(state.planner.expander.cache) == 2
    assert 0 < len(state.queries.cache) < 3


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


@pytest.mark.parametrize("filters", [[], [{"ids": {"values": ["राम प्रसाद", "रामप्रसाद 1"]}}]])
def test_a_common_word_is_counted_alone_to_the_same_effect(indexed, monkeypatch, filters):
    monkeypatch.setattr(counter, "COMMON_COUNT", 1)
    index = indexed(["राम प्रसाद", "रामप्रसाद 1", "रामप्रसाद 2", "ramprasad"])
    first = index.query("ramprasad", filters=filters)
    assert ("text", "राम प्रसाद") in index._searcher.state().planner._common
    index._searcher.forget()
    assert index.query("ramprasad", filters=filters) == first
