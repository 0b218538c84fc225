"""An attached index with the standard analyzer answers as one of our own does."""

import uuid

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app
from anylipi.relevance import evaluate, tune
from tests.attaching.ordinary import TEXT, as_stored, attached, every_index, hits, ordinary, write
from tests.ingest_pipeline.stored import ask, sources
from tests.search.probes import SAMPLE
from tests.search.test_cases import FINDS

DOCUMENTS = {
    **{f"sample-{n}": {"title": x["title"], "text": x["text"]} for n, x in enumerate(SAMPLE)},
    **{kind: {"text": text} for kind, (_, text) in FINDS.items()},
    "atta": {"title": "Aashirvaad Atta 5kg", "text": "Gandhi's favourite, 2.5 kg. T-Shirt free"},
    "dal": {"title": "Toor dal 5 kg", "text": "दु:ख और सुख"},
}
QUERIES = [
    *(query for query, _ in FINDS.values()),
    *("mahatma gandhi", '"mahatma gandhi"', "gandhi -mahatma", "lakshmi", "taj mahal", "biryani"),
    *('"5 kg"', "5kg", '"atta 5 kg"', '"2.5 kg"', "tshirt", "dukh", "xylophone"),
]
PEOPLE = {"1": "लक्ष्मी नारायण", "2": "லட்சுமி", "3": "Ramesh मुंबई"}


@pytest.fixture(scope="module")
def both(any_client):
    name, shards = f"test-{uuid.uuid4().hex[:12]}", {"number_of_shards": 3}
    own = Index(any_client, f"{name}-own").create(settings=shards)
    own.add({"_id": key, **each} for key, each in DOCUMENTS.items())
    yield attached(any_client, name, DOCUMENTS, {"title": TEXT, "text": TEXT}, shards), own
    for each in every_index(any_client, name):
        ask(any_client, "DELETE", f"/{each}")


@pytest.mark.parametrize("server_kind", ["opensearch-3.8", "elasticsearch-9.1"], indirect=True)
@pytest.mark.parametrize("mode", [{}, {"all_words": True}, {"prefix": True}], ids=str)
def test_the_hits_and_their_marks_are_the_same(both, mode):
    for query in QUERIES:
        theirs, ours = (each.search(query, size=100, **mode) for each in both)
        assert {x.id: x.highlights for x in theirs.hits} == {
            x.id: x.highlights for x in ours.hits
        }, query
        assert theirs.approximate == ours.approximate, query


def test_suggestions_and_corrections_are_the_same(both):
    for text in ("laksh", "mahatma ga", "madu", "aashirvaad at"):
        theirs, ours = (each.suggest(text) for each in both)
        assert theirs == ours != []
    assert [each.did_you_mean("aashirvadd") for each in both] == ["Aashirvaad"] * 2


def test_its_query_finds_the_same_and_the_cluster_marks_other_scripts(both, any_client):
    index, _ = both
    for query in ("lakshmi", '"mahatma gandhi"', "R K Narayan", "atta 5kg"):
        body = {"query": index.query(query), "size": 100, "highlight": {"fields": {"*": {}}}}
        found = ask(
            any_client, "POST", f"/{index.name}/_search", body, search_type="dfs_query_then_fetch"
        )
        searched = index.search(query, size=100).hits
        assert {x["_id"]: x["_score"] for x in found["hits"]["hits"]} == pytest.approx(
            {hit.id: hit.score for hit in searched}
        )
        assert all(hit["highlight"] for hit in found["hits"]["hits"])
        assert [x.highlights for x in index.highlight(query, found)] == [
            x.highlights for x in searched
        ]
    body = {"query": index.query("kanpur"), "highlight": {"fields": {"text": {}}}}
    found = ask(any_client, "POST", f"/{index.name}/_search", body)["hits"]["hits"]
    assert {"text": ["<em>कानपुर</em>"]} in [hit["highlight"] for hit in found]


def test_nothing_changes_the_index_and_detach_leaves_only_it(any_client, index_name):
    index = ordinary(any_client, index_name, PEOPLE, mappings={"_meta": {"owner": "etl"}})
    before = as_stored(any_client, index_name)
    with pytest.raises(InputError, match=f"anylipi attach --index {index_name}"):
        index.search("laxmi")
    assert index.attach() == 3
    index.weights.store({"fields": {"text": 2}})
    index.known_pairs.store(always=[("mayanagari", "मुंबई")], synonyms=["shri devi, lakshmi"])
    other = Index(any_client, index_name)
    assert (hits(other, "mayanagari"), hits(other, "shri devi")) == (["3"], ["1", "2"])
    assert other.weights.get().fields == {"text": 2} and other.weights.rollback().fields == {}
    for refused in (index.drop, index.reindex):
        with pytest.raises(InputError, match=f"anylipi detach --index {index_name}"):
            refused()
    assert index.rebuild_vocabulary() == 3 and hits(index, "mayanagari") == ["3"]
    index.detach()
    assert as_stored(any_client, index_name) == before
    assert every_index(any_client, index_name) == [index_name]
    for refused in (other.detach, lambda: other.search("laxmi")):
        with pytest.raises(InputError, match="is not attached"):
            refused()


def test_our_own_writes_store_documents_as_given_and_are_found_at_once(any_client, index_name):
    index = attached(any_client, index_name, PEOPLE, settings={"refresh_interval": -1})
    searcher, before = Index(any_client, index_name), ask(any_client, "GET", f"/{index_name}")
    assert hits(searcher, "pune") == []
    assert index.add([{"_id": "4", "text": "पुणे"}]).count == 1
    index.update("3", {"text": "ಮೈಸೂರು"})
    assert index.delete("2") == 1
    assert (hits(searcher, "pune"), hits(searcher, "mysuru")) == (["4"], ["3"])
    expected = {"1": {"text": PEOPLE["1"]}, "3": {"text": "ಮೈಸೂರು"}, "4": {"text": "पुणे"}}
    assert sources(any_client, index_name, _source=True) == expected
    assert ask(any_client, "GET", f"/{index_name}") == before
    index.add([{"_id": "5", "town": "मदुरै"}])
    assert hits(searcher, "madurai") == ["5"]


