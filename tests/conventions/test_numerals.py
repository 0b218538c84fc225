from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer import tokenize
from anylipi.conventions import Column, entries_in, numerals
from anylipi.conventions.numerals import in_digits, in_parts
from anylipi.conventions.phones import dialled_as


def words(text):
    return [token.word for token in tokenize(text)]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("2 lakh 50 hazar", [250_000]),
        ("दो सौ पचास", [250]),
        ("डेढ़ लाख", [150_000]),
        ("1.25 crore", [12_500_000]),
        ("twenty five thousand", [25_000]),
        ("5 lakh 2 bhk", [500_000, 2]),
        ("१२वीं class XII", [12, 12]),
        ("one two three", [1, 2, 3]),
        ("mix xl 007 15.8.1947", [15, 8, 1947]),
    ],
)
def test_numbers_are_read(text, values):
    assert [each.value for each in numerals(words(text))] == values


def test_a_word_with_other_meanings_is_not_certain():
    found = numerals(words("do das vi बारह xii"))
    assert [each.column is Column.WRITTEN for each in found] == [False, False, False, True, True]


@given(st.integers(1, 999), st.sampled_from([1, 100, 1000, 10**4, 10**5, 10**7]))
def test_each_way_to_write_a_number_reads_as_it(count, size):
    value = Fraction(count * size)
    for firsts, seconds in in_parts(value):
        for row in ([first, second] for first in firsts[:2] for second in seconds[:2]):
            assert [each.value for each in numerals(row)] == [value]
    assert numerals(in_digits(value)[:1])[0].value == value


def test_a_phone_number_has_its_own_countrys_code():
    assert set(dialled_as("8801700056789")) >= {"1700056789", "01700056789"}
    assert "911700056789" not in set(dialled_as("8801700056789"))
    assert not list(dialled_as("560034"))


@pytest.mark.parametrize(
    "table",
    ["numbers", "ordinals", "places", "qualifiers", "relations", "requests", "signs", "units"],
)
def test_each_form_of_a_table_is_words_as_the_analyzer_cuts_them(table):
    forms = [form for entry in entries_in(table) for form in entry.of()]
    assert [form for form in forms if words(form) != form.split()] == []


@pytest.mark.parametrize("table", ["numbers", "places", "units"])
def test_no_form_has_two_meanings(table):
    forms = [form for entry in entries_in(table) for form in set(entry.of())]
    assert sorted({form for form in forms if forms.count(form) > 1}) == []
