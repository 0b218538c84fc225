"""Coordinate ascent over a grid of weights, taking only steps whose gain exceeds the noise."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from anylipi.search.weights import Weights, value_of, with_value

Floats = NDArray[np.float64]

# A step must gain this many of its standard errors, and this much of the metric. Lower values
# follow the luck of a few queries; higher ones miss small gains that add up.
_STANDARD_ERRORS, _LEAST_GAIN = 1.0, 0.0005


class Ascent:
    """Maximizes the weighted mean of the queries' scores.

    `scores` returns every query's score under some weights, and should cache its results. `shares`
    says how much each query counts; a held-out query has 0.
    """

    def __init__(
        self,
        scores: Callable[[Weights], Floats],
        shares: Floats,
        grid: Mapping[str, Sequence[float]],
    ) -> None:
        self._scores, self._grid = scores, grid
        self._shares = shares / (shares.sum() or 1)

    def climb(self, start: Weights, most_trials: int) -> Weights:
        """Try each weight alone, then combine the best moves in up to `most_trials` trials."""
        survey = {name: self._survey(start, name) for name in self._grid}
        live = {name: found for name, found in survey.items() if found}
        ordered = sorted(live, key=lambda name: -live[name][0])
        pending = [(name, live[name][1]) for name in ordered if live[name][0] > 0]
        best, looked_around = start, start
        for _ in range(most_trials):
            if not pending and best is not looked_around:
                # Weights act on one another, so each one's best value may have moved.
                pending = [(k, value) for k in ordered for value in self._neighbours(best, k)]
                looked_around = best
            if not pending:
                break
            trial = with_value(best, *pending.pop(0))
            if self._sure_gain(best, trial) > 0:
                best = trial
        return best

    def _survey(self, start: Weights, name: str) -> tuple[float, float] | None:
        """Return the gain and value of a weight's best move, or None if it has no effect."""
        values = [value for value in self._grid[name] if value != value_of(start, name)]
        extremes = (with_value(start, name, value) for value in (values[0], values[-1]))
        if not any(self._change(start, trial).any() for trial in extremes):
            return None
        moves = [
            (self._sure_gain(start, with_value(start, name, value)), value) for value in values
        ]
        return max(moves, key=lambda move: (move[0], -abs(move[1] - value_of(start, name))))

    def _neighbours(self, weights: Weights, name: str) -> list[float]:
        values = self._grid[name]
        at = values.index(value_of(weights, name))
        return [values[each] for each in (at - 1, at + 1) if 0 <= each < len(values)]

    def _change(self, old: Weights, new: Weights) -> Floats:
        """Return what each query adds to the gain of the mean."""
        return (self._scores(new) - self._scores(old)) * self._shares

    def _sure_gain(self, old: Weights, new: Weights) -> float:
        """Return the gain less its standard error, so that one query's gain is never enough."""
        change = self._change(old, new)
        return float(
            change.sum() - max(_STANDARD_ERRORS * np.linalg.norm(change) + 1e-12, _LEAST_GAIN)
        )
