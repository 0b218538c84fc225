"""`group`: the best hit for each value of a field, on three shards and on every server."""

import json
import uuid

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app

PASSAGES = [
    {"id": "a1", "book": "a", "year": 1, "part": "early", "text": "गंगा नदी"},
    {"id": "a2", "book": "a", "year": 1, "part": "late", "text": "गंगा के किनारे एक पुराना शहर है"},
    {"id": "b1", "book": "b", "year": 2, "part": "late", "text": "গঙ্গা", "tags": ["x", "y"]},
    {"id": "b2", "book": "b", "year": 2, "part": "late", "text": "Ganga flows past the old town"},
    {"id": "c1", "book": "c", "year": 2, "part": "early", "text": "यमुना"},
    {"id": "loose1", "part": "early", "text": "ಗಂಗಾ ಆರತಿ"},
    {"id": "loose2", "part": "early", "text": "ગંગા ઘાટ"},
]


@pytest.fixture(scope="module")
def index(any_client):
    made = Index(any_client, f"test-{uuid.uuid4().hex[:12]}")
    made.create(["text"], settings={"number_of_shards": 3}).add(PASSAGES)
    yield made
    made.drop()


def best_of_each(index, field, **options):
    best = {}
    for hit in index.search("ganga", **options).hits:
        best.setdefault(hit.source.get(field, hit.id), hit.id)
    return list(best.values())


@pytest.mark.parametrize("field", ["book", "year"])
@pytest.mark.parametrize("options", [{}, {"filters": "part:late"}, {"sort": ["part:desc", "id"]}])
def test_each_group_has_its_best_hit_and_one_without_a_value_is_its_own(index, field, options):
    results = index.search("ganga", group=field, **options)
    assert [hit.id for hit in results.hits] == best_of_each(index, field, **options)
    assert results.total == len(results.hits) == (2 if "filters" in options else 4)
    assert all(hit.highlights for hit in results.hits)


def test_pages_and_batches_agree(index):
    pages = (index.search("ganga", group="book", size=1, offset=n).hits for n in range(5))
    (ranking,) = index.rank(["ganga"], group="book")
    paged = [hit.id for page in pages for hit in page]
    assert paged == list(dict(ranking)) == best_of_each(index, "book")


def test_a_facet_counts_what_choosing_it_gives(index):
    facet = index.search("ganga", group="book", facets="part").facets["part"]
    counts = {each["value"]: each["count"] for each in facet}
    chosen = {x: index.search("ganga", group="book", filters=f"part:{x}").total for x in counts}
    assert counts == chosen == {"early": 3, "late": 2}


@pytest.mark.parametrize(("field", "cause"), [("tags", "several values"), ("bok", "book")])
def test_a_field_that_cannot_group_is_named(index, field, cause):
    with pytest.raises(InputError, match=f"(?s)'{field}'.*{cause}"):
        index.search("ganga", group=field)


def test_the_command_and_the_service(run, client, indexed):
    index = indexed([])
    index.add(PASSAGES)
    expected = best_of_each(index, "book")
    printed = run("search", "ganga", "--index", index.name, "--group", "book", "--json").stdout
    api = TestClient(create_app(client, index.name), base_url="http://127.0.0.1")
    for answer in (json.loads(printed), api.get("/search?q=ganga&group=book").json()):
        assert [hit["id"] for hit in answer["hits"]] == expected
