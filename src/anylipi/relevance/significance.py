"""Tests whether a difference between two runs is significant, by paired randomization."""

import math
from collections import defaultdict
from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy as np

# The significance level.
LEVEL = 0.05
# Scores closer than this differ only by rounding.
TIE = 1e-9
# The test is exact for up to this many differences. Past it, a seeded sample of sign flips is used.
_EXACT_UP_TO = 14
_ROUNDS, _FLIPS_A_ROUND = 40, 500


class RunComparison(NamedTuple):
    """A comparison of two evaluations of the same queries.

    `gain` is the change in the mean of `metric`. `wins`, `losses` and `ties` count queries. `p` is
    from a two-sided paired randomization test.
    """

    metric: str
    gain: float
    wins: int
    losses: int
    ties: int
    p: float

    @property
    def significant(self) -> bool:
        """Whether `p` is below 0.05, for a gain or for a loss."""
        return self.p < LEVEL

    @property
    def verdict(self) -> str:
        """The outcome in a sentence."""
        if not self.wins + self.losses:
            return f"No query's {self.metric} changed."
        p = "p < 0.001" if self.p < 0.001 else f"p = {self.p:.3f}"
        judged = "a real gain" if self.gain > 0 else "a real loss"
        return (
            f"{self.metric} {self.gain:+.3f}: {self.wins:,} better, {self.losses:,} worse, "
            f"{self.ties:,} the same; {p}, {judged if self.significant else 'within noise'}."
        )


def compare_runs(
    metric: str, changes: Sequence[float], groups: Sequence[Hashable]
) -> RunComparison:
    """Test the queries' changes. The queries of a group are not independent, and count as one."""
    sums: defaultdict[Hashable, float] = defaultdict(float)
    for group, change in zip(groups, changes, strict=True):
        sums[group] += change
    wins, losses = sum(each > TIE for each in changes), sum(each < -TIE for each in changes)
    p = _p_value([each for each in sums.values() if abs(each) > TIE])
    gain = math.fsum(changes) / len(changes)
    return RunComparison(metric, gain, wins, losses, len(changes) - wins - losses, p)


def _p_value(changes: list[float]) -> float:
    """Under the null hypothesis, each difference is as likely to have had the other sign."""
    values, size = np.array(changes), len(changes)
    seen = abs(values.sum()) - TIE
    if size <= _EXACT_UP_TO:
        flips = np.arange(2**size)[:, None] >> np.arange(size) & 1
        return float(np.mean(np.abs((2 * flips - 1) @ values) >= seen))
    random = np.random.default_rng(0)
    as_large = 0
    for _ in range(_ROUNDS):
        signs = 2 * random.integers(2, size=(_FLIPS_A_ROUND, size), dtype=np.int8) - 1
        as_large += int(np.sum(np.abs(signs @ values) >= seen))
    return (as_large + 1) / (_ROUNDS * _FLIPS_A_ROUND + 1)
