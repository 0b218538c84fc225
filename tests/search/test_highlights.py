import pytest

from anylipi import Match

FILLER = "यह एक लंबा वाक्य है। " * 40
TEXTS = [
    "<बच्\u200dचा> & <b> स्कूल",
    "அவர் மதுரையில் பிறந்தார்.",
    "राम प्रसाद और राम",
    "😀 Kolkata's কলকাতা",
]


@pytest.fixture(scope="module")
def index(indexed):
    return indexed(TEXTS)


def marked(index, query):
    return index.search(query).hits[0].highlights["text"]


def test_the_original_text_is_marked_and_its_signs_are_escaped(index):
    assert marked(index, "bachcha") == ["&lt;<mark>बच्\u200dचा</mark>&gt; &amp; &lt;b&gt; स्कूल"]


def test_each_script_of_a_word_is_marked(index):
    assert marked(index, "kolkata") == ["😀 <mark>Kolkata</mark>&#x27;s <mark>কলকাতা</mark>"]


@pytest.mark.parametrize("query", ["ramprasad", '"ram prasad"'])
def test_words_that_match_together_are_not_marked_alone(index, query):
    assert marked(index, query) == ["<mark>राम</mark> <mark>प्रसाद</mark> और राम"]


def test_a_hit_says_why_it_matched(index):
    (inflected, typed) = index.search("Madurai அவர்").hits[0].matches
    assert typed == Match("அவர்", "அவர்", "text", 1, "typed", 1.0)
    assert inflected == Match("Madurai", "மதுரையில்", "text", 3, "inflection", inflected.weight)
    assert 0 < inflected.weight < 1


def test_a_long_text_gives_a_fragment_of_whole_words(indexed):
    index = indexed([])
    index.add([{"_id": "long", "text": f"{FILLER}वाराणसी {FILLER}"}])
    (fragment,) = marked(index, "varanasi")
    assert len(fragment) < 250
    assert fragment[0] == fragment[-1] == "…"
    assert set(fragment.strip("…").split()) == {*FILLER.split(), "<mark>वाराणसी</mark>"}
