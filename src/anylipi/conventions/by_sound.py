"""Finds a table's `sounded` forms in any script or spelling: बंबई mentions `bambai`.

A near key picks a few forms, and the verifier decides. So most words cost no call of the model.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import keys_of, stems
from anylipi.conventions.entries import Column, Convention, Mention, entries_in, mentions
from anylipi.transliteration import Model, readable
from anylipi.transliteration.commonness import commonness_of
from anylipi.transliteration.verifier import confidences

# A form is verified if its key is within one edit for this many letters, and then needs this
# confidence. Lower values accept more spellings, but slow more queries and confuse more names.
_LETTERS_PER_EDIT, _CONFIDENCE = 7, 1.5
_SHORTEST, _CACHED_WORDS = 4, 1 << 14
# Scripts differ in whether they write voicing, or an unspoken a.
_LOOSER = str.maketrans("gjzdbfeo", "kcctppiu", "a")


class SoundFinder:
    """Finds forms with one model. Safe to share between threads."""

    def __init__(self, model: Model, language: str | None) -> None:
        self._model, self._language = model, language
        self._entries = lru_cache(_CACHED_WORDS)(self._verified)

    def mentions(self, words: Sequence[str], table: str) -> list[Mention]:
        """Return a table's forms among repaired words: those as written, or else by sound."""
        found = mentions(words, table)
        taken = {at for each in found for at in range(each.start, each.end)}
        return found + [
            Mention(at, at + 1, entry, Column.SOUNDED)
            for at, word in enumerate(words)
            if at not in taken
            for entry in self._entries(word, table)
        ]

    def _verified(self, word: str, table: str) -> list[Convention]:
        if len(word) < _SHORTEST or not (near := list(_near(word, table))):
            return []
        # An English word is itself: `coaching` is not Cochin.
        if word.isascii() and commonness_of([word])[word]:
            return []
        values = confidences([pair for pair, _ in near], self._model, self._language)
        found = zip(near, values, strict=True)
        heard = {entry: form for ((_, form), entry), value in found if value >= _CONFIDENCE}
        # The word itself finds its spellings. Those of the form would be twice removed from it.
        return [entry.unsounded(form) for entry, form in heard.items()]


def _near(word: str, table: str) -> Iterator[tuple[tuple[str, str], Convention]]:
    """Yield the forms whose keys are near the word's or equal to a stem's, each as a pair."""
    keys, forms = _sounded(table)
    ours = [each for each in map(readable, [word, *stems(word)]) if each]
    for form, fine in zip(ours, keys_of(ours, "fine")[0], strict=True):
        key = fine.translate(_LOOSER)
        edits = len(key) // _LETTERS_PER_EDIT * (form is ours[0])
        near = process.extract(key, keys, scorer=Levenshtein.distance, score_cutoff=edits)
        for _, _, at in near:
            # A short key says little, so the vowels must be close too.
            if abs(len(fine) - len(forms[at].fine)) <= 1 + edits:
                yield (form, forms[at].word), forms[at].entry


class _Form(NamedTuple):
    word: str
    fine: str
    entry: Convention


@cache
def _sounded(table: str) -> tuple[list[str], list[_Form]]:
    """Return a table's loose keys, and its forms as single words."""
    rows = [
        (x.replace(" ", ""), each) for each in entries_in(table) for x in each.of(Column.SOUNDED)
    ]
    (keys,) = keys_of([word for word, _ in rows], "fine")
    forms = [_Form(word, key, entry) for (word, entry), key in zip(rows, keys, strict=True)]
    return [key.translate(_LOOSER) for key in keys], forms
