import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.errors import InputError
from anylipi.similarity import Lexicon

WORDS = """रखा धक्का पक्का जवाहरलाल रामनारायण सत्यनारायण बैरिस्टर प्रेरणा पानी रानी कहानी पान
कम काम कमल कमाल किताब भारत लक्ष्मी প্রেরণা பாரதம் کتاب Lakshmi Laxmi Lakshman 2024 Москва"""
LEXICON = Lexicon(WORDS)


def words(matches):
    return [match.word for match in matches]


@pytest.mark.parametrize(
    ("written", "standard"),
    [
        ("जमाहिरलाल", "जवाहरलाल"),
        ("रामलरैन", "रामनारायण"),
        ("बालिस्टर", "बैरिस्टर"),
        ("प्रेरना", "प्रेरणा"),
        ("lakshmee", "Lakshmi"),
    ],
)
def test_corrections(written, standard):
    assert words(LEXICON.corrections(written, top=1)) == [standard]


def test_a_listed_word_is_its_own_best_correction():
    assert LEXICON.corrections("laxmi")[0] == ("Laxmi", 1.0)
    assert words(LEXICON.corrections("москва")) == ["Москва"]


def test_a_word_like_none_has_no_answers():
    assert LEXICON.corrections("टेलीविज़न") == LEXICON.corrections("2025") == []


def test_variants_are_other_spellings_and_not_other_words():
    assert words(LEXICON.variants("Lakshmi")) == ["Laxmi"]


def test_rhymes():
    assert set(words(LEXICON.rhymes("पानी"))) == {"रानी", "कहानी"}
    assert set(words(LEXICON.rhymes("रक्खा"))) >= {"धक्का", "पक्का"}


def test_cognates_come_from_other_scripts():
    assert words(LEXICON.cognates("प्रेरणा")) == ["প্রেরণা"]
    assert words(LEXICON.cognates("किताब")) == ["کتاب"]
    assert words(LEXICON.cognates("ಲಕ್ಷ್ಮಿ")) == ["Lakshmi", "Laxmi", "लक्ष्मी", "Lakshman"]


def test_the_papers_five_forms_normalize_to_one():
    assert LEXICON.normalize("रखा, राखा; रक्खा रख्या राख्या।") == "रखा, रखा; रखा रखा रखा।"


def test_normalizing_leaves_listed_and_unknown_words_alone():
    text = "कम काम,\tकमल  कमाल: 2025 टेलीविज़न 🙂\n"
    assert LEXICON.normalize(text) == text


def test_of_spellings_that_sound_the_same_the_commonest_is_standard():
    lexicon = Lexicon({"हिन्दी": 2, "हिंदी": 9, "जरूर": 1, "ज़रूर": 3, "laxmi": 1, "lakshmi": 2})
    assert lexicon.normalize("हिन्दी जरूर Laxmi LAXMI") == "हिंदी ज़रूर Lakshmi LAKSHMI"


def test_the_right_word_is_found_among_thousands_with_its_skeleton():
    syllables = [c + v for c in "कखगघ" for v in ("", "ा", "ि", "ु", "े", "ो")]
    lexicon = Lexicon(a + b + c for a in syllables for b in syllables for c in syllables)
    assert words(lexicon.corrections("कीगोखा", top=1)) == ["किगोखा"]


@pytest.mark.parametrize("text", ["", "?", "दो शब्द"])
def test_a_look_up_takes_one_word(text):
    with pytest.raises(InputError, match="expected one word"):
        LEXICON.rhymes(text)


def test_an_empty_list_is_refused():
    with pytest.raises(InputError, match="no words"):
        Lexicon([" ", "-"])


@given(st.text("कखमरलािां् ,aklmx1ک", max_size=20))
def test_normalizing_twice_changes_nothing_more(text):
    once = LEXICON.normalize(text)
    assert LEXICON.normalize(once) == once
