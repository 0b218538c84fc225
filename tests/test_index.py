"""The life of an index, on every supported server through its own official client."""

import datetime
import importlib
import pickle

import pytest

from anylipi import Index, InputError, Processor
from anylipi.files import read_records
from anylipi.ingest_pipeline.reindexing import swap
from tests.ingest_pipeline.stored import CITIES, ask, found, indices, sources

BOOKS = [
    {
        "id": "godan",
        "title": "गोदान",
        "by": {"name": "मुंशी प्रेमचंद"},
        "tags": ["किसान", "village <life>"],
        "year": 1936,
        "price": 200,
        "printed": "1936-06-10",
        "in_print": True,
        "kind": "novel",
    },
    {
        "id": "gitanjali",
        "title": "গীতাঞ্জলি",
        "by": {"name": "রবীন্দ্রনাথ ঠাকুর"},
        "tags": [],
        "year": 1910,
        "price": 200.5,
        "kind": "poems",
        "note": None,
    },
    {"id": "kural", "title": "திருக்குறள்", "year": "unknown", "kind": "poems"},
]


@pytest.fixture(autouse=True)
def _no_grace(monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)


def test_index_search_update_delete_and_reindex(any_client, index_name):
    index = Index(any_client, index_name)
    written = index.add([*BOOKS, {"id": "wrong", "by": "कबीर"}])
    assert (written.count, [item.place.line for item in written.rejected]) == (3, [4])

    (hit,) = index.search("premchand village", strict=True).hits
    assert hit.source == BOOKS[0]
    assert hit.highlights == {
        "by.name": ["मुंशी <mark>प्रेमचंद</mark>"],
        "tags": ["<mark>village</mark> &lt;life&gt;"],
    }
    assert found(index, "गीतांजलि") == ["gitanjali"]

    body = {
        "query": index.query("godan gitanjali thirukkural"),
        "sort": [{"price": "desc"}],
        "aggs": {"kinds": {"terms": {"field": "kind.keyword"}}},
    }
    answer = ask(any_client, "POST", f"/{index_name}/_search", body)
    assert [hit["_id"] for hit in answer["hits"]["hits"]] == ["gitanjali", "godan", "kural"]
    assert answer["aggregations"]["kinds"]["buckets"][0] == {"key": "poems", "doc_count": 2}
    for clause, expected in [
        ({"range": {"year": {"lt": 1920}}}, "gitanjali"),
        ({"term": {"year.keyword": "unknown"}}, "kural"),
    ]:
        assert [hit.id for hit in index.search("poems", filters=[clause]).hits] == [expected]

    index.update("godan", {"title": "निर्मला"})
    assert index.delete(["kural"]) == 1
    assert [found(index, query) for query in ("nirmala", "गोदान", "திருக்குறள்")] == [
        ["godan"],
        [],
        [],
    ]

    for _ in ("as an index", "as an alias"):
        assert index.reindex(["title"]) == 2
    assert [found(index, query) for query in ("nirmala", "premchand")] == [["godan"], []]
    assert list(index.search("nirmala").hits[0].source) == list(BOOKS[0])
    assert index.add(BOOKS[2:]).count == 1
    assert sources(any_client, index_name, query={"term": {"in_print": True}}).keys() == {"godan"}
    index.drop()
    assert indices(any_client, index_name) == []


def test_commands_build_from_an_existing_index(run, any_url, any_client, index_name):
    theirs = f"{index_name}-theirs"
    analysis = {"analyzer": {"whole": {"tokenizer": "standard", "filter": ["lowercase"]}}}
    mappings = {"properties": {"name": {"type": "text", "analyzer": "whole"}}}
    ask(any_client, "PUT", f"/{theirs}", {"settings": {"analysis": analysis}, "mappings": mappings})
    for city in CITIES:
        ask(any_client, "PUT", f"/{theirs}/_doc/{city['id']}", city)
    there = ("--index", index_name, "--url", any_url)
    assert run("reindex", "--from", theirs, *there).exit_code == 0
    assert run("index", "-", *there, input="id,name\n4,पुणे\n").exit_code == 0
    assert run("delete", "1", *there).exit_code == 0
    assert "[மதுரை]" in run("search", "madurai", *there).stdout
    assert sorted(sources(any_client, index_name)) == ["2", "3", "4"]
    assert sorted(sources(any_client, theirs)) == ["1", "2", "3"]


def test_the_bulk_helper_of_the_client_takes_actions_and_the_processor(any_client, index_name):
    bulk = importlib.import_module(f"{type(any_client).__module__.split('.')[0]}.helpers").bulk
    index = Index(any_client, index_name).create(["name"])
    processor = Processor(["name"])
    processor(CITIES[0])
    sent = pickle.dumps(processor)
    assert len(sent) < 1000
    bulk(any_client, index.actions(CITIES[:2]), refresh=True)
    document = {"_id": "3", "name": "কলকাতা"}
    bulk(any_client, [pickle.loads(sent)(document)], index=index_name, refresh=True)
    index = Index(any_client, index_name)
    assert found(index, "madurai") == ["2"]
    best = index.search("kolkata").hits[0]
    assert (best.id, best.source) == ("3", {"name": "কলকাতা"})
    assert best.highlights == {"name": ["<mark>কলকাতা</mark>"]}


def test_python_values_are_written_or_rejected_one_by_one(client, index_name):
    documents = [
        {"id": "date", "name": "कमल", "on": datetime.date(1947, 8, 15)},
        {"name": "कमल", "huge": 2**70},
        {"id": "set", "name": {"कमल"}},
        None,
    ]
    written = Index(client, index_name).add(documents)
    assert (written.count, [item.place.line for item in written.rejected]) == (2, [3, 4])
    assert sources(client, index_name)["date"]["on"] == "1947-08-15"
    assert documents[0].keys() == {"id", "name", "on"}


def test_what_came_before_a_failing_iterator_is_searchable(client, index_name):
    def documents():
        yield from CITIES
        raise OSError("the database went away")

    with pytest.raises(OSError, match="went away"):
        Index(client, index_name).add(documents())
    assert len(sources(client, index_name)) == 3


def test_one_document_in_place_of_a_list_makes_no_index(client, index_name):
    with pytest.raises(InputError, match="iterable, of documents"):
        Index(client, index_name).add(CITIES[0])
    assert indices(client, index_name) == []


def test_actions_raise_for_a_rejected_document_unless_told_what_to_do(client, index_name):
    index, twins, rejected = Index(client, index_name), [CITIES[0], CITIES[0]], []
    with pytest.raises(InputError, match="document:2: duplicate id"):
        list(index.actions(twins))
    actions = list(index.actions(twins, rejected.append))
    assert [action["_index"] for action in actions].count(index_name) == len(rejected) == 1


def test_adding_the_records_of_a_file_does_what_the_command_does(run, client, index_name, tmp_path):
    (path := tmp_path / "cities.csv").write_text("name\nमुंबई\nமதுரை\na,b\n", encoding="utf-8")
    index = Index(client, index_name)
    written = index.add(read_records(path))
    assert (written.count, [str(each.place) for each in written.rejected]) == (2, [f"{path}:4"])
    run("index", path, "--index", index_name, "--rejects", tmp_path / "rejects")
    assert index.search("mumbai madurai").total == 2
