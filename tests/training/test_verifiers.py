"""The verifiers' examples and their training, on a few words."""

from anylipi.analyzer import LATIN
from anylipi.transliteration.model_file import shipped_model
from anylipi.transliteration.training.examples import Example
from training.look_alikes import Labelled, LookAlikes, with_wrong_consonants
from training.real_words import english_variants
from training.verifiers import described, fitted

WORDS = {"काम": "kaam", "कम": "kam", "नाम": "naam", "दाल": "daal", "डाल": "daal", "लाल": "laal"}
WORDS |= {"शाम": "shaam", "राम": "raam", "दाम": "daam"}


def test_two_spellings_of_an_english_word_must_be_pronounced_alike():
    words = ["colour", "color", "devour", "devor", "litre"]
    said = {"devour": "D IH V AW ER", "devor": "D EH V ER"}
    assert list(english_variants(words, said)) == [("colour", "color")]


def test_two_common_words_of_one_script_are_never_a_positive():
    examples = [Example(word, spelling, "hin") for word, spelling in WORDS.items()]
    ranked = {"Devanagari": list(WORDS), LATIN: ["calm", "name"]}
    found = list(LookAlikes(examples, [], ranked, shipped_model(2), 9).one_indic())
    assert Labelled("दाल", "डाल", False) in found
    assert not [each for each in found if each.is_same and each.query in WORDS]


def test_a_verifier_learns_its_examples():
    right = [Labelled(spelling, word, True) for word, spelling in WORDS.items()]
    wrong = list(with_wrong_consonants(right * 5, 1))
    assert wrong and not any(each.is_same or each.query == WORDS[each.word] for each in wrong)
    examples = described(right * 3 + wrong, shipped_model(2))
    values = fitted(examples * 50).log_odds([each for each, _ in examples])
    agreed = [(value > 0) == is_same for value, (_, is_same) in zip(values, examples, strict=True)]
    assert sum(agreed) > 0.9 * len(agreed) and len({is_same for _, is_same in examples}) == 2
