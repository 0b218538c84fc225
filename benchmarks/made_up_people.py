"""Synthetic lists of people, in which many share a surname, a father or a whole name.

The names are words of `pairs/LANGUAGE.dev`, which no model has learnt from: a record has the native
word, and a row the Latin spelling that a person gave it. They are drawn by Zipf's law, and one
sibling in five has a name that looks like the one before, as Ramesh and Rajesh do.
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
# Shares of the words: surnames, middle names and villages. The rest are given names.
_SURNAMES, _MIDDLE_NAMES, _VILLAGES = 0.15, 0.01, 0.25
_MOST_SIBLINGS = 4


class Person(NamedTuple):
    """`name` and `father` are a given name, perhaps a middle name, and a surname."""

    name: list[Word]
    father: list[Word]
    village: Word

    def record(self, number: int) -> dict[str, str]:
        """Return the person in the native script."""
        name, father = (" ".join(word for word, _ in each) for each in (self.name, self.father))
        return {"id": str(number), "name": name, "father": father, "village": self.village[0]}

    def row(self, chance: random.Random) -> dict[str, str]:
        """Return the person as another office might write them, in Latin letters."""
        father = _as_typed(self.father, chance) if chance.random() > 0.05 else ""
        return {"name": _as_typed(self.name, chance), "father": father, "village": self.village[1]}


def people(data: Path, language: str, chance: random.Random) -> Iterator[Person]:
    """Yield people without end, family by family."""
    with gzip.open(data / "pairs" / f"{language}.dev.tsv.gz", "rt", encoding="utf-8") as file:
        spelt = dict(line.rstrip("\n").split("\t") for line in file)
    words = [pair for pair in spelt.items() if len(pair[1]) in _LENGTHS]
    chance.shuffle(words)
    cuts = [int(x * len(words)) for x in accumulate((0, _SURNAMES, _MIDDLE_NAMES, _VILLAGES))]
    surnames, middles, villages, given = (
        _zipf(words[start:end], chance) for start, end in zip(cuts, [*cuts[1:], None], strict=True)
    )

    spellings = [latin for _, latin in words]

    @cache
    def look_alike(word: Word) -> Word:
        nearest = extract(word[1], spellings, scorer=Levenshtein.distance, limit=5)
        return next((words[at] for _, edits, at in nearest if edits), word)

    def named(first: Word, surname: Word) -> list[Word]:
        return [first, *[next(middles)] * (chance.random() < 0.4), surname]

    while True:
        surname, village = next(surnames), next(villages)
        father, children = named(next(given), surname), [next(given)]
        for _ in range(chance.randrange(_MOST_SIBLINGS)):
            children.append(look_alike(children[-1]) if chance.random() < 0.2 else next(given))
        for first in dict.fromkeys(children):
            yield Person(named(first, surname), father, village)


def _zipf(words: list[Word], chance: random.Random) -> Iterator[Word]:
    weights = list(accumulate(1 / (rank + 3) for rank in range(len(words))))
    while True:
        yield from chance.choices(words, cum_weights=weights, k=1000)


def _as_typed(name: list[Word], chance: random.Random) -> str:
    """Of ten names, one has initials, one lacks its middle name and one has its surname first."""
    *first, last = (latin.title() for _, latin in name)
    ways = [
        [*(f"{word[0]}." for word in first), last],
        [first[0], last],
        [last, *first],
        ["Shri", *first, last],
        [*first, last],
    ]
    return " ".join(chance.choices(ways, [1, 1, 1, 1, 6])[0])
