"""Overload, and a service with several worker processes."""

import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed

import httpx
import psutil
from fastapi.testclient import TestClient

from anylipi import Index, create_app
from anylipi.web import service, writes


def test_requests_past_the_queue_are_refused_while_the_others_wait(make_api, monkeypatch):
    monkeypatch.setattr(service, "_THREADS", 1)
    monkeypatch.setattr(service, "_MAX_READS", 2)
    gate, search = threading.Event(), Index.search
    monkeypatch.setattr(Index, "search", lambda *a, **k: gate.wait(10) and search(*a, **k))
    with make_api() as api, ThreadPoolExecutor(5) as pool:
        answers = as_completed([pool.submit(api.get, "/search?q=lahore") for _ in range(5)])
        for refused in (next(answers).result() for _ in range(3)):
            assert (refused.status_code, refused.headers["retry-after"]) == (503, "2")
            assert "too many requests" in refused.json()["detail"]
        assert api.get("/health").status_code == 200
        gate.set()
        assert [each.result().json()["total"] for each in answers] == [1, 1]
        assert api.get("/search?q=lahore").status_code == 200


def test_a_new_field_is_searched_by_every_process_on_return(client, index_name, monkeypatch):
    monkeypatch.setenv(writes.TOKEN_VARIABLE, "t" * 16)
    Index(client, index_name).add([{"title": "لاہور"}])
    first, second = (TestClient(create_app(client, index_name)) for _ in range(2))
    assert second.get("/search?q=gandhi").json()["total"] == 0
    headers = {"authorization": f"Bearer {'t' * 16}"}
    assert first.post("/documents", json=[{"author": "गांधी"}], headers=headers).is_success
    assert second.get("/search?q=gandhi").json()["total"] == 1


def helpers(process):
    children = (each for each in process.children() if each.status() != psutil.STATUS_ZOMBIE)
    return [each for each in children if "spawn_main" in " ".join(each.cmdline())]


def test_a_helper_answers_is_replaced_and_ends_with_the_first_process(opensearch_url, name):
    options = ["--index", name, "--port", "0", "--url", opensearch_url, "--workers", "2"]
    command = [sys.executable, "-m", "anylipi", "serve", *options]
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            url = process.stdout.readline().strip()
            (dead,) = helpers(process)
            dead.kill()
            dead.wait(30)
            end, states = time.monotonic() + 30, []
            while psutil.CONN_ESTABLISHED not in states and time.monotonic() < end:
                with httpx.Client(base_url=url, trust_env=False, timeout=30) as api:
                    assert api.get("search?q=lahore").json()["total"] == 1
                    sockets = [s for each in helpers(process) for s in each.net_connections()]
                    states = [s.status for s in sockets if s.laddr.port == api.base_url.port]
            assert psutil.CONN_ESTABLISHED in states
        finally:
            process.kill()
        # The pipe closes only when every process that shares it has exited.
        assert process.communicate(timeout=30)[0] == ""
