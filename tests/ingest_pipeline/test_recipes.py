"""The programs in `ingest_pipeline/`, run as a user would run them."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
from opensearchpy import helpers

from anylipi import Index
from tests.ingest_pipeline.stored import CITIES, PROJECT, SAMPLE, count, found, write_jsonl
from tests.servers.distributions import DEFAULT, find_jdk


def recipe(name, *arguments, **options):
    command = [sys.executable, PROJECT / "ingest_pipeline" / name, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("opensearch_bulk.py", DEFAULT), ("elasticsearch_bulk.py", "elasticsearch-8.19")],
)
def test_bulk_helpers(servers, index_name, name, kind):
    done = recipe(name, servers.url(kind), index_name, write_jsonl(Path("in.jsonl"), CITIES))
    assert done.returncode == 0, done.stderr
    assert found(Index(servers.client(kind), index_name), "madurai") == ["2"]


@pytest.mark.usefixtures("no_grace")
def test_the_filter_feeds_another_indexer(client, index_name):
    done = recipe(
        "jsonl_filter.py", "name", input=write_jsonl(Path("in"), [*CITIES, "{"]).read_text()
    )
    assert done.returncode == 1 and done.stderr.startswith("<stdin>:4: ")
    index = Index(client, index_name).create(["name"])
    helpers.bulk(client, map(json.loads, done.stdout.splitlines()), index=index_name, refresh=True)
    assert index.search("madurai").hits[0].source == CITIES[1]
    index.reindex()
    assert [match.tier for match in index.search("madurai").hits[0].matches] == [3]


def test_spark_gives_the_same_hits_as_the_command(run, opensearch_url, client, index_name):
    twins = [{"title": f"ठेकुआ {n // 2}"} for n in range(8)]
    lines = SAMPLE.read_text().splitlines()
    file = write_jsonl(Path("in.jsonl").resolve(), [*twins[::2], *lines, "{", *twins[1::2]])
    environment = {
        **os.environ,
        "JAVA_HOME": str(find_jdk(range(17, 22)).parents[1]),
        "PYSPARK_PYTHON": sys.executable,
        "SPARK_LOCAL_IP": "127.0.0.1",
        "PYSPARK_SUBMIT_ARGS": "--master local[2] --conf spark.ui.enabled=false "
        "--driver-java-options -XX:TieredStopAtLevel=1 pyspark-shell",
    }
    names = [f"{index_name}-spark", f"{index_name}-command"]
    done = recipe("spark_job.py", opensearch_url, names[0], file, "title", "text", env=environment)
    assert f"Indexed {len(lines) + 8} documents in 2 partitions" in done.stderr
    assert done.returncode == 1 and "not str: '{'" in done.stderr
    run("index", file, "--index", names[1], "--field", "title", "--field", "text")

    assert count(client, names[0]) == count(client, names[1])
    for query in ("lakshmi", "mahatma gandhi", "कोलकाता", "school", "thekua"):
        # Equal scores come in the order of writing, which differs.
        spark, command = (
            sorted(
                (hit.score, json.dumps(hit.source), hit.highlights)
                for hit in Index(client, name).search(query, size=400).hits
            )
            for name in names
        )
        assert spark and spark == command
