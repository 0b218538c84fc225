import pytest

from anylipi.analyzer import tokenize
from anylipi.search import typing_habits


def test_stretched_letters_are_tried_once_and_twice():
    assert typing_habits.unstretched("pyaaaar") == ["pyaar", "pyar"]
    assert typing_habits.unstretched("pyaar") == typing_habits.unstretched("1000") == []


@pytest.mark.parametrize(
    ("text", "expected"), [("K", True), ("ISRO", True), ("bsnl", True), ("isro", False)]
)
def test_initials(text, expected):
    assert typing_habits.are_initials(tokenize(text)[0]) is expected


@pytest.mark.parametrize(
    ("typed", "expected"), [("bhrt", True), ("bhart", True), ("brt", False), ("bhirat", False)]
)
def test_dropped_vowels(typed, expected):
    assert typing_habits.drops_vowels(typed, "bharat") is expected


@pytest.mark.parametrize("typed", ["nagpir", "nagupr", "naggpur", "napur", "nagpuir"])
def test_a_slip_of_one_finger_is_a_typo(typed):
    assert typing_habits.is_typo(typed, "nagpur")


@pytest.mark.parametrize(("typed", "word"), [("nakpur", "nagpur"), ("pume", "pune")])
def test_a_distant_key_or_a_short_word_is_another_word(typed, word):
    assert not typing_habits.is_typo(typed, word)
