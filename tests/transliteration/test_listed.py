from anylipi.analyzer import LANGUAGES
from anylipi.transliteration.listed import PRINTED, are_listed


def test_a_list_holds_common_words_and_not_their_misspellings():
    assert are_listed(["school", "skoolll", ""], PRINTED).tolist() == [True, False, False]
    assert are_listed(["किताब", "कीताब्ब"], "hin").tolist() == [True, False]


def test_every_language_has_a_list_even_if_it_is_empty():
    assert not any(are_listed(["school"], code)[0] for code in LANGUAGES)
