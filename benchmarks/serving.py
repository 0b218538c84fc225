"""Runs `anylipi serve` as a process, and sends load to it or to the cluster."""

import json
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from http.client import HTTPConnection, HTTPException
from itertools import accumulate
from typing import Any
from urllib.parse import urlencode, urlsplit

import psutil

from benchmarks.processes import ANYLIPI


class Caller:
    """An HTTP client that keeps one connection open, as a browser does."""

    def __init__(self, url: str) -> None:
        self._connection = HTTPConnection(urlsplit(url).netloc, timeout=60)

    def get(self, route: str, **parameters: Any) -> Any:
        return self._send("GET", f"/{route}?{urlencode(parameters)}", None)

    def post(self, route: str, body: Any) -> Any:
        return self._send("POST", f"/{route}", json.dumps(body).encode())

    def _send(self, method: str, path: str, body: bytes | None) -> Any:
        self._connection.request(method, path, body, {"content-type": "application/json"})
        response = self._connection.getresponse()
        answer = response.read()
        if response.status != 200:
            raise HTTPException(f"{response.status}: {answer.decode()}")
        return json.loads(answer)


@contextmanager
def serving(name: str, *options: str) -> Iterator[tuple[str, psutil.Process]]:
    """Start a service, yield its URL and parent process, and stop it on exit."""
    command = [*ANYLIPI, "serve", "--index", name, "--port", "0", *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            if not (url := process.stdout.readline().strip()):
                sys.exit("The service did not start.")
            yield url, psutil.Process(process.pid)
        finally:
            process.terminate()


def resident_megabytes(service: psutil.Process) -> float:
    """Return the memory of all of a service's processes."""
    return sum(each.memory_info().rss for each in (service, *service.children())) / 1e6


def zipf_rate(
    url: str,
    ask: Callable[[Caller, str], object],
    texts: Sequence[str],
    clients: int,
    seconds: float,
) -> float:
    """Return the requests per second of nonstop clients. The nth text is drawn with weight 1/n."""
    weights = list(accumulate(1 / rank for rank in range(1, len(texts) + 1)))
    start = time.monotonic()

    def browse(_: int) -> int:
        caller, rng, answered = Caller(url), random.Random(), 0
        while time.monotonic() < start + seconds:
            ask(caller, *rng.choices(texts, cum_weights=weights))
            answered += 1
        return answered

    with ThreadPoolExecutor(clients) as pool:
        return sum(pool.map(browse, range(clients))) / (time.monotonic() - start)
