import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.analyzer.sentences import split_text


@pytest.mark.parametrize(
    "sentence",
    [
        "डॉ. वर्मा ने 3. मंज़िल पर बैठक की। ",
        "बीच में कोई जगह नहीं है।",
        "धर्म की बात कही ॥ १२ ॥ ",
        "انہوں نے لاہور میں تقریر کی۔ ",
        "Dr. Rao met Mr. K. Das at 3.30 on Monday. ",
        "அவர் “எப்போது வருவீர்கள்?” ",
    ],
)
def test_passages_are_whole_sentences(sentence):
    passages = list(split_text(sentence * 200))
    assert len(passages) > 2
    for passage in passages:
        assert passage == (sentence * passage.count(sentence.strip())).strip()


def test_a_paragraphs_end_is_the_best_place():
    first, second = "एक वाक्य है। " * 30, "दूसरा वाक्य है। " * 60
    assert next(split_text(f"{first}\n{second}")) == first.strip()


def test_a_legacy_font_has_its_own_danda():
    assert {passage[-1] for passage in split_text("og ?kj x;k Fkk vkSj jke vk;kA " * 99, "A")} == {
        "A"
    }


@given(st.lists(st.tuples(st.text("क।a. \n?", max_size=9), st.integers(1, 600)), max_size=6))
def test_nothing_is_lost_and_no_passage_is_too_long(parts):
    text = "".join(part * times for part, times in parts)
    passages = list(split_text(text))
    assert "".join("".join(passages).split()) == "".join(text.split())
    assert all(0 < len(passage) <= 1600 for passage in passages)
