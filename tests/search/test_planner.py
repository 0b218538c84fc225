"""The requests of a search, and what is remembered between searches."""

import pytest

from anylipi import Index
from anylipi.cluster import Cluster
from anylipi.search import counter, expander, searcher


@pytest.fixture
def requests(monkeypatch):
    sent, send = [], Cluster._send

    def logged(self, request, backoff):
        sent.append(request.path)
        return send(self, request, backoff)

    monkeypatch.setattr(Cluster, "_send", logged)
    monkeypatch.setattr(searcher, "STATE_LIFETIME", 3600)
    return sent


def test_known_words_take_two_requests_and_no_scoring(indexed, requests, monkeypatch):
    index = indexed(["महात्मा गांधी", "மதுரையில்"], settings={"number_of_shards": 2})
    index.search("madurai")
    requests.clear()
    first = index.search("mahatma gandhi")
    assert len(requests) == 3
    requests.clear()
    monkeypatch.setattr(expander, "score", None)
    assert index.search("mahatma gandhi") == first
    assert index.search("gandhi", filters=[{"match_all": {}}]).total == 1
    assert len(requests) == 4


def test_the_cache_is_bounded_and_never_stale(indexed, client, requests, monkeypatch):
    monkeypatch.setattr(expander, "CACHED_EXPANSIONS", 2)
    index = indexed(["गांधी"])
    writer = Index(client, index.name)
    assert [index.search(word).total for word in ("nehru", "patel", "gandhi")] == [0, 0, 1]
    assert len(index._searcher.state().planner._expander._cache) == 2
    writer.add([{"_id": "new", "text": "காந்தி"}])
    assert index.search("gandhi").total == 2
    writer.delete("गांधी")
    assert "गांधी" not in str(index.query("gandhi"))


@pytest.mark.parametrize("filters", [[], [{"ids": {"values": ["राम प्रसाद", "रामप्रसाद 1"]}}]])
def test_a_common_word_is_counted_alone_to_the_same_effect(indexed, monkeypatch, filters):
    monkeypatch.setattr(counter, "COMMON_COUNT", 1)
    index = indexed(["राम प्रसाद", "रामप्रसाद 1", "रामप्रसाद 2", "ramprasad"])
    first = index.query("ramprasad", filters=filters)
    assert ("text", "राम प्रसाद") in index._searcher.state().planner._common
    assert index.query("ramprasad", filters=filters) == first
