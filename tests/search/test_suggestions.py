"""Completions and did-you-mean, on real servers."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi import Index, InputError

TEXTS = [
    "लक्ष्मी पूजा",
    "लक्ष्मी मंदिर",
    "लक्ष्मण रेखा",
    "লক্ষ্মী পূজা",
    "महात्मा गांधी",
    "गाजर का हलवा",
    "गाजर का रस",
    "சென்னை கடற்கரை",
    "لاہور کا قلعہ",
    "Bengaluru traffic",
    "स्कूल की छुट्टी",
    "वीणा वादन",
    "विनोद कुमार",
    "विनोद खन्ना",
    "हिमालय पर्वत",
    "विश्वविद्यालय 1947",
]


@pytest.fixture(scope="module")
def index(indexed):
    return indexed(TEXTS)


@pytest.mark.parametrize(
    ("typed", "word"),
    [
        ("laksh", "लक्ष्मी"),
        ("laksh", "লক্ষ্মী"),
        ("LAX", "लक्ष्मण"),
        ("chen", "சென்னை"),
        ("laho", "لاہور"),
        ("لاہ", "لاہور"),
        ("लक्ष्", "লক্ষ্মী"),
        ("হিমা", "हिमालय"),
        ("बेंग", "Bengaluru"),
        ("schoo", "स्कूल"),
        ("19", "1947"),
        # Until the next letter comes, `c` may be the start of `ch`.
        ("c", "छुट्टी"),
    ],
)
def test_completes_across_scripts(index, typed, word):
    assert word in index.suggest(typed)


def test_a_common_word_and_the_typed_script_come_first(index):
    assert index.suggest("laksh")[0] == "लक्ष्मी"
    assert index.suggest("লক্ষ")[0] == "লক্ষ্মী"


def test_a_long_vowel_outweighs_commonness(index):
    assert index.suggest("vin")[0] == "विनोद"
    assert index.suggest("veen")[0] == "वीणा"


def test_earlier_words_are_kept_as_typed_and_choose_the_next(index):
    assert index.suggest("ga")[0] == "गाजर"
    assert index.suggest('"Mahatma  ga') == ['"Mahatma  गांधी']


@pytest.mark.parametrize(
    "text", ["gajar laksh", "zorawar ga", "gajar gaj", "-gajar hal", "gajar -gaj", '"ka gajar" ra']
)
def test_nothing_is_offered_that_finds_nothing_as_a_whole(index, text):
    assert index.suggest(text) == []


@pytest.mark.parametrize(
    "text", ["masala ch", "ka ch", "the ch", "atta -m", "atta a", '"lal mirch" s', "r k", "red ch"]
)
@pytest.mark.parametrize("filters", [(), "in_stock:yes"])
def test_each_offer_has_a_hit_with_all_of_its_words(shop, text, filters):
    offers = shop.suggest(text, filters=filters)
    assert offers or text in ("r k", "atta -m")
    assert all(shop.search(offer, all_words=True, filters=filters).total for offer in offers)


def test_a_short_list_is_not_filled_with_far_fetched_words(shop):
    assert set(shop.suggest("laksh")) == {"Lakshmi", "लक्ष्मी", "லட்சுமி"}
    assert not [word for word in shop.suggest("z") if word[0] in "Ll"]


def test_a_bare_word_is_not_crowded_out_by_its_inflections(indexed):
    endings = ("ची", "ला", "चा", "चे", "ने", "त", "वर", "कडे", "च्या", "")
    assert "लक्ष्मी" in indexed([f"लक्ष्मी{ending}" for ending in endings]).suggest("laksh")


@pytest.mark.parametrize("text", ["", " ", "laksh ", "laksh.", "xqz", "*", "l*", "🙂"])
def test_nothing_to_complete(index, text):
    assert index.suggest(text) == []


def test_size(index):
    assert index.suggest("laksh", size=2) == index.suggest("laksh")[:2]
    with pytest.raises(InputError, match="1 to 25"):
        index.suggest("laksh", size=0)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("hiqalay", "हिमालय"),
        ("benqaluvu", "Bengaluru"),
        ("विश्वपिद्यालक", "विश्वविद्यालय"),
        ("vishwavid", "विश्वविद्यालय"),
        ('"parvat hiqalay" -xqzw', '"parvat हिमालय" -xqzw'),
        ("hiqalay" + " -xqzw" * 12, "हिमालय" + " -xqzw" * 12),
    ],
)
def test_did_you_mean(index, typed, meant):
    assert index.did_you_mean(typed) == meant


@pytest.mark.parametrize("text", ["लक्ष्मी", "lakshmi", "bengaluru traffic", "xqzvwk", "1948", ""])
def test_no_did_you_mean_with_a_good_hit_or_with_nothing_near(index, text):
    assert index.did_you_mean(text) is None


def test_only_words_of_live_documents_that_pass_the_filters(any_client, index_name):
    index = Index(any_client, index_name)
    index.add([{"id": 1, "text": "हिमालय", "kind": "x"}, {"id": 2, "text": "हिमाचल", "kind": "y"}])
    only_y = [{"term": {"kind.keyword": "y"}}]
    assert sorted(index.suggest("hima")) == ["हिमाचल", "हिमालय"]
    assert index.suggest("hima", filters=only_y) == ["हिमाचल"]
    assert index.did_you_mean("hiqalay") == "हिमालय"
    assert index.did_you_mean("hiqalay", filters=only_y) != "हिमालय"

    index.add([{"id": 1, "text": "नदी"}])
    assert index.suggest("hima") == ["हिमाचल"]
    assert index.did_you_mean("hiqalay") != "हिमालय"


def test_completes_on_several_shards_and_without_a_vocabulary(client, index_name):
    index = Index(client, index_name).create(settings={"number_of_shards": 3})
    index.add({"text": text} for text in TEXTS[:5])
    assert set(index.suggest("laksh")) == {"लक्ष्मी", "लक्ष्मण", "লক্ষ্মী"}
    client.indices.delete(index=f"{index_name}-vocabulary")
    assert set(index.suggest("laksh")) == {"लक्ष्मी", "लक्ष्मण", "লক্ষ্মী"}


@settings(max_examples=20)
@given(st.text('laksh "-*\\/ािक्षल\u200dلاہெ১ßİ\x00', max_size=12))
def test_whatever_is_typed_each_offer_ends_in_a_word_of_the_index(index, text):
    words = tuple(" ".join(TEXTS).split())
    assert all(offer.endswith(words) for offer in index.suggest(text))
    better = index.did_you_mean(text)
    assert better is None or any(word in better for word in words)
