"""A query's words are weighed together: by their roles, and by how they line up with a text's."""

import pytest

from anylipi.search.parsing.parse import Role, parse

PASSPORT = "पासपोर्ट के लिए आवेदन करें। पासपोर्ट सात दिन में मिल सकता है, अगर सब ठीक हो।"
RECIPE = "दाल बनाने में कितना समय लगता है? इसमें आधा घंटा लगता है।"
TEXTS = [
    PASSPORT,
    RECIPE,
    "गांधी जी से मिले",
    "वह दिल्ली से आया",
    "आजा रे परदेसी",
    "रे मन तू जा, आ भी",
    "आप के सपने",
    "सपने तो आप ही के",
    "राम राम जी",
    "राम और श्याम राम",
    "जय राम",
    "तुम ही हो",
    "dhil dhadakney do",
    "dil jo kahe, dhadakne laga",
    "राजा गृहस्थ था",
    "राजा का grey हस्त",
    "B Kavitha",
    "B Abinaya",
]


@pytest.fixture(scope="module")
def index(indexed):
    return indexed(TEXTS, settings={"number_of_shards": 2})


def ids(index, query):
    return [hit.id for hit in index.search(query).hits]


def marked(index, query, text):
    (hit,) = (hit for hit in index.search(query).hits if hit.id == text)
    return [match.word for match in hit.matches]


@pytest.mark.parametrize(
    ("query", "roles"),
    [
        ("passport kaise banta hai", "CFCF"),
        ("hotel ka", "CF"),
        ("apne hotel", "CC"),
        ("tum hi ho", "CCC"),
        ("R K Sharma", "LLC"),
        ("buy a vitamin a", "CFCL"),
        ("jobs in IT", "CFC"),
        ("JOBS IN PUNE", "CFC"),
        ("shoes for men", "CFC"),
        ("சென்னை மற்றும் மதுரை", "CFC"),
    ],
)
def test_roles(query, roles):
    by_initial = {role.name[0]: role for role in Role}
    assert [each.role for each in parse(query).words()] == [by_initial[each] for each in roles]


def test_content_words_outweigh_function_words(index):
    assert ids(index, "passport banwane me kitna time lagta hai")[0] == PASSPORT


def test_a_function_word_or_a_letter_makes_no_hit_beside_content(index):
    assert ids(index, "gandhi se") == ["गांधी जी से मिले"]
    assert ids(index, "ABINAYA, B.") == ["B Abinaya"]


def test_function_words_alone_or_in_a_row_do(index):
    assert ids(index, "tum hi ho")[0] == "तुम ही हो"
    assert marked(index, "tum hi ho aashiqui", "तुम ही हो") == ["तुम", "ही", "हो"]


def test_a_function_word_is_no_guess(index):
    assert "वह दिल्ली से आया" not in ids(index, "ji")


def test_a_function_word_is_marked_only_in_line_with_the_query(index):
    assert marked(index, "passport me time lagta hai", PASSPORT) == ["पासपोर्ट"]
    assert marked(index, "passport ke liye", PASSPORT) == ["पासपोर्ट", "के", "लिए"]


@pytest.mark.parametrize(
    ("query", "first", "second"),
    [
        ("aa ja re", "आजा रे परदेसी", "रे मन तू जा, आ भी"),
        ("aapke sapne", "आप के सपने", "सपने तो आप ही के"),
        ("आपके सपने", "आप के सपने", "सपने तो आप ही के"),
        ("ram ram", "राम राम जी", "राम और श्याम राम"),
        ("dil dhadakne", "dhil dhadakney do", "dil jo kahe, dhadakne laga"),
        ("raja gruhasta", "राजा गृहस्थ था", "राजा का grey हस्त"),
    ],
)
def test_words_in_a_row_come_first(index, query, first, second):
    assert ids(index, query)[:2] == [first, second]


def test_a_repeated_word_counts_once_for_each_time_that_a_text_has_it(index):
    assert ids(index, "ram ram")[1:3] == ["राम और श्याम राम", "जय राम"]


@pytest.mark.parametrize(
    ("phrase", "text", "words"),
    [
        ('"aa ja re"', "आजा रे परदेसी", ["आजा", "रे"]),
        ('"aapke sapne"', "आप के सपने", ["आप", "के", "सपने"]),
    ],
)
def test_a_phrase_may_be_joined_or_split(index, phrase, text, words):
    assert ids(index, phrase) == [text]
    assert marked(index, phrase, text) == words


def test_a_split_is_of_one_script(index):
    assert marked(index, "raja gruhasta", "राजा का grey हस्त") == ["राजा"]


def test_fragments_are_chosen_by_their_content_words(indexed):
    gap = " फूल" * 100
    index = indexed([])
    index.add([{"text": f"{gap} इस में कितना लगता है" * 4 + f"{gap} पासपोर्ट{gap}"}])
    (hit,) = index.search("passport is me kitna lagta hai").hits
    (fragment,) = hit.highlights["text"]
    assert "<mark>पासपोर्ट</mark>" in fragment
