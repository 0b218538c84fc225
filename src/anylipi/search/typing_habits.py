"""What people type that no spelling model expects: stretched letters, initials and slips."""

import re
from itertools import groupby

from rapidfuzz.distance import OSA, Levenshtein

from anylipi.analyzer import Token, keys_of
from anylipi.analyzer.tables import read_table

_ALPHABET = {row["letter"]: row for row in read_table("alphabet")}
_NAMES = [row["name"] for row in _ALPHABET.values()]
_LETTER_NAMED = dict(zip(keys_of(_NAMES, "modified_iso")[0], _ALPHABET, strict=True))
_STRETCHED = re.compile(r"(\D)\1{2,}")
_VOWELS = frozenset("aeiou")
_MOST_INITIALS = 5
# Below this length one slip makes another real word more often than not.
_SHORTEST_TYPO = 5
_SHORTEST_SKELETON = 3


def unstretched(word: str) -> list[str]:
    """Return `pyaar` and `pyar` for `pyaaaar`, and nothing for a word that is not stretched."""
    if not _STRETCHED.search(word) or (word.isascii() and _VOWELS.isdisjoint(word)):
        return []
    return [_STRETCHED.sub(r"\1\1", word), _STRETCHED.sub(r"\1", word)]


def are_initials(token: Token) -> bool:
    """Say whether a word may be said letter by letter: `K`, `IPL`, `bjp`."""
    word = token.word
    if not (word.isascii() and word.isalpha() and len(word) <= _MOST_INITIALS):
        return False
    return len(word) <= 3 or token.text.isupper() or _VOWELS.isdisjoint(word)


def letter_names(initials: str) -> list[str]:
    """Return how each letter is said, in Devanagari."""
    return [_ALPHABET[letter]["name"] for letter in initials]


def letter_named(word: str) -> str | None:
    """Return the English letter of which an Indic word is the name: `m` for एम."""
    return None if word.isascii() else _LETTER_NAMED.get(keys_of([word], "modified_iso")[0][0])


def drops_vowels(typed: str, spelling: str) -> bool:
    """Say whether `typed` is the spelling with vowels left out: `lkshmi`, `bhrt`."""
    typed, spelling = typed.replace("w", "v"), spelling.replace("w", "v")
    if not _SHORTEST_SKELETON <= len(typed) < len(spelling) or typed[0] != spelling[0]:
        return False
    consonants = [_consonants(word) for word in (typed, spelling)]
    left_out = len(spelling) - len(typed)
    return consonants[0] == consonants[1] and Levenshtein.distance(typed, spelling) == left_out


def _consonants(word: str) -> list[str]:
    return [letter for letter in word if letter not in _VOWELS]


def is_typo(typed: str, spelling: str) -> bool:
    """Say whether one slip of a finger makes `typed` of the spelling.

    A slip is a key beside the right one, for it or as well as it; two letters swapped; a letter
    typed twice; or a letter missed.
    """
    if len(spelling) < _SHORTEST_TYPO or OSA.distance(typed, spelling, score_cutoff=1) != 1:
        return False
    edit, *swapped = Levenshtein.editops(spelling, typed)
    place = edit.src_pos
    if swapped or edit.tag == "delete" or _runs(typed) == _runs(spelling):
        return True
    meant = spelling[place] if edit.tag == "replace" else spelling[max(0, place - 1) : place + 1]
    return any(typed[edit.dest_pos] in _ALPHABET[letter]["neighbours"] for letter in meant)


def _runs(word: str) -> list[str]:
    return [letter for letter, _ in groupby(word)]
