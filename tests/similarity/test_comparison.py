import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer import tokenize
from anylipi.errors import InputError
from anylipi.similarity import METHODS, compare, compare_all

every_method = pytest.mark.parametrize("method", METHODS)
texts = st.text("कमलािं्কলாகکتابaeksh1 -ж", min_size=1, max_size=12).filter(tokenize)


@every_method
@pytest.mark.parametrize(
    "pair", [("Santhosh", "santosh"), ("कार्तिक", "கார்த்திக்"), ("sunil", "सुनील"), ("12", "१२")]
)
def test_one_word_matches(method, pair):
    assert compare(*pair, method).match


@every_method
@pytest.mark.parametrize(
    "pair", [("ramesh", "rakesh"), ("कमल", "விமானம்"), ("delhi", "मुंबई"), ("12", "13")]
)
def test_different_words_do_not(method, pair):
    assert not compare(*pair, method).match


@every_method
def test_names_are_compared_word_by_word_or_joined(method):
    pairs = [("Sunil Kumar", "सुनील कुमार"), ("Ram Lal", "ramlal"), ("Sunil Kumar", "सुनील वर्मा")]
    assert [result.match for result in compare_all(pairs, method)] == [True, True, False]


def test_a_number_is_not_lost_in_joining():
    assert compare("sector 12", "sector", "features") == (0, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("", "कमल"), "the first word is empty"),
        (("कमल", "?!"), "the second word has no letters"),
        (("a", "b", "metaphone"), "unknown method 'metaphone'; use one of learned"),
    ],
)
def test_bad_input_is_explained(arguments, message):
    with pytest.raises(InputError, match=message):
        compare(*arguments)


@every_method
@given(a=texts, b=texts)
def test_any_text_gets_a_score_and_matches_itself(method, a, b):
    other, same = compare_all([(a, b), (a, a)], method)
    assert 0 <= other.score <= 1
    assert same.match
