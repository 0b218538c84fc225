"""Typed columns whose cells a cluster cannot read, through every way of writing."""

import pytest
from opensearchpy.helpers import bulk

from anylipi import Index
from anylipi.ingest_pipeline.reindexing import swap
from tests.ingest_pipeline.stored import ask, sources
from tests.shop import ids

ROWS = [
    {"id": "a", "name": "साड़ी", "price": "1,50,000", "sold": {"on": "25/12/2020"}},
    {"id": "b", "name": "कुर्ता", "price": "₹ 2,000", "sold": {"on": "02/01/2021"}},
    {"id": "c", "name": "शाल", "price": "२५,०००", "sold": {"on": "01/02/2020"}},
    {"id": "d", "name": "गमछा", "price": 90, "sold": {"on": "2020-06-01"}},
    {"id": "e", "name": "धोती", "price": "on request", "sold": {"on": ""}},
]
LATER = {"id": "f", "name": "टोपी", "price": "Rs. 300", "sold": {"on": "01/03/2020"}}


def orders(index):
    return ["".join(ids(index.search("", sort=field))) for field in ("price", "sold.on")]


@pytest.mark.parametrize("is_created", [False, True])
def test_typed_columns_sort_and_filter_and_come_back_as_written(any_client, index_name, is_created):
    index = Index(any_client, index_name)
    assert not (index.create(["name"]) if is_created else index).add(ROWS).rejected
    assert orders(index) == ["dbcae", "cdabe"]
    assert [hit.source for hit in index.search("", sort="id").hits] == ROWS
    within = {"range": {"price": {"gte": 2000, "lt": 30_000}}}
    assert list(sources(any_client, index_name, query=within, sort="price")) == ["b", "c"]
    for asked in ("price:2000", "price:₹ 2,000", "sold.on:2/1/2021", "sold.on>31/12/2020"):
        assert ids(index.search("", filters=asked)) == ["b"], asked


