"""A read stops when its caller goes."""

import asyncio
import socket
import threading
import time
from urllib.parse import urlsplit

import httpx

from anylipi import Index, create_app
from anylipi.cancellation import checkpoint
from tests.web.site import running


def test_a_search_stops_when_its_caller_goes(client, name, monkeypatch, caplog):
    started, stopped = threading.Event(), threading.Event()

    def endless(*_, **__):
        started.set()
        try:
            for _ in range(1000):
                checkpoint()
                time.sleep(0.01)
        except asyncio.CancelledError:
            stopped.set()
            raise

    with running(create_app(client, name)) as url:
        address = urlsplit(url)
        with (
            monkeypatch.context() as patch,
            socket.create_connection((address.hostname, address.port)) as caller,
        ):
            patch.setattr(Index, "search", endless)
            caller.sendall(b"GET /search?q=ganga HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n")
            assert started.wait(10)
        assert stopped.wait(10)
        assert httpx.get(f"{url}/search?q=lahore").json()["total"] == 1
    assert not caplog.messages
