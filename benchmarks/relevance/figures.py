"""Stores relevance figures, and finds those that have fallen."""

import csv
from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

STORED = Path(__file__).with_name("figures.tsv")
# A set of 400 queries loses 0.0025 for each query that loses its hit. So one set may lose a few
# queries to a trade, but a whole family may not.
SET_TOLERANCE = 0.02
FAMILY_TOLERANCE = 0.005
MRR = "MRR@10"
# Reported but not guarded, since its queries are half of those of MRR.
HELD_OUT = "MRR@10, held out"
_DIGITS = 4


class Key(NamedTuple):
    """What a figure is of: a set such as `news-hin`, a system and a measure."""

    set: str
    system: str
    measure: str


Figures = dict[Key, float]


class Change(NamedTuple):
    """A figure, or a family's mean, beside the stored one."""

    key: Key
    stored: float
    now: float
    tolerance: float

    @property
    def gain(self) -> float:
        return round(self.now - self.stored, _DIGITS)

    def __str__(self) -> str:
        of = ", ".join(self.key)
        return f"{of}: {self.stored:.3f} to {self.now:.3f} (tolerance {self.tolerance})"


def read_figures(path: Path = STORED) -> Figures:
    """Return the figures of a file, or none if it does not exist."""
    if not path.exists():
        return {}
    with path.open(encoding="utf-8", newline="") as file:
        _, *rows = csv.reader(file, delimiter="\t")
    return {Key(*key): float(value) for *key, value in rows}


def write_figures(figures: Mapping[Key, float], path: Path = STORED) -> None:
    """Write a figure to a line, sorted, so that a change is a readable diff."""
    rows = [(*key, f"{value:.{_DIGITS}f}") for key, value in sorted(figures.items())]
    lines = ("\t".join(row) + "\n" for row in [(*Key._fields, "value"), *rows])
    path.write_text("".join(lines), encoding="utf-8")


def group_of(name: str, figures: Mapping[Key, float]) -> str:
    """Return the row of the manual that a set counts towards: as a rule, its family.

    Sinhala is apart because the ICU stack scores nearly 0 on it, and so are the languages that have
    only `words`.
    """
    family, _, language = name.partition("-")
    if language == "sin":
        return "Sinhala"
    if family == "words" and Key(f"roman-{language}", "anylipi", MRR) not in figures:
        return "other-words"
    return family


def mean_of(figures: Mapping[Key, float], sets: str, system: str, measure: str) -> float | None:
    """Return the mean over `sets`: groups or sets, separated by spaces. None if none is stored."""
    values = [
        value
        for key, value in figures.items()
        if (key.system, key.measure) == (system, measure)
        if key.set in sets.split() or group_of(key.set, figures) in sets.split()
    ]
    return fmean(values) if values else None


def changes(stored: Mapping[Key, float], now: Mapping[Key, float]) -> list[Change]:
    """Return the sets and families that moved, up or down, by more than their tolerance.

    A family's mean is taken over the sets that are in both.
    """
    return [each for each in _compared(stored, now) if abs(each.gain) > each.tolerance]


def _compared(stored: Mapping[Key, float], now: Mapping[Key, float]) -> Iterator[Change]:
    families = defaultdict(list)
    for key in now:
        if key in stored and key.measure != HELD_OUT:
            families[key._replace(set=f"mean of {key.set.partition('-')[0]}")].append(key)
            yield Change(key, stored[key], now[key], SET_TOLERANCE)
    for family, keys in families.items():
        means = (fmean(figures[key] for key in keys) for figures in (stored, now))
        yield Change(family, *means, FAMILY_TOLERANCE)
