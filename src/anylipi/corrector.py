"""The typo corrector: generates candidates for a mistyped word, and says what the mistake was.

Search and `match` accept only a keyboard typo or dropped vowels, since they correct silently.
Did-you-mean accepts any edit or two, since the user confirms it. `lookup` takes its candidates from
here, and ranks them by the phonetic distance of the paper that it implements.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

from rapidfuzz.distance import OSA, Levenshtein

from anylipi.analyzer.tables import read_table

if TYPE_CHECKING:
    from anylipi.transliteration import Model

VOWELS = frozenset("aeiou")
# In a shorter word, one typo makes another real word more often than not.
SHORTEST_TYPO = 5
# Two consonants are the skeleton of too many words.
SHORTEST_SKELETON = 3
# Each letter's neighbours on a QWERTY keyboard.
ADJACENT_KEYS = {row["letter"]: row["neighbours"] for row in read_table("keyboard")}


def within_one_edit(key: str, alphabet: Sequence[str]) -> Iterator[str]:
    """Yield the strings that one deletion, transposition, insertion or substitution makes."""
    for position in range(len(key) + 1):
        head, tail = key[:position], key[position:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        yield from (head + letter + rest for letter in alphabet for rest in (tail, tail[1:]))


class Correction(NamedTuple):
    """The hypothesis that `typed` is a mistake for the spelling `meant`.

    `log_ratio` is 0 for a word's likeliest spelling, and negative for less likely ones.
    """

    typed: str
    meant: str
    log_ratio: float = 0.0

    @property
    def edits(self) -> int:
        """The edit distance. Swapping two adjacent letters counts as one edit."""
        return OSA.distance(self.typed, self.meant)

    @property
    def untyped_letters(self) -> int:
        """How many letters are still to come if `typed` is the start of `meant`, or else 0."""
        return len(self.meant) - len(self.typed) if self.meant.startswith(self.typed) else 0

    @property
    def is_keyboard_typo(self) -> bool:
        """Whether a letter was missed, doubled or swapped, or an adjacent key was pressed."""
        typed, meant, _ = self
        if len(meant) < SHORTEST_TYPO or OSA.distance(typed, meant, score_cutoff=1) != 1:
            return False
        edit, *swapped = Levenshtein.editops(meant, typed)
        if swapped or edit.tag == "delete" or _undoubled(typed) == _undoubled(meant):
            return True
        at = edit.src_pos
        aimed_at = meant[at] if edit.tag == "replace" else meant[max(0, at - 1) : at + 1]
        return any(typed[edit.dest_pos] in ADJACENT_KEYS[letter] for letter in aimed_at)

    @property
    def drops_vowels(self) -> bool:
        """Whether only vowels were left out, as in `bhrt` for `bharat`."""
        typed, meant = self.typed.replace("w", "v"), self.meant.replace("w", "v")
        if not SHORTEST_SKELETON <= len(typed) < len(meant) or typed[0] != meant[0]:
            return False
        is_shortened = Levenshtein.distance(typed, meant) == len(meant) - len(typed)
        return is_shortened and _consonants(typed) == _consonants(meant)


class Corrector:
    """Compares typed text with candidate words in any script, through their Latin spellings.

    The candidates are romanized once, in one batch, in up to `spellings` ways each.
    """

    def __init__(
        self, candidates: Iterable[str], model: "Model", language: str | None, spellings: int
    ) -> None:
        indic = list({word: None for word in candidates if not word.isascii()})
        romanized = model.spellings(indic, spellings, language) if indic else []
        self._spellings = dict(zip(indic, romanized, strict=True))

    def corrections(self, typed: str, candidate: str) -> Iterator[Correction]:
        """Yield a correction to each spelling of a candidate, the likeliest spelling first."""
        spellings = self._spellings.get(candidate) or {candidate: 1.0}
        best = max(spellings.values())
        for spelling, probability in spellings.items():
            yield Correction(typed, spelling, math.log(probability / best))


def _consonants(word: str) -> list[str]:
    return [letter for letter in word if letter not in VOWELS]


def _undoubled(word: str) -> list[str]:
    return [letter for letter, _ in groupby(word)]
