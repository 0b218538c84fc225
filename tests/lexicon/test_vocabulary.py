"""A vocabulary that is lost, old, merged or rebuilt, and the lexicon that is loaded from it."""

import json
import math
import time
from itertools import product
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, create_app
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.destination import action
from anylipi.ingest_pipeline.writing import batches, vocabulary_upkeep, writer
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import VocabularyWriter
from anylipi.lexicon import loading
from anylipi.mappings.vocabulary import ANY_WORD
from anylipi.storage import lexicon_cache, word_pages
from tests.formats.make import dump
from tests.ingest_pipeline.stored import ask

FORMAT_2 = Path(__file__).parents[1] / "formats" / "format-2.json"


def restore(client, dumps):
    for index, stored in dumps.items():
        ask(client, "PUT", f"/{index}", {"mappings": stored["body"]["mappings"]})
        lines = [
            action("index", index, name, {}) + json.dumps(source).encode() + b"\n"
            for name, source in stored["documents"].items()
        ]
        assert not Cluster(client).bulk(lines, refresh=True)


def warnings_of(index):
    return index._searcher.state(math.inf).vocabulary.warnings


@pytest.fixture(params=[2, 3], ids=["format-2", "format-3"])
def index(request, any_client, index_name, monkeypatch):
    monkeypatch.setattr(vocabulary_upkeep, "_IN_FLIGHT_SECONDS", 0)
    if request.param == 2:
        text = FORMAT_2.read_text(encoding="utf-8").replace("anylipi-stored-format", index_name)
        restore(any_client, json.loads(text))
    index = Index(any_client, index_name)
    index.add([{"_id": "nehru", "title": "जवाहरलाल नेहरू"}])
    return index


def words_of(client, name):
    segments = Index(client, name)._searcher.state().planner.lexicon.segments
    return {word for each in segments for found in each.every_count().values() for word in found}


@pytest.mark.parametrize("is_older", [False, True], ids=["lost", "older"])
def test_missing_words_are_reported_until_they_are_rebuilt(any_client, index, is_older, caplog):
    name, reader = f"{index.name}-vocabulary", Index(any_client, index.name)
    copy = dump(any_client, name)
    index.add([{"_id": "patel", "title": "वल्लभभाई पटेल"}])
    assert reader.search("patel").total and not caplog.text
    ask(any_client, "DELETE", f"/{name}")
    if is_older:
        restore(any_client, {name: copy})
    for _ in range(2):
        for each in (reader, Index(any_client, index.name)):
            found = each.search("patel")
            assert [hit.id for hit in found.hits] == ["patel"]
            assert f"reindex --index {index.name} --vocabulary" in warnings_of(each)[0]
        index.add([{"_id": "bose", "title": "सुभाष बोस"}])
    assert name in caplog.text
    before = dump(any_client, index.name)
    assert index.rebuild_vocabulary() == len(before["documents"])
    assert dump(any_client, index.name) == before
    found = reader.search("vallabhbhai patel", strict=True)
    assert (found.total, warnings_of(reader), found.hits[0].matches[0].tier) == (1, (), 3)


def test_a_rebuild_purges_the_words_of_deleted_documents(any_client, index, run, any_url):
    index.add([{"_id": "patel", "title": "पटेल"}])
    index.delete("nehru")
    assert "नेहरू" in words_of(any_client, index.name)
    assert run("reindex", "--index", index.name, "--vocabulary", "--url", any_url).exit_code == 0
    assert words_of(any_client, index.name) & {"नेहरू", "पटेल"} == {"पटेल"}