def test_typed_columns_last_through_updates_actions_and_a_reindex(client, index_name, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
    index = Index(client, index_name)
    bulk(client, index.actions(ROWS), refresh=True)
    index.update("a", {"price": "₹ 5"})
    index.update("b", {"name": "कुरता"})
    assert orders(index)[0] == "adbce"
    index.reindex()
    index.add([LATER])
    assert orders(index) == ["adfbce", "cfdabe"]


def test_an_index_that_a_rollover_makes_reads_dates_as_the_last_did(client, index_name, caplog):
    Index(client, f"{index_name}-1").create().add(ROWS)
    ask(client, "PUT", f"/{index_name}-1/_alias/{index_name}", {"is_write_index": True})
    ask(client, "POST", f"/{index_name}/_rollover")
    (index := Index(client, index_name)).add([LATER])
    assert orders(index) == ["dfbcae", "cfdabe"]
    assert caplog.text == ""


def test_text_and_prose_keep_their_types_after_a_rollover(client, index_name):
    Index(client, f"{index_name}-1").add([{"brand": "Tata", "about": "a long story " * 30}])
    ask(client, "PUT", f"/{index_name}-1/_alias/{index_name}", {"is_write_index": True})
    new = ask(client, "POST", f"/{index_name}/_rollover")["new_index"]
    Index(client, index_name).add([{"brand": "24", "about": "1984"}])
    mapped = ask(client, "GET", f"/{new}/_mapping")[new]["mappings"]["properties"]
    assert (mapped["brand"]["type"], mapped["about"]) == ("text", {"type": "text"})


def test_columns_keep_their_types_for_a_plain_writer_after_a_rollover(client, index_name):
    Index(client, f"{index_name}-1").add([{"brand": "Tata", "sold": {"price": "10"}}])
    ask(client, "PUT", f"/{index_name}-1/_alias/{index_name}", {"is_write_index": True})
    new = ask(client, "POST", f"/{index_name}/_rollover")["new_index"]
    Index(client, index_name).create()
    ask(client, "POST", f"/{index_name}/_doc", {"brand": "24", "sold": {"price": "free"}})
    mapped = ask(client, "GET", f"/{new}/_mapping")[new]["mappings"]["properties"]
    price = mapped["sold"]["properties"]["price"]
    assert (mapped["brand"]["type"], price["type"]) == ("text", "double")


def test_prose_in_an_index_that_was_created_empty_can_be_filtered(client, index_name):
    index = Index(client, index_name).create()
    index.add([{"about": "a long story " * 30}])
    index.add([{"about": "short"}])
    assert index.search("", filters="about:short").total == 1


def test_names_with_dots(client, index_name):
    rows = [{"S.No.": 1, "Rs.": "1,50,000", "Fee (Rs.)": "₹ 5"}, {"S.No.": 2, "Rs.": "₹ 2,000"}]
    (index := Index(client, index_name)).add(rows)
    found = index.search("", sort="Rs.", facets=["S.No.", "Fee (Rs.)"], filters="Rs.>1,000")
    assert [hit.source for hit in found.hits] == rows[::-1]
    assert [[each["value"] for each in x] for x in found.facets.values()] == [[1, 2], [5]]


def test_text_is_not_taken_for_numbers_in_an_index_that_was_created_empty(client, index_name):
    index = Index(client, index_name).create(settings={"number_of_shards": 3})
    rows = [{"brand": "Tata" if n else "24", "pin": "011001", "n": n} for n in range(30)]
    assert index.add(rows).count == len(rows)
    assert index.search("", facets="pin").facets["pin"] == [{"value": "011001", "count": 30}]


@pytest.mark.parametrize(
    ("asked", "expected"),
    [("<=2020", "acd"), (">2020", "b"), (">=2020-06", "abd"), (":2020-12", "a"), ("<now", "abcd")],
)
def test_a_year_or_a_month_stands_for_all_of_its_days(client, index_name, asked, expected):
    (index := Index(client, index_name)).add(ROWS)
    assert "".join(ids(index.search("", sort="id", filters=f"sold.on{asked}"))) == expected


def test_a_cell_past_the_sample_is_read_too(client, index_name):
    index = Index(client, index_name)
    index.add([*({"price": str(number)} for number in range(1000)), {"price": "1,000"}])
    assert index.search("", sort="price:desc").hits[0].source == {"price": "1,000"}


def test_doubtful_dates_stay_text_and_it_says_so_once(client, index_name, caplog):
    index, rows = Index(client, index_name), [{"on": "01/02/2020"}, {"on": "03/04/2020"}]
    index.add(rows)
    index.add(rows)
    assert caplog.text.count("The column 'on' is left as text, since day and month") == 1
    assert index.search("", facets="on").facets["on"][0] == {"value": "01/02/2020", "count": 1}


def test_a_number_that_cannot_be_read_is_named(client, index_name, caplog):
    Index(client, index_name).add({"kg": cell} for cell in ("1.5E+03", "90", "none", "5", "12,5"))
    assert "'kg' has numbers, but cells such as '12,5' cannot be parsed" in caplog.text


@pytest.mark.parametrize(
    "mappings",
    [
        {"properties": {"price": {"type": "keyword"}}},
        {"dynamic_templates": [{"mine": {"match": "pri*", "mapping": {"type": "keyword"}}}]},
    ],
)
def test_a_column_that_the_user_maps_is_left_alone(client, index_name, mappings):
    index = Index(client, index_name).create(mappings=mappings)
    index.add(ROWS[:2])
    values = [each["value"] for each in index.search("", facets="price").facets["price"]]
    assert values == ["1,50,000", "₹ 2,000"]


@pytest.mark.parametrize(
    "mapping", [{"type": "nested"}, {"type": "object", "dynamic": False}, {"enabled": False}]
)
def test_an_object_with_rules_of_its_own_is_left_alone(client, index_name, mapping):
    index = Index(client, index_name).create(mappings={"properties": {"sold": mapping}})
    assert index.add(ROWS[:2]).count == 2
    assert ids(index.search("", sort="price")) == ["b", "a"]


def test_a_date_in_the_format_of_the_user_is_counted_and_filtered(client, index_name):
    mappings = {"properties": {"on": {"type": "date", "format": "dd/MM/yyyy"}}}
    index = Index(client, index_name).create(mappings=mappings)
    index.add([{"on": "01/02/2020"}])
    assert index.search("", facets="on").facets == {"on": [{"value": "2020-02-01", "count": 1}]}
    for asked in ("on:2020-02-01", "on:01/02/2020", "on<02/02/2020", "on>=2020-02-01"):
        assert index.search("", filters=asked).total == 1, asked
