"""Recognizes typing habits that the spelling model does not: stretched letters and initials."""

import re

from anylipi.corrector import ADJACENT_KEYS, VOWELS
from anylipi.names.initials import names_of
from anylipi.search.parameters import MOST_INITIALS, SHORT_INITIALS
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.parsing.parse import QueryWord
from anylipi.transliteration.model import COMMON_SCRIPT

_STRETCHED = re.compile(r"(\D)\1{2,}")
_SHORT_NOUN = re.compile("([a-z][aeiou][b-df-hj-np-rtv-z])(s?)")


def unstretched(word: str) -> list[str]:
    """Return `pyaar` and `pyar` for `pyaaaar`, and nothing for a word that is not stretched."""
    if not _STRETCHED.search(word) or (word.isascii() and VOWELS.isdisjoint(word)):
        return []
    return [_STRETCHED.sub(r"\1\1", word), _STRETCHED.sub(r"\1", word)]


def other_number(word: str) -> list[str]:
    """Return `fan` for `fans` and `fans` for `fan`: English nouns too short for `stems`."""
    found = _SHORT_NOUN.fullmatch(word)
    if not found or is_function_word(word):
        return []
    return [found[1] if found[2] else f"{word}s"]


def is_letter(word: str) -> bool:
    """Say whether a repaired word is one English letter."""
    return word in ADJACENT_KEYS


def are_initials(typed: QueryWord) -> bool:
    """Say whether a word may be said letter by letter: `K`, `IPL`, `bjp`."""
    word = typed.word
    if not (word.isascii() and word.isalpha() and len(word) <= MOST_INITIALS):
        return False
    is_short = len(word) == 1 or (len(word) <= SHORT_INITIALS and not is_function_word(word))
    return is_short or typed.text.isupper() or VOWELS.isdisjoint(word)


def letter_names(initials: str) -> list[str]:
    """Return the name of each letter in Devanagari: आई, पी, एल for `ipl`."""
    return [names_of(letter, COMMON_SCRIPT)[0] for letter in initials]