def test_a_vocabulary_that_is_deleted_during_a_write(any_client, index, monkeypatch, caplog):
    write = VocabularyWriter.write

    def after_deleting(self, *arguments):
        ask(any_client, "DELETE", f"/{self.name}")
        write(self, *arguments)

    with monkeypatch.context() as patch:
        patch.setattr(VocabularyWriter, "write", after_deleting)
        assert index.add([{"title": "पटेल"}]).count == 1
    assert index.search("patel").total and warnings_of(index)
    index.add([{"title": "बोस"}])
    assert "--vocabulary" in caplog.text
    index.rebuild_vocabulary()
    assert [index.search(word, strict=True).total for word in ("nehru", "patel")] == [1, 1]


def test_no_batch_lands_before_the_words_of_earlier_ones(index, monkeypatch):
    order, bulk = [], Cluster.bulk

    def logged(self, actions, **options):
        if actions and b"-vocabulary" in actions[0] and "words" not in order:
            # Long enough for the next batch to overtake this one, if it could.
            time.sleep(0.3)
        found = bulk(self, actions, **options)
        if any(each in b"".join(actions) for each in ("पटेल".encode(), b"#words")):
            order.append("words" if b"-vocabulary" in actions[0] else "documents")
        return found

    monkeypatch.setattr(batches, "_MOST_DOCUMENTS", 1)
    monkeypatch.setattr(Cluster, "bulk", logged)
    index.add({"_id": str(number), "title": "पटेल"} for number in range(3))
    assert order[0] == "words" and order.count("documents") == 3


def test_health_says_that_the_vocabulary_is_lost(client, index_name):
    Index(client, index_name).add([{"title": "पटेल"}])
    with TestClient(create_app(client, index_name), base_url="http://localhost") as service:
        assert service.get("/health").json()["status"] == "ok"
        ask(client, "DELETE", f"/{index_name}-vocabulary")
        health = service.get("/health").json()
        assert health["status"] == "degraded"
        assert service.get("/search?q=patel").json()["warnings"] == health["warnings"]


@pytest.mark.parametrize("loses_a_page", [False, True])
def test_merging_keeps_every_word_and_hides_no_loss(client, index_name, monkeypatch, loses_a_page):
    monkeypatch.setattr(word_pages, "MERGE_FACTOR", 4)
    monkeypatch.setattr(writer, "_FEW", 0)
    monkeypatch.setattr(batches, "_MOST_DOCUMENTS", 1)
    index, reader, name = (
        Index(client, index_name),
        Index(client, index_name),
        f"{index_name}-vocabulary",
    )
    names = {"gandhi": "गांधी", "nehru": "नेहरू", "patel": "पटेल", "tilak": "तिलक"}
    index.add([{"title": "आज़ाद"}])
    if loses_a_page:
        client.delete_by_query(
            index=name, body={"query": {"exists": {"field": "size"}}}, refresh=True
        )
    for latin, word in names.items():
        index.add({"title": word} for _ in range(3))
        assert reader.search(latin, strict=True).total == 3
    assert len(word_pages.list_pages(Cluster(client), [name])[name]) < 6
    assert bool(warnings_of(Index(client, index_name))) == loses_a_page
    assert words_of(client, index_name) >= {*names.values()}


def test_a_large_lexicon_is_built_once_and_its_file_goes_with_the_index(
    client, index_name, monkeypatch
):
    words = list(map("".join, product("कखगचजतदनपबमरलवसह", "ाीुे", "कगचजतदनपबम", "ािीुूेैो")))
    index = Index(client, index_name)
    index.add([{"text": " ".join([*words, "गांधी"])}])
    assert index.search("gandhi", strict=True).total == 1
    index.add([{"text": "जवाहरलाल"}])
    built, build = [], loading.build_segment
    monkeypatch.setattr(
        loading, "build_segment", lambda x, *rest: built.append(x) or build(x, *rest)
    )
    assert Index(client, index_name).search("gandhi jawaharlal").total == 2
    assert built == [{"text": {ANY_WORD: 1, "जवाहरलाल": 1}}]
    path = lexicon_cache.cache_path([f"{index_name}-vocabulary"])
    assert path.exists()
    index.drop()
    assert not path.exists()
