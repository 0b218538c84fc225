"""Filters, facets and sorting give the right hits or say why they cannot, on every server."""

import json
import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi import Index, InputError, connect
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.search.columns import spellings
from tests.ingest_pipeline.stored import ask
from tests.servers.nodes import node_cluster
from tests.shop import counts, ids

SHARDS = {"number_of_shards": 3}


def indexed(client, name, mappings=None, /, **columns):
    """Index columns of cells, as documents with the ids a, b, c..."""
    rows = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    index = Index(client, name).create(settings=SHARDS, mappings=mappings)
    assert not index.add({"id": chr(97 + n), **row} for n, row in enumerate(rows)).rejected
    return index


def passing(index, *filters):
    return "".join(sorted(ids(index.search("", filters=filters, size=100))))


def order(index, field, *filters):
    return "".join(ids(index.search("", sort=[field, "id"], filters=filters, size=100)))


def facet(index, field, *filters):
    """Return a facet, once each of its values has been shown to give that many hits."""
    found = counts(index.search("", facets=field, filters=filters), field)
    others = [each for each in filters if not each.startswith(f"{field}:")]
    for value, count in found.items():
        assert len(passing(index, *others, f"{field}:{value}")) == count, value
    return found


def test_measures_and_decimal_commas_are_numbers(any_client, index_name, caplog):
    index = indexed(
        any_client,
        index_name,
        weight=["10 kg", "2.5 kg", "२ किलो", "4"],
        pack=["500 gm", "1 kg", "1000 g", "250"],
        price=["1450,50", "85,25", "1.200", "2,125"],
    )
    assert "'price' is read with a decimal comma" in caplog.text
    assert [passing(index, each) for each in ("weight<3", "weight>3000 g")] == ["bc", "ad"]
    assert [passing(index, each) for each in ("price>=1000", "price<85,25")] == ["ac", "d"]
    assert [order(index, each) for each in ("weight", "pack", "price")] == ["cbda", "abcd", "dbca"]
    assert facet(index, "weight") == {"10 kg": 1, "2.5 kg": 1, "2 kg": 1, "4 kg": 1}
    assert facet(index, "pack") == {"1 kg": 2, "500 g": 1, "250": 1}
    assert facet(index, "price") == {1450.5: 1, 85.25: 1, 1200: 1, "2,125": 1}
    assert passing(index, "pack<1 kg") == "a"
    with pytest.raises(InputError, match="needs a number with a unit, such as 3 kg"):
        passing(index, "pack<3")


