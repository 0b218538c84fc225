"""A last word that may be unfinished."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi import Index, Processor
from anylipi.search import parameters
from tests.ingest_pipeline.stored import ask
from tests.shop import PRODUCTS, ids


def typed(index, text, **more):
    return ids(index.search(text, prefix=True, **more))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("iph", {"p58"}),
        ("muzaff", {"p28"}),
        ("मुजफ", {"p28"}),
        ("মুজফ", {"p28"}),
        ("आईफ", {"p58", "p59"}),
        ("laxm", {"p53", "p54"}),
        ("kanchip", {"p40", "p41"}),
        ("காஞ்சிப", {"p40", "p41"}),
        ("pashm", {"p47"}),
        ("پشم", {"p47"}),
        ("press", {"p48", "p49"}),
        ("tsh", {"p46"}),
        ("i ph", {"p58"}),
        ("pressure co", {"p48", "p49"}),
        ("basmati ri", {"p05"}),
        ("atta 10", {"p02"}),
    ],
)
def test_a_half_typed_word_finds_its_documents(any_shop, text, first):
    for all_words in (False, True):
        assert first <= set(typed(any_shop, text, all_words=all_words)[: len(first) + 1])


def test_only_the_last_word_and_only_until_it_is_finished(shop):
    assert typed(shop, "chikan", all_words=True) == ["p43"]
    for text in ("chikank ", "chikank.", '"chikank"', "chikank kurta"):
        assert typed(shop, text, strict=True) == ids(shop.search(text, strict=True))
    assert "p43" in typed(shop, "kurta -chika")
    assert ids(shop.search("iph", all_words=True)) == []


def test_a_look_alike_is_only_a_guess(shop):
    assert "p60" not in typed(shop, "iph")
    assert typed(shop, "iph", filters="in_stock:no") == ["p60"]
    assert typed(shop, "iph", filters="in_stock:no", strict=True) == []


def test_the_whole_word_comes_before_its_completions(indexed):
    index = indexed(["रामायण", "Ramesh", "राम", "Ram", "आराम"])
    found = typed(index, "ram", all_words=True)
    assert set(found[:2]) == {"Ram", "राम"} and set(found[2:4]) == {"Ramesh", "रामायण"}


def test_a_completion_is_marked_and_explained(shop):
    hit = shop.search("muzaff", prefix=True).hits[0]
    assert hit.highlights == {"name": ["<mark>मुज़फ़्फ़रपुर</mark> शाही लीची जूस"]}
    assert [(each.query, each.kind) for each in hit.matches] == [("muzaff", "prefix")]


def test_every_completion_is_a_hit_however_many_there_are(any_client, index_name):
    letters = "bdgjlmnprstv"
    words = [f"ka{a}{v}{b}" for a in letters for v in "aiu" for b in letters]
    assert len(words) > 2 * parameters.MOST_FITTED
    index = Index(any_client, index_name).create(["text"], settings={"number_of_shards": 2})
    index.add([*({"text": w, "shop": "a"} for w in words), {"text": "काजू", "shop": "b"}])
    assert index.search("ka", prefix=True).total == len(words) + 1
    (hit,) = index.search("ka", prefix=True, filters="shop:b").hits
    assert hit.highlights == {"text": ["<mark>काजू</mark>"]}
    assert index.suggest("ka", filters="shop:b") == ["काजू"]


def test_documents_that_the_vocabulary_lacks(client, index_name):
    index = Index(client, index_name)
    index.add([{"id": "a", "text": "मुज़फ़्फ़रनगर"}])
    document = Processor()({"text": "मुज़फ़्फ़रपुर"})
    ask(client, "PUT", f"/{index_name}/_doc/b", document, refresh=True)
    assert sorted(typed(index, "muzaff")) == ["a", "b"]
    ask(client, "DELETE", f"/{index_name}-vocabulary")
    assert sorted(typed(Index(client, index_name), "muzaff")) == ["a", "b"]


def test_a_query_names_no_completion_that_its_filters_hide(shop):
    def named(**more):
        return json.dumps(shop.query("chika", prefix=True, **more))

    assert "chikankari" in named()
    assert "chikankari" not in named(filters="category:Snacks")


@settings(max_examples=25)
@given(st.text('katr "-*\\/ािक्ष\u200dلاہெ১ßİ5', max_size=10))
def test_whatever_is_typed_a_batch_ranks_as_a_search_does(shop, text):
    (_, ranking) = shop.rank(["ma", text], prefix=True, size=70)
    assert dict(ranking) == {x.id: x.score for x in shop.search(text, prefix=True, size=70).hits}


@pytest.mark.parametrize("options", [{}, {"all_words": True}, {"filters": "in_stock:no"}])
def test_a_prefix_finds_all_that_the_whole_word_does(shop, options):
    """Only guesses give way, to completions that are sure."""
    names = [each["name"] for each in PRODUCTS[::2]]
    for text in sorted({name[:end].strip() for name in names for end in (4, 7, 12)}):
        whole, begun = (shop.search(text, size=100, prefix=x, **options) for x in (False, True))
        if begun.approximate or not begun.total or not whole.approximate:
            assert set(ids(whole)) <= set(ids(begun)), text


def test_a_completion_behind_a_filter_takes_no_guess_away(client, index_name):
    index = Index(client, index_name).create(["text"])
    index.add([{"text": "bhopslar", "shop": "a"}, {"text": "भोपाल", "shop": "b"}])
    whole, begun = (index.search("bhopsl", prefix=x, filters="shop:b") for x in (False, True))
    assert (whole.total, whole.approximate) == (begun.total, begun.approximate) == (1, True)
