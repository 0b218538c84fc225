"""Xrphonetic: the similarity of two words, akshara by akshara, by weighted phoneme mappings."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeVar

from anylipi.analyzer.tables import read_table
from anylipi.similarity.aksharas import Akshara, aksharas
from anylipi.similarity.tables import FOLDER

T = TypeVar("T")

# The paper fixes this one. Fitted, it rises until only equal aksharas match, and then a word with
# a wrong consonant scores higher for also having a small difference.
AKSHARA_MATCH = 0.85

_CACHED_PAIRS = 1 << 16
_REPEAT = re.compile(r"(.+?)\1+")
_H = re.compile("(?<=.)h")
_LEVELS = {
    (row["kind"], frozenset((row["first"], row["second"]))): row["level"]
    for row in read_table("xrphonetic_pairs", FOLDER)
}


class Constants(NamedTuple):
    """The paper's constants. The defaults are the values that it reports."""

    consonant_weight: float = 0.65  # A consonant's share of its akshara's score.
    consonant_h: float = 0.975  # The factor for a difference in h or in doubling.
    consonant_high: float = 0.95
    consonant_medium: float = 0.925
    consonant_low: float = 0.9
    vowel_h: float = 0.975
    vowel_high: float = 0.95
    vowel_medium: float = 0.925
    vowel_low: float = 0.9
    word_match: float = 0.85  # Two words match from this specialized score,
    edit_match: float = 0.85  # or from this score of the edit distance.


FITTED = Constants(
    **{row["constant"]: float(row["value"]) for row in read_table("xrphonetic_constants", FOLDER)}
)


def xrphonetic_similarity(a: str, b: str, constants: Constants = FITTED) -> float:
    """Return the specialized score of two repaired words, from 0 to 1.

    Aksharas that match and those that do not are averaged apart, so that in a long word one wrong
    akshara is not drowned by many right ones.
    """
    scores = _akshara_scores(a, b, constants)
    matches = [score for score in scores if score >= AKSHARA_MATCH]
    others = [score for score in scores if score < AKSHARA_MATCH]
    return _mean([_mean(group) for group in (matches, others) if group])


def xrphonetic_edit(a: str, b: str, constants: Constants = FITTED) -> float:
    """Return 1 less the weighted edit distance of two repaired words' aksharas, per akshara."""
    return _mean(_akshara_scores(a, b, constants))


def _akshara_scores(a: str, b: str, constants: Constants) -> Sequence[float]:
    # In a fixed order, so that ties between alignments fall the same way for (a, b) and (b, a).
    first, second = sorted((aksharas(a), aksharas(b)))
    if not first:
        return [float(a == b)]
    return _align(first, second, lambda x, y: _akshara_score(x, y, constants))


def _align(first: Sequence[T], second: Sequence[T], score: Callable[[T, T], float]) -> list[float]:
    """The score of each step of the cheapest edit. An insertion or a deletion scores 0."""
    above: list[tuple[float, list[float]]] = [(n, [0.0] * n) for n in range(len(second) + 1)]
    for x in first:
        row = [(above[0][0] + 1, [*above[0][1], 0.0])]
        for place, y in enumerate(second):
            cost, steps = above[place]
            step = score(x, y)
            gap_cost, gap_steps = min(row[place], above[place + 1])
            if gap_cost < cost - step:
                cost, steps, step = gap_cost, gap_steps, 0.0
            row.append((cost + 1 - step, [*steps, step]))
        above = row
    return above[-1][1]


@lru_cache(_CACHED_PAIRS)
def _akshara_score(x: Akshara, y: Akshara, constants: Constants) -> float:
    if x == y:
        return 1.0
    consonant = _mapped("consonant", x.consonant, y.consonant, constants)
    vowel = _mapped("vowel", x.vowel, y.vowel, constants) or _mean(
        _align(x.vowel, y.vowel, lambda p, q: _mapped("vowel", p, q, constants))
    )
    return constants.consonant_weight * consonant + (1 - constants.consonant_weight) * vowel


def _mapped(kind: str, x: str, y: str, constants: Constants) -> float:
    """The best score that a mapping gives two phonemes, or 0."""
    return max(
        (
            (getattr(constants, f"{kind}_{level}") if level else 1.0)
            * (getattr(constants, f"{kind}_h") if reduced else 1.0)
            for level, reduced in _mappings(kind, x, y)
        ),
        default=0.0,
    )


@lru_cache(_CACHED_PAIRS)
def _mappings(kind: str, x: str, y: str) -> set[tuple[str, bool]]:
    """Each level at which two phonemes map ("" if equal), and whether h or doubling had to go."""
    found = set()
    for p, q in product(_reductions(x), _reductions(y)):
        level = "" if p == q else _LEVELS.get((kind, frozenset((p, q))))
        if level is not None:
            found.add((level, (p, q) != (x, y)))
    return found


def _reductions(phoneme: str) -> set[str]:
    bare = _H.sub("", phoneme)
    return {phoneme, bare, _REPEAT.sub(r"\1", phoneme), _REPEAT.sub(r"\1", bare)}


def _mean(scores: Sequence[float]) -> float:
    # Importing `statistics` would add a tenth to the start-up of `analyze`.
    return sum(scores) / len(scores)