def test_notations_last_through_later_writes_and_a_reindex(client, index_name, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
    index = Index(client, index_name)
    index.add([{"id": "a", "price": "85,25", "weight": "2 kg"}])
    index.add([{"id": "b", "price": "1.200", "weight": "500 g"}])
    index.reindex()
    index.add([{"id": "c", "price": "90", "weight": "1"}, {"id": "d", "price": 1.5, "weight": 3}])
    assert (order(index, "price"), order(index, "weight")) == ("dacb", "bcad")


@pytest.mark.parametrize("bound", ["<3", ">=₹ 1,000", "<1 kg", ">=2020-01-01", "<May 1, 2020"])
def test_a_number_or_a_date_is_no_bound_for_text(shop, bound):
    with pytest.raises(InputError, match="'brand' is text, in which 10 comes before 3"):
        shop.search("atta", filters=f"brand{bound}")


def test_a_word_is_a_bound_for_text(shop):
    assert counts(shop.search("", filters="brand<B", facets="brand"), "brand")["Annapurna Mills"]
    assert {hit.source["brand"][0] for hit in shop.search("", filters="brand<B").hits} == {"A"}


def test_times_as_databases_and_feeds_write_them(any_client, index_name, caplog):
    cells = [
        "2020-12-25 10:30:00.123",
        "2020-12-25 10:30:00.123+05:30",
        "2020-12-25 10:30:00+00",
        "Fri, 25 Dec 2020 03:00:00 +0530",
        "2020-12-25T10:30:00-0100",
        "2020-12-25T10:30:00+02",
        "2020-12-25",
    ]
    index = indexed(any_client, index_name, on=cells)
    assert (order(index, "on"), passing(index, "on<2020-12-25")) == ("dgbfcae", "d")
    assert len(facet(index, "on")) == len(cells)
    assert caplog.text == ""


@pytest.mark.parametrize(
    ("own", "cells"),
    [
        ("dd/MM/yyyy", ["31/12/2019", "01/02/2020", "31/12/2020", "01/01/2021"]),
        ("yyyyMMdd", ["20191231", "20200201", "20201231", "20210101"]),
        ("epoch_second", [1577750400, 1580515200, 1609372800, 1609459200]),
        ("dd.MM.yy||epoch_millis", ["31.12.19", "01.02.20", 1609372800000, "01.01.21"]),
    ],
)
def test_a_date_field_with_its_own_format(any_client, index_name, own, cells):
    mappings = {"properties": {"d": {"type": "date", "format": own}}}
    index = indexed(any_client, index_name, mappings, d=cells)
    asked = {"d:2020": "bc", "d>2020": "d", "d<=2020-02": "ab", f"d:{cells[2]}": "c"}
    asked |= {f"d>={cells[1]}": "bcd", "d<now-1d": "abcd", "d:1 Feb 2020": "b"}
    assert {each: passing(index, each) for each in asked} == asked
    assert len(facet(index, "d")) == len(cells)


def test_a_short_integer_is_not_taken_for_milliseconds(shop):
    with pytest.raises(InputError, match="needs a date such as 2020-12-25"):
        shop.search("", filters="added>=20250101")
    assert shop.search("", filters="added>=1735689600000").total > 0


def test_a_misfit_is_not_the_number_that_the_cluster_makes_of_it(any_client, index_name, caplog):
    sizes = ["34D", "32", "12E3", "34", "36", "05", "XL", "40", "8"]
    days = ["44190", "2020-12-25", 1608892200, *["1969-12-31"] * 4, 1608892200000, ""]
    index = indexed(any_client, index_name, size=sizes, on=days)
    assert "'size' has numbers, but cells such as '34D' cannot be parsed" in caplog.text
    assert [passing(index, f"size{x}") for x in (">=34", ":34", ":34d")] == ["deh", "d", "a"]
    assert (order(index, "size")[:6], order(index, "size:desc")[:6]) == ("fibdeh", "hedbif")
    assert facet(index, "size") == dict.fromkeys([5, 8, 32, 34, 36, 40, "34D", "12E3", "XL"], 1)
    assert (passing(index, "on<2000"), order(index, "on")[:6]) == ("defg", "defgbh")
    assert facet(index, "on")["44190"] == 1
    # Its own filter does not narrow the facet.
    assert len(facet(index, "size", "size:34")) == len(sizes)
    index.update("a", {"size": "38"})
    assert passing(index, "size>=38") == "ah"


def test_a_misfit_past_the_sample_is_named_too(client, index_name, caplog):
    index = Index(client, index_name)
    index.add([*({"size": str(number % 30)} for number in range(1000)), {"size": "34D"}])
    assert "cells such as '34D'" in caplog.text and passing(index, "size>30") == ""


@pytest.mark.parametrize(
    ("kind", "values"),
    [("float", [123456.78, 4.3, 16777216, 1e-7]), ("half_float", [0.1, 1000.5, 3.14, 2048])],
)
def test_a_facet_shows_floats_as_they_were_written(any_client, index_name, kind, values):
    index = indexed(any_client, index_name, {"properties": {"x": {"type": kind}}}, x=values)
    assert facet(index, "x") == dict.fromkeys(values, 1)


def test_dates_of_two_resolutions_sort_together(any_client, index_name):
    cells = {"date": ["2021-01-01", "1977-08-15"], "date_nanos": ["2020-06-01T00:00:00.123456Z"]}
    for kind, days in cells.items():
        own = {"properties": {"on": {"type": kind}}}
        index = Index(any_client, f"{index_name}-{kind}").create(mappings=own)
        index.add({"id": day[3], "on": day} for day in days)
    index = Index(any_client, f"{index_name}-*")
    assert (order(index, "on"), order(index, "on:desc")) == ("701", "107")
    assert facet(index, "on").keys() == {"2021-01-01", "1977-08-15", "2020-06-01T00:00:00.123Z"}


def test_a_bound_is_refused_where_indices_differ_in_type_or_unit(client, index_name):
    indexed(client, f"{index_name}-a", n=[10], weight=["2 kg"])
    indexed(client, f"{index_name}-b", n=["ten"], weight=["900 g"])
    index = Index(client, f"{index_name}-*")
    assert passing(index, "n:ten") == "a"
    for bound, cause in {"n<3": "a number in .* and text in", "weight<3": "of kg .* of g"}.items():
        with pytest.raises(InputError, match=cause):
            passing(index, bound)


def test_thousands_of_values_in_one_filter(any_client, index_name):
    mappings = {"properties": {"small": {"type": "byte"}}}
    index = indexed(
        any_client, index_name, mappings, name=["कमल", "Kamal"], n=[7, 5000], small=[1, 2]
    )
    numbers = [f"n:{each}" for each in range(3000)]
    names = ["name:कमल", "name:KAMAL", *(f"name:n{each}" for each in range(3000))]
    found = index.search("kamal", filters=[*numbers, *names], facets=["n", "name"])
    assert (ids(found), counts(found, "n")) == (["a"], {7: 1, 5000: 1})
    assert passing(index, *(f"small:{each}" for each in range(2, 300))) == "b"
    assert passing(index, "small:300") == ""


def test_more_dates_than_a_cluster_takes_are_refused_with_the_way_out(shop):
    days = [f"added:{date(2025, 1, 1) + timedelta(each)}" for each in range(2000)]
    in_2025 = shop.search("atta", filters="added:2025")
    assert ids(shop.search("atta", filters=days[:365])) == ids(in_2025) != []
    with pytest.raises(InputError, match="give dates as bounds"):
        shop.search("atta", filters=days)


def test_nested_children(any_client, index_name):
    children = {"properties": {"colour": {"type": "keyword"}, "stock": {"type": "nested"}}}
    mappings = {"properties": {"variants": {"type": "nested", **children}}}
    variants = [
        [{"colour": "लाल", "price": 900}, {"colour": "blue", "price": 100, "stock": [{"n": 2}]}],
        [{"colour": "लाल", "price": 300}, {"colour": "लाल", "price": 400, "stock": [{"n": 1}]}],
        [],
    ]
    index = indexed(any_client, index_name, mappings, variants=variants, name=["साड़ी"] * 3)
    red, cheap = "variants.colour:लाल", "variants.price<500"
    assert [passing(index, *each) for each in ([red], [cheap], [red, cheap])] == ["ab", "ab", "b"]
    assert ids(index.search("sari", filters="variants.stock.n>1")) == ["a"]
    assert facet(index, "variants.colour") == {"लाल": 2, "blue": 1}
    assert facet(index, "variants.colour", red, cheap) == {"लाल": 1, "blue": 1}
    assert (order(index, "variants.price"), order(index, "variants.price", red)) == ("abc", "ba")
    assert order(index, "variants.stock.n") == "bac"


def test_aliases_and_multi_fields(any_client, index_name):
    text = {"type": "text", "fields": {"raw": {"type": "keyword"}}}
    aliases = {"cost": "price", "town": "city", "exact": "city.raw"}
    properties = {name: {"type": "alias", "path": path} for name, path in aliases.items()}
    properties |= {"city": text, "price": {"type": "integer", "index": False}}
    index = indexed(
        any_client, index_name, {"properties": properties}, city=["Pune", "PUNE"], price=[20, 3]
    )
    asked = {"cost<10": "b", "town:pune": "ab", "exact:PUNE": "b", "city.raw:Pune": "a"}
    assert {each: passing(index, each) for each in asked} == asked
    assert (order(index, "cost"), facet(index, "town")) == ("ba", {"Pune": 2})


def test_wildcard_flattened_and_derived_fields(client, index_name):
    script = {"source": "emit(doc['n'].value * 2)"}
    mappings = {
        "properties": {"path": {"type": "wildcard"}, "labels": {"type": "flat_object"}},
        "derived": {"twice": {"type": "double", "script": script}},
    }
    labels = [{"at": "10:30"}, {"at": "11:00"}]
    index = indexed(client, index_name, mappings, path=["/a*", "/ab"], labels=labels, n=[1, 2])
    asked = {"path:/a*": "a", "path:/ab": "b", "labels.at:10:30": "a", "twice>3": "b"}
    assert {each: passing(index, each) for each in asked} == asked


@pytest.mark.parametrize("kind", ["elasticsearch-9.1"])
def test_runtime_fields(servers, index_name, kind):
    mappings = {"runtime": {"rank": {"type": "long"}, "state": {"type": "keyword"}}}
    index = indexed(servers.client(kind), index_name, mappings, rank=[10, 9], state=["गोवा", "Goa"])
    assert (passing(index, "rank<10"), passing(index, "state:गोवा")) == ("b", "a")
    assert (order(index, "rank"), facet(index, "rank")) == ("ba", {9: 1, 10: 1})


def test_spellings_that_look_alike_are_one_value(any_client, index_name):
    tags = [
        *("Tamil Nadu", "TAMIL\u00a0 NADU ", "उत्\u200dतर", "उत्तर", "ज\u093cिला", "\u095bिला"),
        *(["C++ (a|b)", "c++ (A|B)"], "कमल", "कमला", "x" * 200, "X" * 200),
    ]
    index = indexed(any_client, index_name, tag=tags)
    found = facet(index, "tag")
    assert sorted(found.values()) == [1] * 5 + [2] * 3
    assert found.keys() >= {"Tamil Nadu", "उत्तर"}
    chosen = facet(index, "tag", "tag:tamil nadu")
    assert (chosen["tamil nadu"], len(chosen)) == (2, len(found))
    assert (passing(index, "tag.keyword:Tamil Nadu"), passing(index, "id:A")) == ("a", "")


def test_spellings_stay_apart_where_the_cluster_forbids_expensive_queries(client, index_name):
    index = indexed(client, index_name, tag=["Goa", "GOA"])
    setting = "search.allow_expensive_queries"
    ask(client, "PUT", "/_cluster/settings", {"persistent": {setting: False}})
    try:
        assert facet(index, "tag") == {"Goa": 1, "GOA": 1}
    finally:
        ask(client, "PUT", "/_cluster/settings", {"persistent": {setting: None}})


@given(st.lists(st.text("aAéÉṝß .*\u200d\u00a0जज़\u093cொೋ\u0301", max_size=5), min_size=2))
def test_a_filter_finds_exactly_the_spellings_that_a_facet_counts_together(texts):
    first, *others = texts
    _, *regexps = spellings.clauses_for("f", [first])
    patterns = [re.escape(first), *(each["regexp"]["f"]["value"] for each in regexps)]
    others += [first.upper(), *(unicodedata.normalize(each, first) for each in ("NFC", "NFD"))]
    for other in others:
        is_found = any(re.fullmatch(pattern, other) for pattern in patterns)
        assert is_found == (spellings.fold(other) == spellings.fold(first)), json.dumps(other)


@pytest.mark.server
def test_pages_of_equal_scores_neither_repeat_nor_skip_with_replicas(index_name):
    with node_cluster(2) as nodes:
        clients = [connect(node.url) for node in nodes]
        index = Index(clients[0], index_name).create(settings={"number_of_replicas": 1})
        ask(clients[0], "GET", f"/_cluster/health/{index_name}", wait_for_status="green")
        # Writes that race reach the two copies in different orders.
        with ThreadPoolExecutor(8) as pool:
            batches = [[{"id": 20 * n + i, "name": "कमल"} for i in range(20)] for n in range(16)]
            list(pool.map(index.add, batches))
        searchers = [Index(client, index_name) for client in clients]
        for text, options in (("kamal", {}), ("", {"sort": "name"})):
            pages = (
                searchers[n % 2].search(text, size=10, offset=10 * n, **options) for n in range(32)
            )
            assert sorted(int(each) for page in pages for each in ids(page)) == list(range(320))
