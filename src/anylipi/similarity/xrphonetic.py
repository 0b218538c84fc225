"""Implements Xrphonetic, which compares words akshara by akshara with weighted phoneme mappings."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple, TypeVar

from anylipi.analyzer.tables import read_table
from anylipi.similarity.aksharas import Akshara, aksharas
from anylipi.similarity.tables import FOLDER

T = TypeVar("T")

# The score from which two aksharas match. It keeps the paper's value. When fitted, it rises until
# only equal aksharas match, and then a second, small difference would raise the score of a word
# that has a wrong consonant.
AKSHARA_MATCH = 0.85

_CACHED_PAIRS = 1 << 16
_REPEAT = re.compile(r"(.+?)\1+")
_H = re.compile("(?<=.)h")
_LEVELS = {
    (row["kind"], frozenset((row["first"], row["second"]))): row["level"]
    for row in read_table("xrphonetic_pairs", FOLDER)
}


class Constants(NamedTuple):
    """The weights and thresholds of Xrphonetic. The defaults are the values in the paper.

    - `consonant_weight` is the consonant's share of an akshara's score. The vowel has the rest.
    - `consonant_high`, `consonant_medium` and `consonant_low` are the scores of two consonants that
      the paper lists as similar at that level. The `vowel_` fields are the same for vowels.
    - `consonant_h` and `vowel_h` multiply a score if the phonemes differ by an h or by doubling.
    - `word_match` is the match threshold of `xrphonetic_similarity`, and `edit_match` is that of
      `xrphonetic_edit`.
    """

    consonant_weight: float = 0.65
    consonant_h: float = 0.975
    consonant_high: float = 0.95
    consonant_medium: float = 0.925
    consonant_low: float = 0.9
    vowel_h: float = 0.975
    vowel_high: float = 0.95
    vowel_medium: float = 0.925
    vowel_low: float = 0.9
    word_match: float = 0.85
    edit_match: float = 0.85


FITTED = Constants(
    **{row["constant"]: float(row["value"]) for row in read_table("xrphonetic_constants", FOLDER)}
)


def xrphonetic_similarity(a: str, b: str, constants: Constants = FITTED) -> float:
    """Return the Xrphonetic similarity of the words `a` and `b`, from 0 to 1.

    Each is a single word, in any script, that `anylipi.analyzer.repair` has repaired. They are
    split into aksharas (orthographic syllables), which are aligned and scored in pairs. This is the
    paper's specialized scorer: it averages the matching and the other aksharas separately, so that
    one wrong akshara still counts in a long word.

    `constants` holds the weights. The default is fitted to anylipi's training pairs.
    """
    scores = _akshara_scores(a, b, constants)
    matches = [score for score in scores if score >= AKSHARA_MATCH]
    others = [score for score in scores if score < AKSHARA_MATCH]
    return _mean([_mean(group) for group in (matches, others) if group])


def xrphonetic_edit(a: str, b: str, constants: Constants = FITTED) -> float:
    """Return the Xrphonetic edit similarity of the words `a` and `b`, from 0 to 1.

    It is 1 minus the weighted edit distance of their aksharas, per step of the alignment. So it is
    more lenient than `xrphonetic_similarity` to one wrong akshara in a long word. `a`, `b` and
    `constants` are as for that function.
    """
    return _mean(_akshara_scores(a, b, constants))


def _akshara_scores(a: str, b: str, constants: Constants) -> Sequence[float]:
    # Sorted, so that ties between alignments break the same way for (a, b) and (b, a).
    first, second = sorted((aksharas(a), aksharas(b)))
    if not first:
        return [float(a == b)]
    return _align(first, second, lambda x, y: _akshara_score(x, y, constants))


def _align(first: Sequence[T], second: Sequence[T], score: Callable[[T, T], float]) -> list[float]:
    """Return the score of each step of the cheapest edit. An insertion or deletion scores 0."""
    above: list[tuple[float, list[float]]] = [(n, [0.0] * n) for n in range(len(second) + 1)]
    for x in first:
        row = [(above[0][0] + 1, [*above[0][1], 0.0])]
        for position, y in enumerate(second):
            cost, steps = above[position]
            step = score(x, y)
            gap_cost, gap_steps = min(row[position], above[position + 1])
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
    """Return the best score that any mapping gives two phonemes, or 0."""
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
    """Return each (level, reduced) under which two phonemes are similar.

    The level is "" if they are equal. `reduced` is true if an h or a doubling had to be removed.
    """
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
    # Importing `statistics` for this would slow the package's start-up.
    return sum(scores) / len(scores)