def test_match_finds_records_even_one_that_was_just_written(client, index_name):
    people = {"1": {"name": "लक्ष्मी नारायण"}, "2": {"name": "रमेश कुमार"}, "3": {"name": "சீதா"}}
    index = attached(client, index_name, people, {"name": TEXT})
    write(client, index_name, {"4": {"name": "Imran Qureshi"}})
    rows = [{"name": x} for x in ("Laxmi Narayan", "Ramesh Kumar", "Imran Qureshi", "John Smith")]
    assert [[x.id for x in found] for found in index.match(rows, "name")] == [
        ["1"],
        ["2"],
        ["4"],
        [],
    ]


def test_initials_stand_for_names(any_client, index_name):
    names = {"rk": "रमेश कुमार शर्मा", "other": "अनिल शर्मा", "no": "रमेश कुमार वर्मा"}
    index = attached(any_client, index_name, names)
    assert [hit.id for hit in index.search("R K Sharma").hits] == ["rk", "other"]
    assert hits(index, "R K Sharma", all_words=True) == ["rk"]


def test_saved_queries_are_evaluated_and_tuned(client, index_name, tmp_path):
    towns = {"madurai": "मदुरै", "patna": "पटना", "pune": "पुणे", "jaipur": "जयपुर", "kanpur": "कानपुर"}
    towns |= {"lahore": "لاہور", "mysuru": "ಮೈಸೂರು", "kolkata": "কলকাতা", "agra": "आगरा", "goa": "गोवा"}
    attached(client, index_name, towns)
    saved = tmp_path / "saved.csv"
    saved.write_text("query,docid,rating\n" + "".join(f"{town},{town},1\n" for town in towns))
    assert evaluate(client, index_name, saved).metrics["mrr@10"] == 1
    assert not tune(client, index_name, saved).improved


def test_the_service_searches_it_and_gives_the_lag(client, index_name, monkeypatch):
    index = attached(client, index_name, PEOPLE, settings={"number_of_shards": 2})
    with TestClient(create_app(client, index_name)) as site:
        assert site.get("/search?q=laxmi").json()["total"] == 2
        assert site.get("/page/config").json()["fields"] == ["text"]
        health = {"status": "ok", "index": index_name, "documents": 3, "lag": 0, "lag_seconds": 0}
        assert site.get("/health").json() == health
        write(client, index_name, {"1": {"text": "पुणे"}, "4": {"text": "पटना"}})
        behind = site.get("/health").json()
        assert (behind["status"], behind["lag"]) == ("ok", 2) and 0 < behind["lag_seconds"] < 60
        monkeypatch.setattr("anylipi.ingest_pipeline.attaching.lag._USUAL", 0)
        behind = site.get("/health").json()
        assert behind["status"] == "degraded" and "2 documents" in behind["warnings"][0]
        index.attach()
        assert site.get("/health").json() == health | {"documents": 4}
        assert site.get("/search?q=patna").json()["total"] == 1


def test_the_commands(client, index_name, run, tmp_path):
    ordinary(client, index_name, PEOPLE, {"text": TEXT, "sku": {"type": "keyword"}})
    name = ("--index", index_name)
    assert "'sku' cannot be searched by word" in run("attach", *name, "--field", "sku").stderr
    assert every_index(client, index_name) == [index_name]
    said = f"Read 3 documents. {index_name} is attached, to search text.\n"
    assert run("attach", *name) == (0, "", said)
    assert "[लक्ष्मी]" in run("search", "laxmi", *name).stdout
    write(client, index_name, {"4": {"text": "पुणे"}})
    assert "1 document has been written since" in run("search", "pune", *name).stderr
    assert run("attach", *name).stderr.startswith("Read 1 document.")
    (file := tmp_path / "more.csv").write_text("sku,text\nA7,पटना\n", encoding="utf-8")
    assert run("index", file, *name, "--id-field", "sku").exit_code == 0
    assert sources(client, index_name, _source=True)["A7"] == {"sku": "A7", "text": "पटना"}
    for refused in (("delete", "--all"), ("reindex",)):
        assert (
            outcome := run(*refused, *name)
        ).exit_code == 1 and "anylipi detach" in outcome.stderr
    assert run("detach", *name) == (0, "", f"Detached {index_name}.\n")
    assert run("detach", *name).exit_code == 1


def test_a_copy_keeps_the_tuning_and_detach_outlives_the_index(client, index_name):
    index, copy = attached(client, index_name, PEOPLE), Index(client, f"{index_name}-copy")
    index.known_pairs.store(synonyms=["mayanagari city, mumbai"])
    assert copy.reindex(source=index_name) == 3 and hits(copy, "mayanagari city") == ["3"]
    with pytest.raises(InputError, match="anylipi's own index"):
        copy.detach()
    copy.drop()
    ask(client, "DELETE", f"/{index_name}")
    index.detach()
    assert every_index(client, index_name) == []


def test_an_index_that_has_the_vocabularys_name_is_left_alone(client, index_name):
    ordinary(client, taken := f"{index_name}-vocabulary", {"1": "glossary"})
    before, index = as_stored(client, taken), attached(client, index_name, PEOPLE)
    assert hits(Index(client, index_name), "laxmi") == ["1", "2"]
    index.detach()
    assert (
        every_index(client, index_name) == [index_name, taken]
        and as_stored(client, taken) == before
    )
