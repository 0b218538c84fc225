"""An alias of several indices, a list, a pattern and a data stream."""

import json
from pathlib import Path

import pytest
from fastapi.testclient import TestClient

from anylipi import ClusterError, Index, InputError, create_app
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.reindexing.copying import Copier
from anylipi.relevance import evaluate
from anylipi.storage import catalog
from tests.ingest_pipeline.stored import ask, count, found, indices, sources

pytestmark = pytest.mark.usefixtures("no_grace")
NEWS = {
    "hin": [{"id": "h1", "title": "लक्ष्मी पूजा", "year": 2020}, {"id": "h2", "title": "मुंबई"}],
    "tam": [{"id": "t1", "text": "லட்சுமி கோயில்"}, {"id": "t2", "text": "மதுரை"}],
}


def by_language(client, name):
    for shards, (language, documents) in enumerate(NEWS.items(), 1):
        index = Index(client, f"{name}-{language}")
        index.create(language=language, settings={"number_of_shards": shards}).add(documents)
        ask(client, "PUT", f"/{index.name}/_alias/{name}")
    return Index(client, name)


@pytest.fixture
def news(client, index_name):
    return by_language(client, index_name)


def test_an_alias_a_list_and_a_pattern_are_searched_as_one(any_client, index_name):
    by_language(any_client, index_name)
    for name in ("N", "N-hin,N-tam", "N-*", "N*,-N-none*"):
        index = Index(any_client, name.replace("N", index_name))
        results = index.search("lakshmi")
        assert {hit.id: list(hit.highlights) for hit in results.hits} == {
            "h1": ["title"],
            "t1": ["text"],
        }
        assert index.search("-madurai").total == 3
        assert (index.suggest("madur"), index.did_you_mean("mumkai")) == (["மதுரை"], "मुंबई")


def test_the_service_and_the_commands_take_several_indices(run, news, client):
    pattern = f"{news.name}-*"
    with TestClient(create_app(client, pattern), "http://localhost") as web:
        assert web.get("/health").json()["documents"] == 4
        assert web.get("/search?q=lakshmi&filter=year>2000").json()["total"] == 1
    assert "[மதுரை]" in run("search", "madurai", "--index", pattern).stdout
    Path("rated.csv").write_text("query,docid,rating\nmadurai,t2,1\nmumbai,h2,1\n")
    assert evaluate(client, pattern, "rated.csv").metrics["mrr@10"] == 1
    run("judgments", "rated.csv", "asked.json", "--to", "rank-eval", "--index", news.name)
    asked = json.loads(Path("asked.json").read_bytes())
    assert client.rank_eval(index=news.name, body=asked)["metric_score"] == 1


def test_tuning_is_read_from_each_and_stored_in_each(run, news, client):
    def iso_weights():
        metadata = catalog.read_metadata_each(Cluster(client), news.name)
        return [(each.tuning.get("weights") or {}).get("iso") for each in metadata]

    for language, pair in (("hin", "mayanagari,मुंबई"), ("tam", "koodal,மதுரை")):
        table = f"word,other,match\n{pair},always\n"
        run("known-pairs", "store", "-", "--index", f"{news.name}-{language}", input=table)
    assert (found(news, "mayanagari"), found(news, "koodal")) == (["h2"], ["t2"])
    run("weights", "store", "-", "--index", f"{news.name}-hin", input='{"iso": 0.1}')
    run("weights", "store", "-", "--index", news.name, input='{"iso": 0.2, "fields": {"text": 2}}')
    assert iso_weights() == [0.2, 0.2]
    run("weights", "rollback", "--index", news.name)
    assert iso_weights() == [0.1, None]


def test_writes_need_a_write_index_and_nothing_destroys_several(news, client):
    before = indices(client, news.name)
    for step, message in [
        (lambda: news.add([{"title": "पुणे"}]), "none is its write index"),
        (news.drop, "delete each by its own name"),
        (news.reindex, "rebuild each by its own name"),
        (Index(client, f"{news.name}-h*").drop, "can be read but not changed"),
        (lambda: Index(client, f"{news.name}-h*").delete("h1"), "but not changed"),
        (lambda: Index(client, f"{news.name}-hin,{news.name}-tam").add([{}]), "but not changed"),
    ]:
        with pytest.raises(InputError, match=message):
            step()
    assert indices(client, news.name) == before
    news.update("h2", {"title": "पुणे"})
    assert (news.delete(["t2", "h1"]), found(news, "pune")) == (2, ["h2"])


def test_an_id_that_two_indices_have_is_neither_updated_nor_copied(news, client):
    Index(client, f"{news.name}-tam").add([{"id": "h1", "text": "கமலம்"}])
    with pytest.raises(InputError, match="2 documents with the id 'h1'"):
        news.update("h1", {"title": "पुणे"})
    with pytest.raises(InputError, match="have a document with the id 'h1'"):
        Index(client, f"{news.name}-all").reindex(source=news.name)
    assert len(indices(client, news.name)) == 4


