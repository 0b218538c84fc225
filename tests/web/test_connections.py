"""Callers that stall or go, and requests that the service's end cuts short."""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import httpx
import pytest

from anylipi import Index, create_app
from anylipi.web import connections, processes
from anylipi.web.writes import TOKEN_VARIABLE

TOKEN = "a-token-of-this-test"
HEAD = f"POST /documents HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {TOKEN}\r\n"
HALF_A_BODY = f"{HEAD}Content-Length: 9\r\n\r\n["


@pytest.fixture
def serving(client, name, monkeypatch):
    """`with serving() as (server, address)` runs the command's server in a thread."""
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    monkeypatch.setattr(connections, "STALL_SECONDS", 0.3)
    monkeypatch.setattr(processes, "_STOP_TIMEOUT", 0.5)

    @contextmanager
    def serving():
        with socket.create_server(("127.0.0.1", 0)) as listener:
            server = processes.Server(create_app(client, name), listener, None, 0)
            thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
            address = listener.getsockname()
            thread.start()
            try:
                yield server, address
            finally:
                server.should_exit = True
                thread.join()

    return serving


@pytest.mark.parametrize("sent", ["", HEAD, HALF_A_BODY])
def test_a_stalled_connection_is_closed_quietly(serving, sent, capfd):
    with serving() as (_, address), socket.create_connection(address, 20) as caller:
        caller.sendall(sent.encode())
        assert caller.recv(1) == b""
    assert capfd.readouterr().err == ""


def test_a_caller_that_goes_during_its_body_leaves_no_traceback(serving, capfd):
    with serving() as (_, (host, port)):
        with socket.create_connection((host, port)) as caller:
            caller.sendall(HALF_A_BODY.encode())
        assert httpx.get(f"http://{host}:{port}/health").is_success
    assert capfd.readouterr().err == ""


def test_a_slow_write_is_no_stall_and_is_refused_in_words_when_the_service_stops(
    serving, monkeypatch, capfd
):
    started, released = threading.Event(), threading.Event()
    monkeypatch.setattr(Index, "add", lambda *_: started.set() or released.wait(20))
    with serving() as (server, (host, port)), ThreadPoolExecutor() as pool:
        request = {"json": [{"id": 1}], "headers": {"authorization": f"Bearer {TOKEN}"}}
        answer = pool.submit(httpx.post, f"http://{host}:{port}/documents", timeout=20, **request)
        assert started.wait(20)
        server.should_exit = True
        response = answer.result()
        released.set()
    assert (response.status_code, "retry-after" in response.headers) == (503, True)
    assert "send it again" in response.json()["detail"]
    assert "Traceback" not in capfd.readouterr().err
