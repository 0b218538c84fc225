"""Tests retries through both clients, with failures that a real server cannot give on cue."""

import pytest

from anylipi import connect
from anylipi.cluster import Cluster, faults
from anylipi.errors import ClusterError
from tests.servers.stand_ins import DROP, HANG, StandIn

DONE = {"index": {"status": 201}}


def error(status, kind):
    return {"status": status, "error": {"type": kind, "reason": "as scripted"}}


class Clock:
    """Replaces the `time` module, so that pauses are recorded and take no time."""

    def __init__(self):
        self.pauses = []
        self.sleep = self.pauses.append

    def monotonic(self):
        return sum(self.pauses)


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    monkeypatch.setattr(faults, "time", clock := Clock())
    return clock


@pytest.fixture(params=["opensearch", "elasticsearch"])
def server(request):
    with StandIn(elasticsearch=request.param == "elasticsearch") as server:
        yield server


@pytest.fixture
def cluster(server):
    with connect(server.url) as client:
        server.requests.clear()
        yield Cluster(client, retry_timeout=60)


@pytest.mark.parametrize(
    "fault",
    [
        (429, error(429, "circuit_breaking_exception")),
        (403, "403 Request throttled due to too many requests"),
        (403, {"message": "Request throttled due to too many requests"}),
        (502, "<html>Bad Gateway</html>"),
        (503, error(503, "cluster_block_exception")),
        (504, ""),
        DROP,
    ],
)
def test_a_transient_fault_is_retried(server, cluster, fault):
    server.script.extend([fault, fault, (200, {"count": 4})])
    assert cluster.request("POST", "/words/_count", {}) == {"count": 4}
    assert len(server.requests) == 3


def test_a_time_out_is_named_and_retried(server, monkeypatch):
    monkeypatch.setenv("ANYLIPI_TIMEOUT", "0.3")
    cluster = Cluster(connect(server.url))
    server.script.extend([HANG, HANG])
    with pytest.raises(ClusterError, match="No answer came in time"):
        cluster.request("GET", "/words", retry=False)
    assert cluster.request("GET", "/words") == {}


@pytest.mark.parametrize("status", [301, 400, 401, 403, 404, 409, 500])
def test_a_permanent_fault_is_not_retried(server, cluster, status):
    server.usual = (status, error(status, "some_exception"))
    with pytest.raises(ClusterError, match="as scripted") as caught:
        cluster.request("GET", "/words")
    assert (caught.value.status, caught.value.kind) == (status, "some_exception")
    assert len(server.requests) == 1


def test_a_denial_is_not_taken_for_throttling_because_of_a_name(server, cluster):
    cause = {"type": "security_exception", "reason": "no permissions for [throttle-parts]"}
    server.usual = (403, {"error": cause})
    with pytest.raises(ClusterError):
        cluster.request("GET", "/throttle-parts")
    assert len(server.requests) == 1


@pytest.mark.parametrize("fault", [DROP, (503, "")])
def test_without_retry_not_even_the_client_sends_twice(server, cluster, fault):
    server.usual = fault
    with pytest.raises(ClusterError):
        cluster.request("POST", "/words/_doc", {}, retry=False)
    assert len(server.requests) == 1


def test_pauses_grow_vary_and_end_at_the_retry_timeout(server, cluster, clock):
    server.usual = (429, "")
    with pytest.raises(ClusterError, match="429"):
        cluster.request("GET", "/words")
    assert sum(clock.pauses) == pytest.approx(60)
    assert clock.pauses[0] <= faults.FIRST_PAUSE < max(clock.pauses) <= faults.LONGEST_PAUSE
    assert len(set(clock.pauses)) == len(clock.pauses)


def test_a_dead_node_is_passed_over(server):
    with StandIn(usual=DROP) as dead:
        cluster = Cluster(connect(f"{dead.url},{server.url}"))
        assert [cluster.request("GET", "/words") for _ in range(20)] == [{}] * 20
        assert len(dead.requests) <= 2


def test_bulk_resends_only_the_retryable_items(server, cluster):
    items = [
        {"index": error(429, "rejected_execution_exception")},
        DONE,
        {"index": error(400, "mapper_parsing_exception")},
        {"index": error(503, "unavailable_shards_exception")},
        {"index": error(500, "node_closed_exception")},
    ]
    again = [DONE, {"index": error(409, "version_conflict_engine_exception")}, DONE]
    server.script.extend([(200, {"items": items}), DROP, (200, {"items": again})])
    failures = cluster.bulk([b"%d\n" % n for n in range(5)])
    assert [(failure.position, failure.status) for failure in failures] == [(2, 400), (3, 409)]
    assert server.requests[-1].body == b"0\n3\n4\n"


def test_bulk_remembers_what_was_too_large(server, cluster):
    server.script.append((413, {"Message": "Request size exceeded 10485760 bytes"}))
    server.usual = (200, {"items": [DONE]})
    assert cluster.bulk([b"0\n", b"1\n"]) == cluster.bulk([b"2\n", b"3\n"]) == []
    assert [sent.body for sent in server.requests] == [b"0\n1\n", b"0\n", b"1\n", b"2\n", b"3\n"]


def test_bulk_fails_if_the_response_lacks_items(cluster):
    with pytest.raises(ClusterError, match="0 of 2"):
        cluster.bulk([b"0\n", b"1\n"])


def test_a_search_that_the_cluster_cut_short_is_an_error(server, cluster):
    server.script.append((200, {"responses": [{"timed_out": True, "hits": {"hits": []}}]}))
    with pytest.raises(ClusterError, match="time limit"):
        cluster.msearch([("a", {})])


def test_msearch_repeats_only_the_rejected_searches(server, cluster):
    rejected = {"failures": [{"reason": {"type": "es_rejected_execution_exception"}}]}
    first = [error(429, "circuit_breaking_exception"), {"took": 1}, {"_shards": rejected}]
    server.script.append((200, {"responses": first}))
    server.script.append((200, {"responses": [{"took": 0}, {"took": 2}]}))
    responses = cluster.msearch([("a", {}), ("b", {}), ("c", {})])
    assert [response["took"] for response in responses] == [0, 1, 2]
    assert b'"b"' not in server.requests[-1].body


@pytest.mark.parametrize(
    "echo", ["Canonical string:\nx-amz-security-token:{}\n", "Authorization: Basic {}", "ApiKey {}"]
)
def test_credentials_that_a_server_echoes_are_hidden(server, cluster, echo):
    server.usual = (403, {"message": echo.format("bWFkZS11cDpzZWNyZXQ=")})
    with pytest.raises(ClusterError, match="hidden") as caught:
        cluster.request("GET", "/words")
    assert "bWFk" not in str(caught.value)
