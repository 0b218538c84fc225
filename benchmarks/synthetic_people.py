"""Generates lists of people in which many share a surname, a father or a whole name.

The names are words of `pairs/LANGUAGE.dev`, which no model was trained on. An indexed record has
the native word, and a query row has the Latin spelling that a person gave it. Words are drawn by
Zipf's law. One sibling in five has a name that resembles the previous one, like Ramesh and Rajesh.
"""

import gzip
import random
from collections.abc import Iterator
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import extract

# A native word and its Latin spelling.
Word = tuple[str, str]

_LENGTHS = range(4, 11)
# The shares of the words used as surnames, middle names and villages. The rest are given names.
_SURNAMES, _MIDDLE_NAMES, _VILLAGES = 0.15, 0.01, 0.25
_MAX_CHILDREN = 4


class Person(NamedTuple):
    """A synthetic person. `name` and `father` are a given name, any middle name, and a surname."""

    name: list[Word]
    father: list[Word]
    village: Word

    def record(self, number: int) -> dict[str, str]:
        """Return the record to index, in the native script."""
        name, father = (" ".join(word for word, _ in each) for each in (self.name, self.father))
        return {"id": str(number), "name": name, "father": father, "village": self.village[0]}

    def row(self, rng: random.Random) -> dict[str, str]:
        """Return the row to look up, in Latin letters. One in twenty has no father's name."""
        father = _as_typed(self.father, rng) if rng.random() > 0.05 else ""
        return {"name": _as_typed(self.name, rng), "father": father, "village": self.village[1]}


def people(data: Path, language: str, rng: random.Random) -> Iterator[Person]:
    """Yield an endless stream of people, family by family."""
    with gzip.open(data / "pairs" / f"{language}.dev.tsv.gz", "rt", encoding="utf-8") as file:
        spelt = dict(line.rstrip("\n").split("\t") for line in file)
    words = [pair for pair in spelt.items() if len(pair[1]) in _LENGTHS]
    rng.shuffle(words)
    cuts = [int(x * len(words)) for x in accumulate((0, _SURNAMES, _MIDDLE_NAMES, _VILLAGES))]
    surnames, middles, villages, given = (
        _zipf(words[start:end], rng) for start, end in zip(cuts, [*cuts[1:], None], strict=True)
    )

    spellings = [latin for _, latin in words]

    @cache
    def look_alike(word: Word) -> Word:
        nearest = extract(word[1], spellings, scorer=Levenshtein.distance, limit=5)
        return next((words[at] for _, edits, at in nearest if edits), word)

    def named(first: Word, surname: Word) -> list[Word]:
        return [first, *[next(middles)] * (rng.random() < 0.4), surname]

    while True:
        surname, village = next(surnames), next(villages)
        father, children = named(next(given), surname), [next(given)]
        for _ in range(rng.randrange(_MAX_CHILDREN)):
            children.append(look_alike(children[-1]) if rng.random() < 0.2 else next(given))
        for first in dict.fromkeys(children):
            yield Person(named(first, surname), father, village)


def _zipf(words: list[Word], rng: random.Random) -> Iterator[Word]:
    weights = list(accumulate(1 / (rank + 3) for rank in range(len(words))))
    while True:
        yield from rng.choices(words, cum_weights=weights, k=1000)


def _as_typed(name: list[Word], rng: random.Random) -> str:
    """Write a name in Latin letters, as it is or in one of four variants.

    Each variant has a chance of one in ten: initials, no middle name, surname first, or a title.
    """
    *first, last = (latin.title() for _, latin in name)
    ways = [
        [*(f"{word[0]}." for word in first), last],
        [first[0], last],
        [last, *first],
        ["Shri", *first, last],
        [*first, last],
    ]
    return " ".join(rng.choices(ways, [1, 1, 1, 1, 6])[0])
