"""A cluster or an index that goes away, and comes back."""

import socket
import threading
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import pytest
from fastapi.testclient import TestClient
from opensearchpy import OpenSearch

from anylipi import Index, connect, create_app
from anylipi.web import service
from tests.servers.stand_ins import HANG, StandIn

ROUTES = ("/health", "/search?q=lahore", "/suggest?q=lah")


class TcpProxy:
    """Forwards to the shared server. Stopping it fakes an outage while the server keeps running."""

    def __init__(self, url):
        self._target = urlsplit(url).hostname, urlsplit(url).port
        self._sockets = []
        self.port = 0

    def start(self):
        listener = socket.create_server(("127.0.0.1", self.port))
        self.port = listener.getsockname()[1]
        self._sockets.append(listener)
        threading.Thread(target=self._accept, args=(listener,), daemon=True).start()

    def stop(self):
        while self._sockets:
            with self._sockets.pop() as each, suppress(OSError):
                each.shutdown(socket.SHUT_RDWR)

    def _accept(self, listener):
        with suppress(OSError):
            while True:
                ends = listener.accept()[0], socket.create_connection(self._target)
                self._sockets += ends
                for pair in (ends, ends[::-1]):
                    threading.Thread(target=self._forward, args=pair, daemon=True).start()

    def _forward(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(data)


@pytest.fixture(autouse=True)
def _short_retry_timeout(monkeypatch):
    monkeypatch.setattr(service, "_RETRY_TIMEOUT", 0.05)


def test_a_cluster_that_is_down_gives_503_with_the_cause_and_no_password(opensearch_url, name):
    proxy = TcpProxy(opensearch_url)
    with ExitStack() as stack:
        stack.callback(proxy.stop)
        proxy.start()
        client = stack.enter_context(connect(f"http://me:s3cret@127.0.0.1:{proxy.port}"))
        api = TestClient(create_app(client, name))
        before = [api.get(route).json() for route in ROUTES]
        proxy.stop()
        for answer in map(api.get, ROUTES):
            assert (answer.status_code, answer.headers["retry-after"]) == (503, "2")
            assert "Connection refused" in answer.json()["detail"]
            assert "s3cret" not in answer.text
        assert api.get("/").status_code == 200
        proxy.start()
        assert [api.get(route).json() for route in ROUTES] == before
        assert before[1]["total"] == 1


def test_a_silent_cluster_is_not_waited_for(monkeypatch):
    monkeypatch.setattr(service, "_DEADLINE", 0.1)
    with StandIn(usual=HANG) as silent:
        answer = TestClient(create_app(OpenSearch(silent.url), "news")).get("/health")
    assert answer.status_code == 503
    assert "No answer came" in answer.json()["detail"]


def test_an_index_that_is_missing_closed_or_not_ours(client, index_name):
    api = TestClient(create_app(client, index_name))

    def cause():
        answers = list(map(api.get, ROUTES))
        assert [answer.status_code for answer in answers] == [503] * len(ROUTES)
        return answers[0].json()["detail"]

    assert "there is no index" in cause()
    client.indices.create(index=index_name)
    assert "not one that anylipi made" in cause()
    client.indices.delete(index=index_name)
    Index(client, index_name).add([{"text": "لاہور"}])
    assert api.get(ROUTES[1]).json()["total"] == 1
    client.indices.close(index=index_name)
    assert "closed" in cause()
