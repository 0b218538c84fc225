"""Provides test documents, and reads back what a server holds without the ingest code."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from anylipi.cluster import Cluster

PROJECT = Path(__file__).parents[2]
SAMPLE = PROJECT / "examples" / "sample.jsonl"
CITIES = [
    {"id": "1", "name": "मुंबई", "state": "Maharashtra", "people": 12_442_373},
    {"id": "2", "name": "மதுரை", "state": "Tamil Nadu", "people": 1_017_865},
    {"id": "3", "name": "কলকাতা", "state": "West Bengal", "people": 4_496_694},
]


def write_jsonl(path, documents):
    lines = (
        each if isinstance(each, str) else json.dumps(each, ensure_ascii=False)
        for each in documents
    )
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def ask(client, method, path, body=None, **params):
    return Cluster(client, retry_timeout=60).request(method, path, body, params)


def count(client, name):
    ask(client, "POST", f"/{name}/_refresh")
    return ask(client, "GET", f"/{name}/_count")["count"]


def sources(client, name, **search):
    """Return the documents by id, in the order of the search, without their derived objects."""
    body = {"size": 10_000, "_source": {"excludes": ["anylipi"]}, **search}
    hits = ask(client, "POST", f"/{name}/_search", body)["hits"]["hits"]
    return {hit["_id"]: hit["_source"] for hit in hits}


def indices(client, prefix):
    return sorted(ask(client, "GET", f"/{prefix}*/_alias"))


def found(index, query):
    return [hit.id for hit in index.search(query, strict=True).hits]


def start(url, *arguments, **options):
    """Run the command in a process of its own."""
    command = [sys.executable, "-m", "anylipi", *map(str, arguments)]
    environment = {**os.environ, "ANYLIPI_URL": url}
    return subprocess.Popen(command, env=environment, stderr=subprocess.PIPE, text=True, **options)


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.2)
