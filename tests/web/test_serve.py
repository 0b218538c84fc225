"""`anylipi serve`, as a process."""

import json
import signal
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.request import urlopen

import httpx
import psutil
import pytest

from tests.ingest_pipeline.stored import start
from tests.servers.nodes import free_port


def test_serves_on_loopback_until_interrupted_and_writes_nothing(opensearch_url, name, tmp_path):
    options = ["--index", name, "--port", "0", "--url", opensearch_url]
    with subprocess.Popen(
        [sys.executable, "-m", "anylipi", "serve", *options],
        cwd=tmp_path,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            url = process.stdout.readline().strip()
            with httpx.Client(base_url=url, trust_env=False, timeout=30) as api:
                assert "<title>Search</title>" in api.get("/").text
                assert api.get("/search", params={"q": "lahore"}).json()["total"] == 1
                assert api.get("/", headers={"host": "shop.test"}).status_code == 400
            sockets = psutil.Process(process.pid).net_connections()
            assert [s.laddr.ip for s in sockets if s.status == psutil.CONN_LISTEN] == ["127.0.0.1"]
            process.send_signal(signal.SIGINT)
            printed, notes = process.communicate(timeout=30)
        finally:
            process.kill()
    assert printed == ""
    assert notes.startswith(f"Serving {name}")
    assert len(notes.splitlines()) == 1
    assert list(tmp_path.iterdir()) == []


@pytest.mark.server
@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "there is no index 'test-absent'"),
        (["--allow-origin", "shop.test"], "is not an origin"),
        (["--judgments", "absent/ratings.csv"], "no such folder"),
    ],
)
def test_what_could_not_be_served_is_refused_at_once(run, options, cause):
    outcome = run("serve", "--index", "test-absent", "--port", 0, *options)
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert cause in outcome.stderr


def test_a_port_in_use(run, name):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = run("serve", "--index", name, "--port", taken.getsockname()[1])
    assert outcome.exit_code == 1
    assert "in use" in outcome.stderr
    assert "--port" in outcome.stderr


def test_two_that_start_together_do_not_share_a_port(opensearch_url, name):
    options = ("--index", name, "--port", free_port(), "--workers", 2)
    both = [start(opensearch_url, "serve", *options, stdout=subprocess.PIPE) for _ in range(2)]
    try:
        urls = [process.stdout.readline() for process in both]
        assert sorted(map(bool, urls)) == [False, True]
        refused = both[urls.index("")]
        assert "in use" in refused.stderr.read() and refused.wait() == 1
    finally:
        for process in both:
            process.send_signal(signal.SIGINT)
            process.communicate(timeout=30)


def test_several_workers_share_a_log(opensearch_url, name, tmp_path):
    log = tmp_path / "log.jsonl"
    options = ("--index", name, "--port", 0, "--workers", 2, "--log", log)
    process = start(opensearch_url, "serve", *options, stdout=subprocess.PIPE)
    try:
        url = f"{process.stdout.readline().strip()}search?q=ganga&size=23"
        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(lambda _: json.load(urlopen(url))["query_id"], range(100)))
    finally:
        process.terminate()
        notes = process.communicate(timeout=30)[1]
    assert sorted(json.loads(x)["query_id"] for x in log.read_text().splitlines()) == sorted(found)
    assert notes.splitlines()[1:] == [f"Searches and clicks are logged to {log}."]
