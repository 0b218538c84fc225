"""Real processes and real nodes are killed in mid-run, and the documents are counted."""

import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

from anylipi import ClusterError, Index, connect
from anylipi.cluster import Cluster
from anylipi.storage import catalog
from tests.ingest_pipeline.stored import ask, count, found, indices, start, wait_for
from tests.servers.nodes import Node, node_cluster

# No ids, and every row twice. Each half is several batches.
ROWS = [
    f"{json.dumps({'name': 'कमल', 'n': n // 2 % 50, 'x': n // 2 / 8})}\n" for n in range(10_000)
]
HALF = len(ROWS) // 2


def start_writing(url, client, name):
    """Return a writer that has written some of the first half, and cannot finish without more."""
    writer = start(url, "index", "-", "--index", name, stdin=subprocess.PIPE)
    writer.stdin.write("".join(ROWS[:HALF]))
    writer.stdin.flush()
    wait_for(lambda: name in indices(client, name) and count(client, name))
    return writer


def finish(writer, rows):
    _, errors = writer.communicate("".join(rows), timeout=240)
    assert writer.returncode == 0, errors
    return errors


def test_a_killed_writer_is_run_again(opensearch_url, client, index_name):
    with start_writing(opensearch_url, client, index_name) as writer:
        writer.kill()
    assert 0 < count(client, index_name) < len(ROWS)
    finish(start(opensearch_url, "index", "-", "--index", index_name, stdin=subprocess.PIPE), ROWS)
    assert count(client, index_name) == len(ROWS)


@pytest.mark.server
def test_a_node_restarts_under_the_writer():
    with Node() as node:
        client = connect(node.url)
        writer = start_writing(node.url, client, "rows")
        node.kill()
        node.launch()
        assert "Indexed 10,000" in finish(writer, ROWS[HALF:])
        assert count(client, "rows") == len(ROWS)
        assert Index(client, "rows").search("kamal").total == len(ROWS)

        # With the node gone for good, Ctrl-C does not wait for the retries to run out.
        with start_writing(node.url, client, "more") as writer:
            wait_for(lambda: count(client, "more") == 4000)
            node.kill()
            with socket.create_server(("127.0.0.1", node.settings["http.port"])) as in_its_place:
                writer.stdin.write("".join(ROWS[:1000]))
                writer.stdin.flush()
                in_its_place.settimeout(60)
                in_its_place.accept()[0].close()
            writer.send_signal(signal.SIGINT)
            assert writer.wait(60) == 130
            assert writer.stderr.read() == ""


@pytest.mark.server
def test_one_node_of_three_dies_under_the_writer():
    with node_cluster(3) as nodes:
        url = ",".join(node.url for node in nodes)
        client = connect(url)
        index = Index(client, "rows").create(settings={"number_of_shards": 3})
        ask(client, "GET", "/_cluster/health", wait_for_status="green", timeout="50s")
        writer = start_writing(url, client, "rows")
        (manager,) = ask(client, "GET", "/_cat/cluster_manager", format="json")
        next(node for node in nodes if node.settings["node.name"] == manager["node"]).kill()
        assert "Indexed 10,000" in finish(writer, ROWS[HALF:])
        assert count(client, "rows") == len(ROWS)
        assert index.search("kamal").total == len(ROWS)


# Dies as a power cut would, at the worst moment: the copy is whole, and writes are refused.
KILLED_REINDEX = """
import os, sys
from anylipi import Index, connect
from anylipi.ingest_pipeline.reindexing import swap
swap.swap = lambda *_: os._exit(9)
Index(connect(sys.argv[1]), sys.argv[2]).reindex(["name"])
"""


@pytest.mark.usefixtures("no_grace")
def test_a_killed_reindex_leaves_the_index_whole_and_the_next_cleans_up(
    run, opensearch_url, cities, client
):
    killed = subprocess.run([sys.executable, "-c", KILLED_REINDEX, opensearch_url, cities.name])
    assert killed.returncode == 9
    assert found(cities, "bengal") == ["3"] and count(client, cities.name) == 3
    assert len(catalog.find_staging(Cluster(client), cities.name)) == 1

    refused = run("index", "-", "--index", cities.name, input="पुणे\n")
    assert refused.exit_code == 1 and "If one was killed there, run it again" in refused.stderr
    assert list(Path().iterdir()) == []

    assert cities.reindex() == 3
    assert len(indices(client, cities.name)) == 2
    assert cities.add([{"name": "पुणे"}]).count == 1


def test_an_index_that_is_made_again_during_a_write_fails_it(opensearch_url, client, index_name):
    with start_writing(opensearch_url, client, index_name) as writer:
        # The writer now waits for more input, with whole batches written.
        wait_for(lambda: count(client, index_name) == 4000)
        (index := Index(client, index_name)).drop()
        index.create()
        _, errors = writer.communicate("".join(ROWS[HALF:]), timeout=240)
    assert writer.returncode == 1 and "rebuilt or deleted during this write" in errors
    assert "Indexed" not in errors and count(client, index_name) == 0


def test_actions_notice_an_index_that_is_made_again(client, index_name):
    actions = (index := Index(client, index_name)).actions([{"name": "कमल"}])
    next(actions)
    index.drop()
    index.create()
    with pytest.raises(ClusterError, match="rebuilt or deleted"):
        list(actions)
