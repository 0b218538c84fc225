"""`all_words`: hits that can be counted and sorted."""

import json

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app

PRODUCTS = {
    "atta": "Aashirvaad Atta 5kg",
    "big atta": "Aashirvaad Atta 10kg",
    "hindi atta": "पतंजलि आटा 5 kg",
    "salt": "Aashirvaad Salt 5kg",
    "fan": "Usha Ceiling Fan",
    "washer": "LG Washing Machine",
    "sewing": "Usha Sewing Machine",
    "a": "Vitamin A drops",
    "c": "Vitamin C drops",
    "one ram": "जय राम",
    "two rams": "राम और श्याम राम",
    "ram in two fields": {"name": "Ram Stores", "brand": "ராம்"},
    "kamal": "कमल",
    "kamal komal": "कोमल कमल",
    "joined": "ಶಿವಕುಮಾರ್",
}


@pytest.fixture(scope="module")
def shop(indexed):
    index = indexed([], settings={"number_of_shards": 3})
    rows = {id: row if isinstance(row, dict) else {"name": row} for id, row in PRODUCTS.items()}
    index.add({"_id": id, **row} for id, row in rows.items())
    return index


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("atta 5kg", {"atta", "hindi atta"}),
        ("ashirwad aata", {"atta", "big atta"}),
        ("fans", {"fan"}),
        ("वाशिंग मशीन", {"washer"}),
        ("usha machibe", {"sewing"}),
        ("the machine for washing", {"washer"}),
        ("usha ka fan", {"fan"}),
        ("vitamin a", {"a"}),
        ("vitamin c drops", {"c"}),
        ("shiv kumar", {"joined"}),
        ('"aashirvaad atta" 10kg', {"big atta"}),
        ("aashirvaad 5kg -salt", {"atta"}),
        ("atta zorawar", set()),
        # One word of a document answers one word of the query.
        ("ram ram", {"two rams", "ram in two fields"}),
        ("ram राम", {"two rams", "ram in two fields"}),
        ("ram ram ram", set()),
        ("kamal komal", {"kamal komal"}),
    ],
)
def test_every_content_word_must_match(shop, query, expected):
    results = shop.search(query, all_words=True)
    assert ({hit.id for hit in results.hits}, results.total) == (expected, len(expected))


def test_strict_too_needs_a_word_for_each(shop):
    assert "one ram" not in {hit.id for hit in shop.search("ram ram", strict=True).hits}


def test_repeats_hold_on_every_server(any_client, index_name):
    index = Index(any_client, index_name)
    index.add({"_id": text, "text": text} for text in ("राम", "राम जय राम", "राम प्रसाद राम"))
    assert index.search("ram ram", all_words=True).total == 2
    assert [hit.id for hit in index.search('"ramprasad ram"').hits] == ["राम प्रसाद राम"]


def test_every_front_takes_it(shop, client, run, tmp_path):
    expected = ["atta", "hindi atta"]

    def ids(hits, key="id"):
        return sorted(hit[key] for hit in hits)

    there = ("--index", shop.name, "--all-words")
    assert ids(json.loads(run("search", "atta 5kg", *there, "--json").stdout)["hits"]) == expected
    (tmp_path / "queries.tsv").write_text("q1\tatta 5kg\n", encoding="utf-8")
    run("search", "--queries", tmp_path / "queries.tsv", "--run", tmp_path / "run", *there)
    lines = (tmp_path / "run").read_text(encoding="utf-8").splitlines()
    assert ids((line.split() for line in lines), 2) == ["atta", "hindi%20atta"]
    found = client.search(index=shop.name, body={"query": shop.query("atta 5kg", all_words=True)})
    assert ids(found["hits"]["hits"], "_id") == expected
    with TestClient(create_app(client, shop.name)) as site:
        answer = site.get("/search", params={"q": "atta 5kg", "all_words": "true"})
    assert ids(answer.json()["hits"]) == expected


def test_rank_refuses_one_text_for_many(shop):
    with pytest.raises(InputError, match="a list of queries"):
        shop.rank("atta")
