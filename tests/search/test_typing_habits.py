import pytest

from anylipi.analyzer import tokenize
from anylipi.search.parsing import typing_habits


def test_stretched_letters_are_tried_once_and_twice():
    assert typing_habits.unstretched("pyaaaar") == ["pyaar", "pyar"]
    assert typing_habits.unstretched("pyaar") == typing_habits.unstretched("1000") == []


@pytest.mark.parametrize(
    ("text", "expected"), [("K", True), ("ISRO", True), ("bsnl", True), ("isro", False)]
)
def test_initials(text, expected):
    assert typing_habits.are_initials(tokenize(text)[0]) is expected
