"""Analysis in several processes."""

import sys
from contextlib import closing

import psutil
import pytest

from anylipi import Index, InputError
from anylipi.ingest_pipeline.analysis import workers
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.ingest_pipeline.writing import batches
from anylipi.transliteration import load_model

TEXTS = ["महात्मा गांधी", "மதுரையில் गांधी, T-shirt", "لاہور <b>दु:ख</b> \ud83d", "ਅੰਮ੍ਰਿਤਸਰ Lakshmi"]


@pytest.fixture(autouse=True)
def _any_input_is_large(monkeypatch):
    monkeypatch.setattr(workers, "_WORTH_STARTING", 1)


def running():
    children = (each for each in psutil.Process().children() if each.status() != "zombie")
    return [each for each in children if workers.__name__ in " ".join(each.cmdline())]


def enriched(count, between=lambda: None):
    derived, entries = [], {}
    with closing(Enricher(load_model(), "hin", 2, workers=count)) as enricher:
        for text in TEXTS:
            found, new = enricher.enrich([{"text": [text]}])
            derived += found
            entries |= new
            between()
    return derived, entries


def test_workers_derive_what_one_process_does_and_then_end(caplog):
    seen = []
    assert enriched(2, lambda: seen.append(len(running()))) == enriched(1)
    assert (seen[1:], running(), caplog.text) == ([2, 2, 2], [], "")


def test_a_worker_that_dies_loses_nothing(caplog):
    assert enriched(2, lambda: [each.kill() for each in running()[:1]]) == enriched(1)
    assert caplog.text.count("one core does the rest") == 1


def test_a_python_that_cannot_be_started_loses_nothing(monkeypatch, caplog):
    monkeypatch.setattr(sys, "executable", "/absent/python")
    assert enriched(2) == enriched(1)
    assert "one core does the rest" in caplog.text


def test_adding_and_reindexing(client, index_name, monkeypatch, caplog):
    monkeypatch.setattr(batches, "_MOST_DOCUMENTS", 1)
    index = Index(client, index_name).create(settings={"number_of_shards": 2})
    assert index.add(({"text": text} for text in TEXTS), workers=2).count == 4
    assert index.reindex(workers=2) == 4
    assert [index.search(q).total for q in ("gandhi", "lahore", "amritsar")] == [2, 1, 1]
    assert (running(), "one core" in caplog.text) == ([], False)


@pytest.mark.parametrize("count", [0, -1, 1.5, "2", None])
def test_a_wrong_number_is_refused_before_any_index_is_made(client, index_name, count):
    with pytest.raises(InputError, match="workers is a whole number"):
        Index(client, index_name).add([{"text": "गांधी"}], workers=count)
    assert not client.indices.exists(index=index_name)
