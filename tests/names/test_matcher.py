"""The name matcher, as `compare` uses it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.similarity import compare, compare_all

WORDS = "Ramesh रमेश R. आर Kumar Kr Smt जी Sharma शर्मा மு. عبدالستار 12 D'Souza москва".split()  # noqa: SIM905
names = st.lists(st.sampled_from(WORDS), min_size=2, max_size=5).map(" ".join)


@pytest.mark.parametrize(
    "pair",
    [
        ("Ramesh Sharma", "रमेश कुमार शर्मा"),
        ("Sharma Ramesh", "रमेश शर्मा"),
        ("R K Sharma", "रमेश कुमार शर्मा"),
        ("RK Sharma", "Ramesh Kumar Sharma"),
        ("आरके शर्मा", "R. K. Sharma"),
        ("AK JHA", "अनिल कुमार झा"),
        ("M Karunanidhi", "மு. கருணாநிதி"),
        ("ABINAYA, B.", "அபிநயா"),
        ("Kumar Singh", "कुमार सिंह"),
        ("Smt Kokilaben Shah", "कोकिला शाह"),
        ("Vasant Rao Naik", "वसंतराव नाईक"),
        ("Md. Irfan", "मोहम्मद इरफ़ान"),
        ("Maria D'Souza", "मारिया डिसूजा"),
        ("abdus sattar", "عبدالستار"),
        ("Laxmi Narayan", "लक्ष्मीनारायण"),
        ("Geetha Nair", "Gita Nayar"),
        ("Gopal Singh", "गोपाल सिंह (किसान)"),
        ("Mohan Lal Gupta", "मोहन लाल गुप्ता उर्फ पप्पू"),
        ("Bikas Mandal", "विकास मंडल"),
        ("sector 12", "सेक्टर १२"),
    ],
)
def test_one_name_matches(pair):
    assert compare(*pair).match


@pytest.mark.parametrize(
    "pair",
    [
        ("Ramesh Sharma", "राजेश शर्मा"),
        ("Ramesh Sharma", "Rakesh Sharma"),
        ("Ramesh Sharma", "रमेश वर्मा"),
        ("Ramesh Sharma", "Sharma"),
        ("Ramesh Sharma", "Ramesh"),
        ("Manish Gupta", "मनीषा गुप्ता"),
        ("Manish Gupta", "Manisha Gupta"),
        ("S K Sharma", "रमेश कुमार शर्मा"),
        ("Ramesh Gopal Sharma", "रमेश मोहन शर्मा"),
        ("Anjali Devendra Kotwal", "प्रियंका देवेन्द्र कोतवाल"),
        ("Smt Kamla", "Smt Sarita"),
        ("Manoj Joshi", "मनोज झा"),
        ("Manoj DAS", "मनोज दुबे"),
        ("sector 12", "sector 13"),
        ("sector 12", "sector"),
    ],
)
def test_other_names_do_not(pair):
    assert not compare(*pair).match


@pytest.mark.parametrize(
    "pairs",
    [
        [("R Kataria", "रमेश कटारिया"), ("R Kumar", "रमेश कुमार")],
        [("Ramesh Gopal Sharma", name) for name in ("रमेश गोपाल शर्मा", "रमेश शर्मा", "रमेश मोहन शर्मा")],
        [("Smt Kamla Devi", "श्रीमती कमला देवी"), ("Smt Kamla Devi", "कमला देवी")],
        [("R K Sharma", "रमेश कुमार शर्मा"), ("K R Sharma", "रमेश कुमार शर्मा")],
    ],
    ids=["a rare word", "missing and contradicting", "a title", "the order of initials"],
)
def test_more_evidence_scores_more(pairs):
    scores = [each.score for each in compare_all(pairs)]
    assert scores == sorted(set(scores), reverse=True)


@given(a=names, b=names)
def test_a_score_is_a_probability_and_the_same_both_ways(a, b):
    there, back = compare_all([(a, b), (b, a)])
    assert 0 <= there.score == back.score <= 1


def test_long_texts_that_differ_late_do_not_match():
    start = "ram lal sita devi mohan " * 5
    assert not compare(start + "ramesh", start + "सुनीता").match