def test_a_missing_or_foreign_index_is_named(news, client, caplog):
    with pytest.raises(ClusterError, match=f"{news.name}-none"):
        Index(client, f"{news.name}-hin,{news.name}-none").search("mumbai")
    with pytest.raises(ClusterError, match="there is no index"):
        Index(client, f"{news.name}-none*").search("mumbai")
    ask(client, "PUT", f"/{news.name}-theirs/_doc/1", {"title": "mumbai"}, refresh=True)
    assert Index(client, f"{news.name}-*").search("-madurai").total == 3
    assert f"'{news.name}-theirs' is not searched" in caplog.text


def test_a_pattern_shows_no_document_twice_during_a_rebuild(news, client, monkeypatch):
    def watched(copy):
        changed = catch_up(copy)
        totals.extend(
            each.search("mumbai").total for each in (pattern, Index(client, pattern.name))
        )
        return changed

    pattern, catch_up, totals = Index(client, f"{news.name}-*"), Copier.catch_up, []
    monkeypatch.setattr(Copier, "catch_up", watched)
    Index(client, f"{news.name}-hin").reindex()
    assert totals == [1] * 4 and found(news, "mumbai") == ["h2"]


def test_writes_follow_a_rollover(any_client, index_name):
    first, second = f"{index_name}-000001", f"{index_name}-000002"
    Index(any_client, first).create(["title"], language="hin")
    ask(any_client, "PUT", f"/{first}/_alias/{index_name}", {"is_write_index": True})
    index = Index(any_client, index_name)
    index.add(NEWS["hin"])
    ask(any_client, "POST", f"/{index_name}/_rollover")
    assert found(Index(any_client, index_name), "mumbai") == ["h2"]

    assert index.add([{"id": "h3", "title": "पुणे"}, {"id": "h2", "title": "बंबई"}]).count == 2
    index.update("h1", {"title": "गणेश पूजा"})
    assert [sorted(sources(any_client, name)) for name in (first, second)] == [["h1"], ["h2", "h3"]]
    assert [found(index, q) for q in ("pune", "bambai", "ganesh")] == [["h3"], ["h2"], ["h1"]]
    made = catalog.read_metadata(Cluster(any_client), second)
    assert (made.fields, made.language) == (("title",), "hin")
    Index(any_client, first).drop()
    assert Index(any_client, index_name).search("pune").hits[0].matches[0].tier == 3


def test_no_second_version_is_written_beside_one_that_cannot_be_deleted(news, client):
    ask(client, "PUT", f"/{news.name}-hin/_alias/{news.name}", {"is_write_index": True})
    ask(client, "PUT", f"/{news.name}-tam/_block/write")
    with pytest.raises(ClusterError, match=f"'{news.name}-tam' is blocked"):
        news.add([{"id": "t2", "title": "पुणे"}])
    assert count(client, news.name) == 4


def test_a_write_index_that_others_have_filled_is_not_taken_over(news, client):
    theirs = f"{news.name}-theirs"
    ask(client, "PUT", f"/{theirs}", {"aliases": {news.name: {"is_write_index": True}}})
    ask(client, "PUT", f"/{theirs}/_doc/1", {"title": "mumbai"}, refresh=True)
    with pytest.raises(InputError, match="documents that anylipi did not write"):
        news.add([{"title": "पुणे"}])
    assert count(client, theirs) == 1


@pytest.mark.parametrize("source", ["N", "N-hin,N-tam", "N-*"])
def test_an_index_is_built_from_several(client, index_name, source):
    for language, documents in NEWS.items():
        for document in documents:
            ask(client, "PUT", f"/{index_name}-{language}/_doc/{document['id']}", document)
        ask(client, "PUT", f"/{index_name}-{language}/_alias/{index_name}")
    built = Index(client, f"{index_name}-all")
    for _ in range(1 + ("*" in source)):
        assert built.reindex(source=source.replace("N", index_name)) == 4
    assert sorted(found(built, "lakshmi")) == ["h1", "t1"]
    assert sources(client, built.name) == sources(client, index_name)


def test_an_index_is_built_from_a_data_stream(client, index_name):
    stream, template = f"{index_name}-stream", f"/_index_template/{index_name}"
    analysis = {"settings": {"analysis.analyzer.thai.type": "standard"}}
    pattern = {"index_patterns": [stream], "data_stream": {}, "template": analysis}
    ask(client, "PUT", template, pattern)
    try:
        for text in ("मुंबई", "மதுரை"):
            ask(client, "POST", f"/{stream}/_doc", {"@timestamp": "2024-01-31", "text": text})
            ask(client, "POST", f"/{stream}/_rollover")
        built = Index(client, index_name)
        assert built.reindex(source=stream) == 2
    finally:
        ask(client, "DELETE", f"/_data_stream/{stream}")
        ask(client, "DELETE", template)
    assert built.add([{"text": "पुणे"}]).count == 1
    assert Index(client, f"{index_name}*").search("mumbai madurai pune").total == 3
