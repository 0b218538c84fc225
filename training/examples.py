"""Gathers the shipped model's training data: attested pairs, and synthetic ones made from them."""

from collections.abc import Iterable
from pathlib import Path

from anylipi.transliteration import Model
from anylipi.transliteration.training.examples import Example, read_examples
from anylipi.transliteration.training.habits import as_in_chat, with_habits
from training import borrowing, english, frequent, mining, sources

# Mined pairs are repeated: they are few, and are the names, places and loanwords people search for.
_MINED_REPEATS = 2
# Nepali and Sinhala have no other attested pairs.
_SCARCE, _SCARCE_REPEATS = ("nep", "sin"), 4
# In letters. Words up to this length are mostly names, so they are worth writing in Tamil.
_LONGEST_NAME = 9


def gather(data: Path, first: Model) -> tuple[list[Example], list[Example]]:
    """Return the attested examples and the synthetic ones.

    `first` is shipped model 1, which mines the pairs and spells the common words. Any example whose
    spelling is a query of the folder's benchmark sets is left out.
    """
    queries = sources.queries(data)

    def allowed(examples: Iterable[Example]) -> list[Example]:
        return [each for each in examples if each.spelling and each.spelling not in queries]

    phrases, said = sources.phrases(data), english.pronunciations(data)
    paired = allowed(read_examples(sorted(data.glob("pairs/*.train.*")), None, None)[0])
    mined = allowed(mining.mine(phrases, said, first))
    attested = paired + mined
    everyday = {word for phrase in phrases if not phrase.is_name for word in phrase.latin}
    made_up = english.transcribed(said, attested, everyday)
    made_up += mined * (_MINED_REPEATS - 1)
    made_up += _of(mined, *_SCARCE) * (_SCARCE_REPEATS - _MINED_REPEATS)
    names = [each for each in _of(attested, "hin") if len(each.spelling) <= _LONGEST_NAME]
    made_up += borrowing.into_tamil(each for each in names if each.spelling not in everyday)
    common = _common_words(sources.frequent_words(data, phrases), attested, first)
    made_up += common + as_in_chat(common) + with_habits(attested + made_up + common)
    return attested, allowed(made_up)


def _common_words(
    ranked: dict[str, list[str]], attested: list[Example], first: Model
) -> list[Example]:
    examples = frequent.spelt_by_rule(ranked["sin"] + frequent.commonest(ranked["sin"]))
    lenders = _of(attested, "hin", "pan")
    lenders += frequent.spelt(ranked["hin"], "hin", _of(attested, "hin"), first)
    for code, words in ranked.items():
        known = _of(attested, code)
        if code in ("urd", "snd"):
            lent = borrowing.into_abjad(lenders, words + [x.word for x in known], code, first)
            examples += lent
            known += lent
        if code != "sin":
            examples += frequent.spelt(frequent.commonest(words), code, known, first)
    return examples


def _of(examples: list[Example], *languages: str) -> list[Example]:
    return [each for each in examples if each.language in languages]
