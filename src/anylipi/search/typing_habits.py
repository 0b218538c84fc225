"""What people type that no spelling model expects: stretched letters, initials and typos."""

import re
from itertools import groupby

from rapidfuzz.distance import OSA, LCSseq, Levenshtein

from anylipi.analyzer.tables import read_table
from anylipi.names.initials import names_of
from anylipi.search.function_words import is_function_word
from anylipi.search.parameters import (
    MOST_INITIALS,
    SHORT_INITIALS,
    SHORTEST_SKELETON,
    SHORTEST_TYPO,
)
from anylipi.search.parse import QueryWord
from anylipi.transliteration.model import COMMON_SCRIPT

VOWELS = frozenset("aeiou")
_NEIGHBOURS = {row["letter"]: row["neighbours"] for row in read_table("keyboard")}
_STRETCHED = re.compile(r"(\D)\1{2,}")
_SHORT_NOUN = re.compile("([a-z][aeiou][b-df-hj-np-rtv-z])(s?)")
_CLUSTER = re.compile("[^aeiou]{2}")
_SKELETON = re.compile("[^aeiou]{3}|^[^aeiou]+$")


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
    return word in _NEIGHBOURS


def are_initials(typed: QueryWord) -> bool:
    """Say whether a word may be said letter by letter: `K`, `IPL`, `bjp`."""
    word = typed.word
    if not (word.isascii() and word.isalpha() and len(word) <= MOST_INITIALS):
        return False
    is_short = len(word) == 1 or (len(word) <= SHORT_INITIALS and not is_function_word(word))
    return is_short or typed.text.isupper() or VOWELS.isdisjoint(word)


def letter_names(initials: str) -> list[str]:
    """Return how each letter is said, in Devanagari."""
    return [names_of(letter, COMMON_SCRIPT)[0] for letter in initials]


def may_drop_vowels(key: str) -> bool:
    """Say whether a fine key has two consonants together, between which a vowel may be missing."""
    return bool(_CLUSTER.search(key))


def is_skeleton(key: str) -> bool:
    """Say whether a key has so few vowels that some were very likely left out: `lksmi`."""
    return bool(_SKELETON.search(key))


def may_shorten_to(full: str, key: str) -> bool:
    """Say whether one fine key is near enough to another for it to be that with fewer vowels."""
    # A script may write for one consonant another, as Tamil does t for d.
    return len(full) >= len(key) and LCSseq.similarity(full, key) >= len(key) - len(key) // 4


def drops_vowels(typed: str, spelling: str) -> bool:
    """Say whether `typed` is the spelling with vowels left out: `lkshmi`, `bhrt`."""
    typed, spelling = typed.replace("w", "v"), spelling.replace("w", "v")
    if not SHORTEST_SKELETON <= len(typed) < len(spelling) or typed[0] != spelling[0]:
        return False
    consonants = [_consonants(word) for word in (typed, spelling)]
    left_out = len(spelling) - len(typed)
    return consonants[0] == consonants[1] and Levenshtein.distance(typed, spelling) == left_out


def _consonants(word: str) -> list[str]:
    return [letter for letter in word if letter not in VOWELS]


def is_typo(typed: str, spelling: str) -> bool:
    """Say whether `typed` is the spelling with one typo.

    A typo is a key beside the right one, for it or as well as it; two letters swapped; a letter
    typed twice; or a letter missed.
    """
    if len(spelling) < SHORTEST_TYPO or OSA.distance(typed, spelling, score_cutoff=1) != 1:
        return False
    edit, *swapped = Levenshtein.editops(spelling, typed)
    place = edit.src_pos
    if swapped or edit.tag == "delete" or _runs(typed) == _runs(spelling):
        return True
    meant = spelling[place] if edit.tag == "replace" else spelling[max(0, place - 1) : place + 1]
    return any(typed[edit.dest_pos] in _NEIGHBOURS[letter] for letter in meant)


def _runs(word: str) -> list[str]:
    return [letter for letter, _ in groupby(word)]
