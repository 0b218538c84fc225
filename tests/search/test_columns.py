"""Sorting, facets, browsing and fields, on mixed scripts and several shards."""

from collections import Counter

import pytest

from anylipi import Index, InputError
from anylipi.search.columns import facets
from tests.shop import PRODUCTS, counts, ids


def test_a_sort_orders_all_of_the_hits_and_keeps_their_scores(any_shop):
    plain, cheapest = any_shop.search("atta"), any_shop.search("atta", sort=["price"])
    assert ids(cheapest) == ["p03", "p04", "p01", "p02"]
    assert sorted(cheapest.hits, key=lambda hit: hit.id) == sorted(plain.hits, key=lambda x: x.id)
    assert ids(any_shop.search("atta", sort="price:desc", offset=1, size=2)) == ["p01", "p04"]
    assert ids(any_shop.search("atta", sort=["brand:desc", "added"])) == [
        "p04",
        "p02",
        "p01",
        "p03",
    ]


def test_relevance_settles_ties(shop):
    hits = shop.search("masala chai", sort="in_stock", size=50).hits
    assert len({hit.score for hit in hits}) > 3
    assert hits == sorted(hits, key=lambda hit: (hit.source["in_stock"], -hit.score))


@pytest.mark.parametrize("order", ["price", "price:desc"])
def test_a_cell_that_is_no_number_comes_last(shop, order):
    assert shop.search("", sort=order, size=100).hits[-1].source["price"] == "on request"


def test_an_empty_query_lists_documents_only_if_it_asks_for_something(any_shop):
    assert any_shop.search("").total == any_shop.search("?!", sort="price").total == 0
    assert any_shop.search(" ", sort="price").total == len(PRODUCTS)
    assert any_shop.search("", filters={"term": {"brand.keyword": "Doon Valley"}}).total == 1
    pages = [any_shop.search("", facets="brand", size=9, offset=n) for n in range(0, 63, 9)]
    assert sorted(key for page in pages for key in ids(page)) == [row["id"] for row in PRODUCTS]


def test_counts_are_those_of_all_the_hits(any_shop):
    found = any_shop.search("masala", size=1, facets=["brand", "category"])
    every = any_shop.search("masala", size=100).hits
    for field, listed in found.facets.items():
        assert counts(found, field) == Counter(hit.source[field] for hit in every)
        assert listed == sorted(listed, key=lambda each: (-each["count"], each["value"]))


@pytest.mark.parametrize(
    "own",
    [
        ["brand:Sonar Bangla"],
        [{"term": {"brand.keyword": "Sonar Bangla"}}],
        [{"match_phrase": {"brand": "Sonar Bangla"}}],
        [{"bool": {"filter": [{"terms": {"brand.keyword": ["Sonar Bangla"]}}, {"match_all": {}}]}}],
    ],
)
def test_a_facet_is_not_narrowed_by_its_own_filter(shop, own):
    """The other brands write the word in other scripts, which the filtered query does not name."""
    filters = [*own, "price<500"]
    found = shop.search("atta", filters=filters, facets=["brand", "in_stock"])
    assert found.hits == shop.search("atta", filters=filters).hits != []
    assert counts(found, "brand") == {"Annapurna Mills": 2, "Sonar Bangla": 1}
    assert counts(found, "in_stock") == {"no": 1}


def test_a_filter_on_several_fields_always_holds(shop):
    either = [{"term": {"brand.keyword": "Doon Valley"}}, {"term": {"id.keyword": "p01"}}]
    found = shop.search("", filters={"bool": {"should": either}}, facets="brand")
    assert counts(found, "brand") == {"Annapurna Mills": 1, "Doon Valley": 1}


def test_values_keep_their_types_and_each_filters_to_its_count(any_client, index_name):
    index = Index(any_client, index_name).create(mappings={"properties": {"r": {"type": "float"}}})
    index.add(
        [
            {"size": "7", "on": "1947-08-15", "new": True, "tags": ["a", "b"], "r": 4.3},
            {"size": 7.5, "on": "2020-01-01T10:30:00Z", "new": False, "tags": ["a"], "r": 4.3},
            {"size": "XL", "on": "", "tags": ""},
            {"size": "७"},
        ]
    )
    expected = {
        "size": {7: 2, 7.5: 1, "XL": 1},
        "on": {"1947-08-15": 1, "2020-01-01T10:30:00Z": 1},
        "new": {True: 1, False: 1},
        "tags": {"a": 2, "b": 1},
        "r": {4.3: 2},
    }
    found = index.search("", facets=expected)
    assert {field: counts(found, field) for field in expected} == expected
    for field, values in expected.items():
        for value, count in values.items():
            assert index.search("", filters=f"{field}:{value}").total == count


