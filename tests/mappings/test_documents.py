"""Tests how a document's fields are typed and searched."""

import datetime

import pytest

from anylipi import ClusterError, Index
from anylipi.engine.local import NO_THAI_TEMPLATE
from anylipi.mappings.columns.inference import infer_columns
from tests.ingest_pipeline.stored import ask, found, indices, sources


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["", "unknown", "1947", "1950", None], "double"),
        (["1984", "गोदान", "निर्मला"], "text"),
        (["007", "012"], "text"),
        (["कमल " * 10, "कमल " * 10], "text"),
        (["कमल " * 10, "कमल " * 100], "prose"),
        ([10, 10.5], "double"),
        ([1, 1_234_567_890_123_456_789], "long"),
        (["1947-08-15", datetime.date(1950, 1, 26), "unknown"], "date"),
        ([True, "maybe"], "text"),
        ([True, False], None),
        (["कबीर", {"name": "मीरा"}, {"name": "सूर"}], None),
    ],
)
def test_a_column_has_the_type_of_most_of_its_values(values, expected):
    column = infer_columns({"a": {"b": value}} for value in values).get("a.b")
    assert (column and column.kind) == expected


def test_a_spreadsheet_sorts_and_filters_by_its_numbers(run, client, index_name):
    table = (
        "id,Sr. No.,title,price\na,1,1984,\nb,2,गोदान,10\nc,3,निर्मला,9.5\nd,4,कफ़न,free\ne,5,गबन,9"
    )
    assert run("index", "-", "--index", index_name, input=table).exit_code == 0
    assert list(sources(client, index_name, sort="price"))[:3] == ["e", "c", "b"]
    assert list(sources(client, index_name, query={"range": {"price": {"gt": 9.6}}})) == ["b"]
    assert list(sources(client, index_name, query={"match": {"title": "गोदान"}})) == ["b"]
    index = Index(client, index_name)
    assert [found(index, query) for query in ("1984", "free", "4")] == [["a"], ["d"], ["d"]]


def test_whole_numbers_are_searched_by_default_but_not_ids_or_vectors(client, index_name):
    index = Index(client, index_name)
    index.add([{"id": 7, "title": 1984, "vector": [0.25, 0.5]}, {"id": 8, "title": "गोदान"}])
    assert index.search("१९८४").hits[0].highlights == {"title": ["<mark>1984</mark>"]}
    assert [found(index, query) for query in ("godan", "7", "25")] == [["8"], [], []]


def test_a_named_object_is_searched_with_all_that_it_holds(client, index_name):
    index = Index(client, index_name).create(["by", "parts.title"])
    poem = {
        "by": {"name": "कबीर", "also": {"names": ["कबीरदास", None]}},
        "parts": [{"title": "साखी", "text": "रमैनी"}, {"title": "सबद"}],
    }
    index.add([{"id": "1", **poem}, {"id": "2", "by.name": "तुलसी"}])
    answers = [found(index, query) for query in ("kabirdas", "sabad", "ramaini", "tulsi")]
    assert answers == [["1"], ["1"], [], ["2"]]
    assert found(index, '"साखी सबद"') == []


def test_the_mappings_of_the_user_and_of_their_templates_hold(client, index_name):
    template = {"mappings": {"properties": {"pin": {"type": "keyword"}}}}
    place = f"/_template/{index_name}"
    ask(client, "PUT", place, NO_THAI_TEMPLATE | {"index_patterns": [index_name], **template})
    try:
        Index(client, index_name).add([{"pin": "625001"}])
    finally:
        ask(client, "DELETE", place)
    own = f"{index_name}-own"
    Index(client, own).create(mappings=template["mappings"]).add([{"pin": "625001"}])
    for name in (index_name, own):
        mappings = ask(client, "GET", f"/{name}/_mapping")[name]["mappings"]
        assert mappings["properties"]["pin"] == {"type": "keyword"}


def test_settings_that_the_cluster_refuses_leave_nothing_behind(client, index_name):
    with pytest.raises(ClusterError, match="number_of_shards"):
        Index(client, index_name).create(settings={"number_of_shards": "many"})
    assert indices(client, index_name) == []
