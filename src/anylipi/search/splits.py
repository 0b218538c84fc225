"""Finds the word sequences that a document may have for one query word.

`ramprasad` may be written राम प्रसाद, and `IPL` may be written आई पी एल.
"""

from collections.abc import Iterator, Sequence
from itertools import islice, product

from rapidfuzz.distance import Levenshtein

from anylipi.analyzer import LATIN, script_of, sounds_of
from anylipi.search import typing_habits
from anylipi.search.lookup import Entries
from anylipi.search.parameters import MOST_LETTER_NAMES, MOST_SPELT_OUT
from anylipi.search.plan import Expansion
from anylipi.transliteration import readable

# Two vocabulary words, and their concatenation in the form that the model compares.
SplitPair = tuple[str, str, str]


def split_pairs(entries: Entries) -> list[SplitPair]:
    """Return every pair of same-script words that were found for the two parts of a split."""
    rows = list[SplitPair]()
    for parts in entries.splits:
        for firsts, seconds in _by_script(parts).values():
            ends = [(word, form) for word in seconds if (form := readable(word))]
            for first in firsts if ends else ():
                start = readable(first)
                # Urdu's final heh is a vowel, but inside the joined word it would be read as h.
                starts = (
                    (start, start[:-1] + "ی") if start.endswith("ہ") else (start,) * bool(start)
                )
                rows += [(first, second, each + end) for second, end in ends for each in starts]
    return rows


def spelt_out(expansion: Expansion, entries: Entries) -> Iterator[str]:
    """Yield an acronym spelt out: as `i p l`, and by its letters' names in each other script."""
    if not expansion.spelt_out:
        return
    yield " ".join(expansion.word)
    names = [sounds_of(name) for name in typing_habits.letter_names(expansion.word)]
    for script, choices in _by_script(entries.spelt_out).items():
        if script != LATIN:
            nearest = [_nearest(*each) for each in zip(choices, names, strict=True)]
            ranks = sorted(product(*(range(len(words)) for words in nearest)), key=sum)
            for row in islice(ranks, MOST_SPELT_OUT):
                yield " ".join(words[rank] for words, rank in zip(nearest, row, strict=True))


def _nearest(words: list[str], sounds: str) -> list[str]:
    ranked = sorted(words, key=lambda word: (Levenshtein.distance(sounds_of(word), sounds), word))
    return ranked[:MOST_LETTER_NAMES]


def _by_script(parts: Sequence[Sequence[str]]) -> dict[str, list[list[str]]]:
    scripts: dict[str, list[list[str]]] = {}
    for position, words in enumerate(parts if all(parts) else ()):
        for word in dict.fromkeys(words):
            scripts.setdefault(script_of(word), [[] for _ in parts])[position].append(word)
    return scripts
