"""Turns pairs of words into training examples: an Indic word, a Latin spelling and a language."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer import LANGUAGES, find_language, tokenize
from anylipi.errors import InputError
from anylipi.files import Place, read_pairs
from anylipi.transliteration.model import Model, readable

# A longer "word" is text that lost its spaces, and would slow the alignment of the other pairs.
_LONGEST = 40
# The file names that give a language. Aksharantar uses `sid` for Sindhi. Two-letter codes are left
# out, since any file could have such a name by chance.
_FILE_CODES = {*LANGUAGES, "sid"}

# A file of pairs, or one pair of words.
FileOrPair = str | Path | tuple[str, str]


class Example(NamedTuple):
    """A repaired Indic word with one of its spellings in a to z."""

    word: str
    spelling: str
    language: str | None


def read_examples(
    given: Iterable[FileOrPair], language: str | None, base: Model | None
) -> tuple[list[Example], int]:
    """Return the examples, and the number of pairs skipped as numbers, other scripts or too long.

    A pair may be in either order. Without `language`, a file name such as `hin.train.tsv` gives it.
    A pair of two Indic words needs a `base` model: each word gets the other's likeliest spelling.
    """
    told = find_language(language).code if language else None
    examples, unusable = [], 0
    for stem, pairs in _sources(given):
        code = told or (find_language(stem).code if stem in _FILE_CODES else None)
        both_indic = []
        for place, first, second in _word_pairs(pairs):
            if not (0 < len(first) <= _LONGEST and 0 < len(second) <= _LONGEST):
                unusable += 1
            elif first.isascii() and second.isascii():
                raise InputError(f"{place}: both words are Latin; one must be in an Indic script")
            elif first.isascii() or second.isascii():
                word, spelling = sorted((first, second), key=str.isascii)
                examples.append(Example(word, spelling, code))
            elif base is None:
                raise InputError(f"{place}: training from scratch needs a Latin word in each pair")
            else:
                both_indic += [first, second]
        if base and both_indic:
            for side, spelt in enumerate(base.spellings(both_indic, 1, code)):
                examples += [Example(both_indic[side ^ 1], spelling, code) for spelling in spelt]
    if not examples:
        raise InputError("there are no pairs of words to train on")
    return examples, unusable


def _sources(given: Iterable[FileOrPair]) -> Iterator[tuple[str, Iterable[tuple[Place, str, str]]]]:
    """Yield the pairs of each file, after the start of its name, and then the loose pairs."""
    loose = []
    for number, each in enumerate(given, 1):
        match each:
            case str() | Path():
                yield Path(each).name.partition(".")[0], read_pairs(each)
            case [str(first), str(second)]:
                loose.append((Place("pair", number), first, second))
            case _:
                raise InputError(f"pair:{number}: expected two words or a file, not {each!r}")
    yield "", loose


def _word_pairs(pairs: Iterable[tuple[Place, str, str]]) -> Iterator[tuple[Place, str, str]]:
    """Yield pairs word by word if both sides have as many words, or else with each side joined."""
    for place, *sides in pairs:
        first, second = (
            [word for token in tokenize(str(side)) if (word := readable(token.word))]
            for side in sides
        )
        if len(first) != len(second):
            first, second = ["".join(first)], ["".join(second)]
        for pair in zip(first, second, strict=True):
            yield place, *pair
