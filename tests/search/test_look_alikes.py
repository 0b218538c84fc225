"""A word that only sounds like another makes no ordinary hit, in any mode."""

import pytest

from tests.search.probes import SAMPLE

# Each kind has a query, a text that it finds, and one that it must not.
PROBES = {
    "another surname": ('"ramesh verma"', "रमेश वर्मा", "रमेश शर्मा"),
    "another given name": ('"rajan nair"', "രാജൻ നായർ", "സാജൻ നായർ"),
    "g and k, which Tamil merges": ("ghee", "Amul Pure Ghee", "Detergent bar. Key features"),
    "an English word for a Hindi one": ("aloo", "आलू भुजिया", "Drain cleaner: allow 30 minutes"),
    "two English words": ("fridge", "फ्रिज कवर", "Fried onions"),
    "p and f": ("pen", "जेल पेन", "Ceiling Fan"),
    "joined words": ("toor dal", "Toor Dal", "Turtle plastic bottle"),
    "an Indic word and an English one": ("दूध", "Doodh peda", "Deccan biryani masala"),
    "two words of one Indic script": ("आटा", "Chakki Atta", "वह रोज़ आता है"),
    "a misspelt brand": ("colget", "Colgate toothpaste", "Honey packed in Kolkata"),
    "British and American": ("colour", "Hair color", "Shirt collar"),
    "a longer word": ("chicken", "चिकन करी", "Chikankari kurta"),
}


@pytest.fixture(scope="module", params=[1, 3], ids=["one shard", "three shards"])
def index(indexed, request):
    texts = {text for _, *both in PROBES.values() for text in both} | {x["text"] for x in SAMPLE}
    return indexed(sorted(texts), settings={"number_of_shards": request.param})


@pytest.mark.parametrize("as_on_the_page", [False, True], ids=["default", "page"])
@pytest.mark.parametrize(("query", "right", "wrong"), PROBES.values(), ids=PROBES)
def test_finds_the_word_and_not_its_look_alike(index, query, right, wrong, as_on_the_page):
    results = index.search(query, size=100, prefix=as_on_the_page, all_words=as_on_the_page)
    found = [hit.id for hit in results.hits]
    assert (right in found, wrong in found, results.approximate) == (True, False, False)


def test_a_word_can_be_both_english_and_hindi(indexed):
    index = indexed(["Main road", "मैं", "Man"])
    assert {hit.id for hit in index.search("main").hits} == {"Main road", "मैं"}


@pytest.mark.parametrize("query", ["soap", "jeans", "cigarette", "laptop", "paneer", "दूध", "चीनी"])
def test_the_shop_has_no_ordinary_hit_for_what_it_does_not_sell(shop, query):
    results = shop.search(query, prefix=True, all_words=True)
    assert results.approximate or not results.total


@pytest.mark.parametrize("query", ["soap", "fridge", "cigarette", "pencil"])
def test_a_real_word_gets_no_far_fetched_guess(shop, query):
    assert not [m for hit in shop.search(query).hits for m in hit.matches if m.word.isascii()]


def test_a_synonym_does_not_bring_its_look_alikes(indexed):
    index = indexed(["Ceiling Fan", "Phone cover", "Fun park"])
    index.known_pairs.store(synonyms=["pankha => fan"])
    assert [hit.id for hit in index.search("पंखा").hits] == ["Ceiling Fan"]


def test_each_match_says_whether_it_is_a_guess(indexed):
    (hit,) = indexed(["भोपाल जंक्शन"]).search("bhopsl junction").hits
    assert [(m.word, m.approximate) for m in hit.matches] == [("भोपाल", True), ("जंक्शन", False)]


def test_suggestions_start_as_the_typed_letters_sound(indexed):
    index = indexed(["चावल", "Kaveri chutney Cover", "Atta", "outwards", "Deccan", "दाल"])
    assert [index.suggest(typed) for typed in ("chaw", "आट", "दा")] == [["चावल"], ["Atta"], ["दाल"]]


def test_did_you_mean_corrects_slips_and_spares_real_words(indexed):
    index = indexed(["Baby diaper", "Cream biscuit", "Dosa batter", "Tamatar chutney", "Pathar"])
    slips = {"daiper": "diaper", "biscut": "biscuit", "tamtaar": "Tamatar", "chutny": "chutney"}
    assert {slip: index.did_you_mean(slip) for slip in slips} == slips
    assert [index.did_you_mean(word) for word in ("butter", "dream", "chatni")] == [None] * 3


def test_the_command_says_when_it_guesses_and_when_it_has_nothing(run, indexed):
    there = ("--index", indexed(["भोपाल"]).name)
    guessed, none = run("search", "bhopsl", "--explain", *there), run("search", "soap", *there)
    assert "These results are approximate" in guessed.stderr
    assert "bhopsl → भोपाल (typo, a guess," in guessed.stdout
    assert (none.stdout, none.stderr, none.exit_code) == ("", "No results: 0 hits\n", 0)