@pytest.mark.parametrize("field", ["brand", "rating", "added"])
def test_counts_are_exact_where_shards_offer_too_few_values(any_shop, monkeypatch, field):
    whole = counts(any_shop.search("", facets=field), field)
    monkeypatch.setattr(facets, "MOST_FACET_VALUES", 3)
    monkeypatch.setattr(facets, "FACET_VALUES_OF_A_SHARD", 4)
    few = counts(any_shop.search("", facets=field), field)
    assert len(few) == 3 and few.items() <= whole.items()


def test_a_facet_that_is_cut_keeps_its_lowest_and_highest_number(any_shop, monkeypatch):
    whole = counts(any_shop.search("", facets="rating"), "rating")
    monkeypatch.setattr(facets, "MOST_FACET_VALUES", 3)
    few = counts(any_shop.search("", facets="rating"), "rating")
    assert set(few) == {min(whole), max(whole), next(iter(whole))}


def test_an_empty_query_that_is_sorted_by_relevance_lists_everything(shop):
    assert (shop.search("", sort="_score").total, shop.search("").total) == (62, 0)
    assert ids(shop.search("atta", sort="_score")) == ids(shop.search("atta"))


def test_a_query_is_held_to_its_fields(shop):
    assert ids(shop.search("biryani", fields=["name"])) == ["p20"]
    assert sorted(ids(shop.search("biryani", fields="description"))) == ["p05", "p20"]
    hits = shop.search("masala", fields=["brand"]).hits
    assert {field for hit in hits for field in hit.highlights} == {"brand"}
    assert [[key for key, _ in x] for x in shop.rank(["biryani"], fields=["name"])] == [["p20"]]


def test_the_name_of_an_object_stands_for_its_fields(client, index_name):
    index = Index(client, index_name).create(["by", "title", "later"])
    index.add([{"id": 1, "by": {"name": "कबीर"}}, {"id": 2, "title": "कबीर"}])
    assert [ids(index.search("kabir", fields=f)) for f in ("by", "later")] == [["1"], []]


@pytest.mark.parametrize(
    ("asked", "cause"),
    [
        ({"sort": "prise"}, "no field 'prise' to sort by; there are added, brand"),
        ({"sort": "price:down"}, "'down' is not a sort direction"),
        ({"sort": [{"price": "desc"}]}, "a field is given by its name"),
        ({"facets": "anylipi.value.price"}, "no field 'anylipi.value.price' to count"),
        ({"fields": "price"}, "'price' is not a searched field; those are brand"),
        ({"filters": "price>cheap"}, "needs a number"),
        ({"filters": "price>nan"}, "needs a number, not 'nan'"),
        ({"filters": "added>31/02/2025"}, "needs a date such as 2020-12-25"),
        ({"filters": "brand"}, "FIELD:VALUE"),
    ],
)
def test_what_cannot_be_done_is_told_why(shop, asked, cause):
    with pytest.raises(InputError, match=cause):
        shop.search("atta", **asked)


def test_running_text_is_neither_sorted_nor_counted(client, index_name):
    index = Index(client, index_name)
    index.add([{"text": "कमल " * 100}])
    for asked in ({"sort": "text"}, {"facets": "text"}):
        with pytest.raises(InputError, match="'text', which is running text"):
            index.search("kamal", **asked)


def test_several_indices_sort_together_unless_their_types_differ(client, index_name):
    Index(client, f"{index_name}-a").add([{"id": "a", "n": 2.5, "m": 1}])
    own = {"properties": {"n": {"type": "integer"}, "m": {"type": "keyword"}}}
    Index(client, f"{index_name}-b").create(mappings=own).add([{"id": "b", "n": 2, "m": "x"}])
    Index(client, f"{index_name}-c").add([{"id": "c", "text": "कमल"}])
    index = Index(client, f"{index_name}-*")
    found = index.search("", sort="n", facets="n")
    assert (ids(found), counts(found, "n")) == (["b", "a", "c"], {2: 1, 2.5: 1})
    with pytest.raises(InputError, match=r"it is a number in '.*-a' and text in '.*-b'"):
        index.search("", sort="m")


def test_the_command_shows_what_it_sorts_by_and_counts(run, shop, tmp_path):
    there = ("--index", shop.name)
    printed = run("search", *there, "--sort", "price:desc", "--facet", "in_stock", "--size", 1)
    assert printed.stdout.splitlines()[-2:] == [
        "   price: ₹ 1,50,000",
        "in_stock: yes (53), no (9)",
    ]
    (queries := tmp_path / "q.txt").write_text("birya\n", encoding="utf-8")
    batch = ("search", *there, "--queries", queries, "--run", tmp_path / "run")
    assert run(*batch, "--prefix", "--all-words", "--field", "name").exit_code == 0
    assert [line.split()[2] for line in (tmp_path / "run").read_text().splitlines()] == ["p20"]
    assert "ranked by relevance" in run(*batch, "--sort", "price").stderr
