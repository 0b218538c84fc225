"""Highlights for the hits of a user's own search."""

import pytest

from anylipi import Index, InputError, Processor
from tests.ingest_pipeline.stored import ask


@pytest.mark.parametrize("source", [True, {"excludes": ["anylipi"]}])
def test_they_are_those_of_search(any_client, any_shop, source):
    how = {"prefix": True, "all_words": True, "fields": ["name"], "filters": "price>100"}
    body = {"query": any_shop.query("kashmiri ke", **how), "_source": source}
    answer = any_client.search(index=any_shop.name, body=body, search_type="dfs_query_then_fetch")
    expected = any_shop.search("kashmiri ke", **how).hits
    assert expected[0].matches
    for given in (answer, answer["hits"], answer["hits"]["hits"]):
        assert any_shop.highlight("kashmiri ke", given, **how) == expected


def test_a_match_by_keys_is_marked_without_the_derived_object(client, index_name):
    index = Index(client, index_name).create()
    ask(client, "PUT", f"/{index_name}/_doc/1", Processor()({"text": "मुंबई"}), refresh=True)
    body = {"query": index.query("mumbai"), "_source": ["text"], "sort": "_doc"}
    (hit,) = index.highlight("mumbai", client.search(index=index_name, body=body))
    assert (hit.source, hit.highlights) == ({"text": "मुंबई"}, {"text": ["<mark>मुंबई</mark>"]})


@pytest.mark.parametrize(
    ("given", "cause"),
    [([{"_id": "1"}], "hit 1 needs"), ({"took": 1}, "response"), (7, "response")],
)
def test_what_is_no_hit_is_refused(shop, given, cause):
    with pytest.raises(InputError, match=cause):
        shop.highlight("atta", given)
