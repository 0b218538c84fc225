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


class Examples:
    """The examples of a data folder. None has a spelling that is a query of its benchmark sets.

    `first` is shipped model 1, which mines the pairs and spells the common words.
    """

    def __init__(self, data: Path, first: Model) -> None:
        self._queries, self._phrases = sources.queries(data), sources.phrases(data)
        self.said = english.pronunciations(data)
        self.ranked = sources.frequent_words(data, self._phrases)
        paired = read_examples(sorted(data.glob("pairs/*.train.*")), None, None)[0]
        self._mined = self._allowed(mining.mine(self._phrases, self.said, first))
        self.attested = self._allowed(paired) + self._mined
        self._common = _common_words(self.ranked, self.attested, first)

    def made_up(self) -> list[Example]:
        """Return the synthetic examples that the spelling model learns from."""
        attested, mined, common = self.attested, self._mined, self._common
        everyday = {word for phrase in self._phrases if not phrase.is_name for word in phrase.latin}
        found = english.transcribed(self.said, attested, everyday)
        found += mined * (_MINED_REPEATS - 1)
        found += _of(mined, *_SCARCE) * (_SCARCE_REPEATS - _MINED_REPEATS)
        names = [each for each in _of(attested, "hin") if len(each.spelling) <= _LONGEST_NAME]
        found += borrowing.into_tamil(each for each in names if each.spelling not in everyday)
        found += common + as_in_chat(common) + with_habits(attested + found + common)
        return self._allowed(found)

    def casual(self) -> list[Example]:
        """Return common words and names, as people spell them in a search box."""
        common = self._common
        return self._allowed(common + as_in_chat(common) + with_habits(common + self._mined))

    def _allowed(self, examples: Iterable[Example]) -> list[Example]:
        return [each for each in examples if each.spelling and each.spelling not in self._queries]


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
