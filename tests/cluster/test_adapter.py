"""The adapter on real servers, each through its own client."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from elasticsearch import AsyncElasticsearch, Elasticsearch

from anylipi import connect
from anylipi.cluster import Cluster, codec, path
from anylipi.errors import ClusterError, InputError
from tests.servers.nodes import Node

WORDS = ["लक्ष्मी", "லட்சுமி", "লক্ষ্মী", "lakshmi"]


def action(index, id_, source):
    header = {"index": {"_index": index, "_id": str(id_)}}
    return b"%b\n%b\n" % (codec.encode(header), codec.encode(source))


def count(cluster, index):
    cluster.request("POST", path(index, "_refresh"))
    return cluster.request("GET", path(index, "_count"))["count"]


@pytest.fixture
def cluster(any_client):
    return Cluster(any_client)


@pytest.fixture
def words(cluster, index_name):
    actions = [action(index_name, n, {"word": word, "n": n}) for n, word in enumerate(WORDS)]
    assert cluster.bulk(actions) == []
    assert count(cluster, index_name) == len(WORDS)
    return index_name


def test_each_server_gets_its_official_client(any_url, server_kind):
    with connect(any_url) as client:
        assert type(client).__name__.lower() == server_kind.partition("-")[0]


def test_a_document_comes_back_as_it_was_given(cluster, index_name):
    cluster.request("PUT", path(index_name), b'{"mappings": {"enabled": false}}')
    source = {"name": "ਲਕਸ਼ਮੀ", "huge": 10**30 + 1, "low": -(2**63) - 1, "half": "\ud83d"}
    cluster.request("PUT", path(index_name, "_doc", "1"), source, {"refresh": True})
    assert cluster.request("GET", path(index_name, "_doc", "1"))["_source"] == source


def test_an_error_response_carries_the_root_cause(cluster, words):
    with pytest.raises(ClusterError, match=r"400 .*कमल") as caught:
        cluster.request("POST", path(words, "_search"), {"query": {"term": {"n": "कमल"}}})
    assert (caught.value.status, caught.value.kind) == (400, "query_shard_exception")


@pytest.mark.parametrize("method", ["GET", "HEAD"])
def test_a_missing_index_is_a_404(cluster, index_name, method):
    with pytest.raises(ClusterError) as caught:
        cluster.request(method, path(index_name))
    assert caught.value.status == 404


def test_searches_answer_in_order_from_many_threads(cluster, words):
    def search(order):
        searches = [(words, {"query": {"match": {"word": WORDS[n]}}}) for n in order]
        responses = cluster.msearch(searches, filter_path="hits.hits._id")
        return [int(response["hits"]["hits"][0]["_id"]) for response in responses]

    orders = [[(start + step) % 4 for step in range(4)] for start in range(16)]
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(search, orders)) == orders


def test_a_search_with_no_hits_keeps_its_position_under_filter_path(cluster, words):
    searches = [(words, {"query": {"match": {"word": word}}}) for word in ("kamal", "lakshmi")]
    nothing, something = cluster.msearch(searches, filter_path=["responses.hits.hits._id"])
    assert "hits" not in nothing
    assert something["hits"] == {"hits": [{"_id": "3"}]}


def test_one_failed_search_fails_the_batch(cluster, words):
    with pytest.raises(ClusterError) as caught:
        cluster.msearch([(words, {}), (f"{words}-absent", {})], filter_path="hits.total")
    assert (caught.value.status, caught.value.kind) == (404, "index_not_found_exception")


def test_hits_from_only_some_shards_are_an_error(any_client, index_name):
    cluster = Cluster(any_client, retry_timeout=0)
    settings = {"number_of_shards": 2, "routing.allocation.total_shards_per_node": 1}
    cluster.request("PUT", path(index_name), {"settings": settings}, {"timeout": "500ms"})
    with pytest.raises(ClusterError, match="shard"):
        cluster.msearch([(index_name, {})], filter_path="hits.total")


def test_bulk_returns_only_what_failed(cluster, words):
    absent = b'{"delete": {"_index": "%b", "_id": "absent"}}\n' % words.encode()
    actions = [action(words, 7, {"n": 7}), absent, action(words, 8, {"n": "आठ"})]
    (failure,) = cluster.bulk([*actions, action(words, 9, {"n": 9})])
    assert (failure.position, failure.status) == (2, 400)
    assert failure.kind.endswith("parsing_exception")
    assert "आठ" in failure.reason
    assert count(cluster, words) == len(WORDS) + 2


def test_bulk_outlasts_a_full_disk(any_client, cluster, words):
    def block(value):
        cluster.request(
            "PUT", path(words, "_settings"), {"index.blocks.read_only_allow_delete": value}
        )

    block(True)
    actions = [action(words, "late", {"word": "कमल"})]
    assert [failure.status for failure in Cluster(any_client, retry_timeout=0).bulk(actions)] == [
        429
    ]
    threading.Timer(0.3, block, [None]).start()
    assert Cluster(any_client, retry_timeout=60).bulk(actions) == []
    assert count(cluster, words) == len(WORDS) + 1


def test_empty_batches_are_no_request(cluster):
    assert cluster.bulk([]) == []
    assert cluster.msearch([]) == []


@pytest.mark.server
def test_bulk_splits_for_a_small_server_and_rides_out_its_restart():
    with Node(settings={"http.max_content_length": "16kb"}) as node:
        cluster = Cluster(connect(node.url), retry_timeout=300)
        actions = [action("words", n, {"text": "कमल " * 100}) for n in range(100)]
        actions[40] = action("words", 40, {"text": "कमल " * 500_000})
        (failure,) = cluster.bulk(actions)
        assert failure[:3] == (40, 413, "request_too_large")
        search = ("words", {"size": 0, "query": {"match": {"text": "कमल " * 100}}})
        assert len(cluster.msearch([search] * 40)) == 40

        node.kill()
        node.launch()
        assert cluster.bulk([action("words", "after", {"text": "कमला"})]) == []
        assert count(cluster, "words") == 100


def test_the_elasticsearch_client_on_opensearch_is_explained(opensearch_url):
    with pytest.raises(ClusterError, match="opensearch-py"):
        Cluster(Elasticsearch(opensearch_url)).request("GET", "/")


def test_anything_but_a_blocking_client_is_refused():
    with pytest.raises(InputError, match=r"not builtins\.str"):
        Cluster("a URL")
    with pytest.raises(InputError, match="Async clients"):
        Cluster(AsyncElasticsearch.__new__(AsyncElasticsearch))
