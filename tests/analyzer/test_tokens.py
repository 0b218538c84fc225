import unicodedata
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi.analyzer import alternates, iso, keys_of, repair, tokenize
from anylipi.analyzer.alternates import is_plain_word
from anylipi.analyzer.tokens import MAX_WORD_LENGTH, tokenize_expecting

INDIC = st.one_of(
    st.characters(min_codepoint=0x900, max_codepoint=0xD7F),
    st.characters(min_codepoint=0x600, max_codepoint=0x6FF),
    st.characters(min_codepoint=0xABC0, max_codepoint=0xABFF),
    st.sampled_from("\u200c\u200d\u00ad\u200b aeké'"),
)
ONE_BLOCK = st.sampled_from(range(0x900, 0xD80, 0x80)).flatmap(
    lambda block: st.text(st.characters(min_codepoint=block, max_codepoint=block + 0x4D))
)
TEXT = st.one_of(
    st.text(), st.text(INDIC), ONE_BLOCK, st.text(st.characters(exclude_categories=()))
)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("वह घर गया।", ["वह", "घर", "गया"]),
        ("ಮೈಸೂರು, ಕರ್ನಾಟಕ", ["ಮೈಸೂರು", "ಕರ್ನಾಟಕ"]),
        ("بھارت، پاکستان۔", ["بھارت", "پاکستان"]),
        ("बच्\u200dचा കണ്ണൂര്\u200d", ["बच्\u200dचा", "കണ്ണൂര്\u200d"]),
        ("IPLல் ४७वां", ["IPL", "ல்", "४७", "वां"]),
        ("Nehru's ক'ত", ["Nehru", "s", "ক'ত"]),
        ("Москва 東京 กรุงเทพ\u200bไทย", ["Москва", "東", "京", "กรุงเทพ", "ไทย"]),
        ("... !", []),
    ],
)
def test_words(text, expected):
    assert [token.text for token in tokenize(text)] == expected


def test_scripts():
    scripts = [token.script for token in tokenize("Pune पुणे ପୁରୀ لاہور ꯏꯝꯐꯥꯜ ᱥᱟᱱᱛᱟᱲᱤ ४७ Αθήνα")]
    assert scripts == [
        "Latin", "Devanagari", "Oriya", "Arabic", "Meetei_Mayek", "Ol_Chiki", "Common", "Greek",
    ]  # fmt: skip


def test_a_very_long_word_is_one_truncated_token():
    (token,) = tokenize("कम" * 100_000)
    assert (token.end, len(token.word)) == (200_000, MAX_WORD_LENGTH)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(TEXT)
def test_offsets_are_valid_and_keys_are_single_terms(text):
    tokens = tokenize(text)
    assert all(text[token.start : token.end] == token.text for token in tokens)
    assert all(first.end <= second.start for first, second in pairwise(tokens))
    for token in tokens:
        assert token.end == len(text) or unicodedata.category(text[token.end])[0] != "M"
    words = [token.word for token in tokens]
    for keys in [*keys_of(words, "modified_iso", "indic_soundex", "coarse", "fine"), words]:
        assert " ".join(keys).split() == keys
    assert all(iso(word) for word in words)


@settings(derandomize=True, max_examples=500, deadline=None)
@given(TEXT)
def test_repair_is_idempotent(text):
    assert repair(repair(text)) == repair(text)


@settings(derandomize=True, max_examples=200, deadline=None)
@given(TEXT)
def test_keys_of_many_words_equal_the_keys_of_each(text):
    words = [token.word for token in tokenize(text)]
    names = ("modified_iso", "indic_soundex", "coarse", "fine")
    together = keys_of(words, *names)
    for place, word in enumerate(words):
        assert [keys[place] for keys in together] == [keys[0] for keys in keys_of([word], *names)]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(TEXT | st.sampled_from(["गांधी", "nagar", "है।", "1,00,000", "#JaiHind"])))
def test_tokenize_expecting_equals_tokenize(parts):
    tokens = tokenize(text := " ".join(parts))
    assert tokenize_expecting(text, [token.word for token in tokens]) == tokens
    assert tokenize_expecting(text, []) == tokens


@settings(max_examples=500)
@given(ONE_BLOCK.map(lambda text: text[:4]) | TEXT | st.sampled_from(["गांधी", "nagar", "ੴ"]))
def test_a_plain_word_is_one_token_with_no_other_reading(text):
    if is_plain_word(text):
        tokens = tokenize(text)
        assert [token.word for token in tokens] == [text] and alternates(text, tokens) == []
    assert is_plain_word("गांधी") and not is_plain_word("Gandhi")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Rs.2.50, २.४७ 15.8.1947 1,250.75", "rs 2.50 2.47 15 8 1947 1 250 75"),
        ("C++17, F# AB+ (O−) B+ve", "c++ 17 f# ab+ o- b+ ve"),
        ("a+b Disney+ B-12 C- A--", "a b disney b 12 c a"),
    ],
)
def test_decimals_and_signs_are_part_of_a_word(text, words):
    assert [token.word for token in tokenize(text)] == words.split()
