import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer.tables import read_table
from anylipi.similarity import xrphonetic_edit, xrphonetic_similarity
from anylipi.similarity.aksharas import aksharas
from anylipi.similarity.tables import FOLDER
from anylipi.similarity.xrphonetic import Constants

PAPER = Constants()
latin_words = st.text("aeiouyhkcstrwng", min_size=1, max_size=12)


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("vaishali", [("v", "ai"), ("sh", "a"), ("l", "i")]),
        ("nayak", [("n", "aya"), ("k", "")]),
        ("tamatar", [("t", "a"), ("m", "a"), ("t", "a"), ("r", "")]),
        ("byaz", [("b", "ya"), ("z", "")]),
        ("akanksha", [("", "a"), ("k", "a"), ("n", ""), ("ksh", "a")]),
    ],
)
def test_the_papers_table_1(word, expected):
    assert list(aksharas(word)) == expected


def test_h_and_y_are_consonants_or_vowels_by_their_place():
    assert aksharas("shah") == (("sh", "ah"),)
    assert aksharas("mahi") == (("m", "a"), ("h", "i"))
    assert aksharas("yash") == (("y", "a"), ("sh", ""))


@pytest.mark.parametrize(
    ("native", "latin"), [("वैशाली", "vaishali"), ("नायक", "nayak"), ("ఆకాంక్ష", "akanksha")]
)
def test_an_indic_word_is_split_as_its_latin_spelling_is(native, latin):
    assert aksharas(native) == aksharas(latin)


def test_every_mapped_phoneme_can_come_out_of_the_segmentation():
    for row in read_table("xrphonetic_pairs", FOLDER):
        for phoneme in {row["first"], row["second"]} - {"", "h", "ha"}:
            word = phoneme if row["kind"] == "consonant" else f"k{phoneme}"
            assert getattr(aksharas(word)[0], row["kind"]) == phoneme


@pytest.mark.parametrize(
    ("a", "b", "score"),
    [
        ("qa", "ka", 0.65 * 0.95 + 0.35),
        ("va", "ba", 0.65 * 0.925 + 0.35),
        ("pa", "ba", 0.65 * 0.9 + 0.35),
        ("tha", "tta", 0.65 * 0.975 + 0.35),
        ("dha", "ta", 0.65 * 0.925 * 0.975 + 0.35),
        ("kee", "ki", 0.65 + 0.35 * 0.95),
        ("ka", "k", 0.65 + 0.35 * 0.9),
        ("kio", "kiu", 0.65 + 0.35 * (1 + 0.95) / 2),
        ("ka", "ma", 0.35),
    ],
)
def test_an_akshara_scores_as_the_paper_says(a, b, score):
    assert xrphonetic_similarity(a, b, PAPER) == pytest.approx(score)


def test_one_wrong_akshara_weighs_half_only_in_the_specialized_scorer():
    pair = "kamalakara", "kamalasara"
    assert xrphonetic_similarity(*pair, PAPER) == pytest.approx((1 + 0.35) / 2)
    assert xrphonetic_edit(*pair, PAPER) == pytest.approx((4 + 0.35) / 5)


def test_a_missing_akshara_scores_nothing():
    assert xrphonetic_edit("kamala", "kala", PAPER) == pytest.approx(2 / 3)


@given(latin_words)
def test_segmentation_loses_no_letter(word):
    assert "".join(consonant + vowel for consonant, vowel in aksharas(word)) == word


@given(latin_words, latin_words)
def test_scores_are_symmetric_and_bounded(a, b):
    for measure in (xrphonetic_similarity, xrphonetic_edit):
        assert 0 <= measure(a, b) == measure(b, a) <= measure(a, a) == 1
