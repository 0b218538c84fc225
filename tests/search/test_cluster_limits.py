"""Clusters that forbid expensive queries, and indices with more fields than a query has clauses."""

import pytest
from opensearchpy.helpers import bulk

from anylipi import Index
from tests.formats.make import dump
from tests.ingest_pipeline.stored import CITIES, ask

WIDE = [f"field_{number}" for number in range(300)]


def test_suggestions_need_no_expensive_query(any_client, index_name):
    index = Index(any_client, index_name)
    index.add([*CITIES, {"id": "4", "name": "लक्ष्मी नारायण", "state": "Goa"}])
    setting = "search.allow_expensive_queries"
    ask(any_client, "PUT", "/_cluster/settings", {"persistent": {setting: False}})
    try:
        for name in (index_name, f"{index_name}*"):
            index = Index(any_client, name)
            assert index.did_you_mean("kodkata") == "কলকাতা"
            assert index.did_you_mean("maharasht") == "Maharashtra"
            assert index.suggest("laksh") == index.suggest("लक्") == ["लक्ष्मी"]
            assert index.suggest("Maha") == ["Maharashtra"]
            assert index.suggest("lakshmi n") == ["lakshmi नारायण"]
            assert index.suggest("laksh", filters=[{"term": {"id": "1"}}]) == []
            assert index.search('"lakshmi narayan" madurai').hits[0].id == "4"
            for text in ("laksh", "लक्", "goa naray"):
                (hit,) = Index(any_client, name).search(text, prefix=True, all_words=True).hits
                assert hit.id == "4" and "<mark>" in hit.highlights["name"][0]
    finally:
        ask(any_client, "PUT", "/_cluster/settings", {"persistent": {setting: None}})


@pytest.mark.parametrize("shards", [1, 3])
def test_three_hundred_fields(client, index_name, shards):
    index = Index(client, index_name).create(settings={"number_of_shards": shards})
    everywhere = {"id": "all", **dict.fromkeys(WIDE, "कमल पुणे")}
    index.add([everywhere, {"id": "last", WIDE[-1]: "लक्ष्मी नारायण", WIDE[99]: "மதுரை"}])
    for query, expected in [
        ("zorawar", []),
        ("zorawar lakshmi hiranandani narayan madurai", ["last"]),
        ('"lakshmi narayan" -zorawar', ["last"]),
        ("kamal", ["all"]),
        ("kamal zorawar pune", ["all"]),
        ('"kamal pune"', ["all"]),
    ]:
        assert [hit.id for hit in index.search(query).hits] == expected, query
    assert index.search("lakshmi narayan madurai", strict=True).total == 1
    assert index.search("kamal pune zorawar", strict=True).total == 0
    assert index.suggest("lakshmi nar") == ["lakshmi नारायण"]
    assert [index.search(q, prefix=True).total for q in ("nar", "pu", "zor")] == [1, 1, 0]
    assert index.did_you_mean("kamal pune narxyan") == "kamal pune नारायण"


def test_three_hundred_fields_with_no_vocabulary(client, index_name):
    index = Index(client, index_name)
    index.add([{"id": "all", **dict.fromkeys(WIDE, "कमल पुणे")}])
    ask(client, "DELETE", f"/{index_name}-vocabulary")
    assert [index.search(q).total for q in ("kamal", "kamal pune", "zorawar")] == [1, 1, 0]


def test_a_large_vocabulary_is_not_taken_for_an_empty_one(client, index_name, caplog):
    """With `terminate_after`, OpenSearch 3.8 finds nothing where all of a large segment matches."""
    index, words = Index(client, index_name), f"{index_name}-vocabulary"
    index.add(CITIES)
    stored = dump(client, words)
    del stored["documents"]["#description"]
    more = {str(number): {"word": str(number)} for number in range(5000)}
    ask(client, "DELETE", f"/{words}")
    ask(client, "PUT", f"/{words}", stored["body"])
    entries = ({"_id": key, **each} for key, each in (stored["documents"] | more).items())
    bulk(client, entries, index=words, chunk_size=10_000, refresh=True)
    assert (index.search("madurai").hits[0].matches[0].tier, caplog.text) == (3, "")


def test_a_small_index_on_several_shards_counts_its_words_exactly(client, index_name):
    one, five = (
        Index(client, f"{index_name}-{shards}").create(settings={"number_of_shards": shards})
        for shards in (1, 5)
    )
    for index in (one, five):
        index.add({"id": number, "name": city["name"]} for number, city in enumerate(CITIES * 5))
    for query in ("madurai", "mumbai kolkata", "zorawar"):
        assert five.query(query) == one.query(query)
