import pytest

from anylipi import load_model
from anylipi.corrector import Correction, Corrector, within_one_edit


@pytest.mark.parametrize(
    ("typed", "expected"), [("bhrt", True), ("bhart", True), ("brt", False), ("bhirat", False)]
)
def test_dropped_vowels(typed, expected):
    assert Correction(typed, "bharat").drops_vowels is expected


@pytest.mark.parametrize("typed", ["nagpir", "nagupr", "naggpur", "napur", "nagpuir"])
def test_one_wrong_keystroke_is_a_typo(typed):
    assert Correction(typed, "nagpur").is_keyboard_typo


@pytest.mark.parametrize(("typed", "word"), [("nakpur", "nagpur"), ("pume", "pune")])
def test_a_distant_key_or_a_short_word_is_another_word(typed, word):
    assert not Correction(typed, word).is_keyboard_typo


def test_an_unfinished_word_counts_the_letters_to_come():
    assert [Correction(typed, "nagpur").untyped_letters for typed in ("nag", "nak")] == [3, 0]


def test_every_kind_of_edit_is_a_candidate():
    near = set(within_one_edit("ab", "c"))
    assert near - {"ab"} == {"a", "b", "ba", "cab", "acb", "abc", "cb", "ac"}


def test_an_indic_word_is_compared_by_its_spellings():
    corrector = Corrector(["भोपाल", "bhopal"], load_model(), None, spellings=4)
    first, *others = corrector.corrections("bhopsl", "भोपाल")
    assert first.is_keyboard_typo and first.log_ratio == 0 > others[0].log_ratio
    assert list(corrector.corrections("bhopsl", "bhopal")) == [("bhopsl", "bhopal", 0)]
