import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer import repair, script_of
from anylipi.compounds import parts_in


@pytest.mark.parametrize(
    ("compound", "part"),
    [
        ("ग्रामपंचायत", "पंचायत"),
        ("ગુજરાતસમાચાર", "સમાચાર"),
        ("ইলিশমাছ", "ইলিশ"),
        ("ಮಸಾಲೆದೋಸೆ", "ದೋಸೆ"),
        ("గోంగూరపచ్చడి", "పచ్చడి"),
        ("மரக்கிளை", "கிளை"),
        ("പാലടപ്പായസം", "പായസം"),
        ("शिवार्चन", "अर्चन"),
        ("स्नातकोत्तर", "उत्तर"),
        ("हनुमानचालीसा", "हनुमान"),
    ],
)
def test_a_part_is_found_across_sandhi(compound, part):
    assert repair(part) in parts_in([repair(compound)])[repair(compound)]


def test_a_word_that_only_looks_like_two_is_whole():
    words = "आराम संग्राम सरकार आसमान दरबार नेपाल कैलिफोर्निया மதுரையிலிருந்து railway پاکستان"
    assert parts_in(words.split()) == {}


@given(st.lists(st.text("कमरसलपदािीुेो्ं" + "கமரலடாிு்", min_size=1, max_size=30), max_size=5))
def test_a_words_parts_depend_on_it_alone(words):
    together = parts_in(words)
    assert together == {word: parts for x in words for word, parts in parts_in([x]).items()}
    assert all(script_of(part) == script_of(x) for x in together for part in together[x])
