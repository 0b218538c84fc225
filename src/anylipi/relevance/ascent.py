"""Coordinate ascent that moves only on evidence, over any way of scoring weights."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from anylipi.relevance.knobs import turned, value_of
from anylipi.search.weights import Weights

Floats = NDArray[np.float64]

# A step must gain this many of its standard errors, and this much of the metric. Lower values
# follow the luck of a few queries; higher ones miss small gains that add up.
_EVIDENCE, _LEAST_GAIN = 1.0, 0.0005


class Ascent:
    """`scores` gives every query's score under some weights, and is cheap to ask again.

    `shares` says how much each query counts. One with 0 is held out, and has no say at all.
    """

    def __init__(
        self,
        scores: Callable[[Weights], Floats],
        shares: Floats,
        ladders: Mapping[str, Sequence[float]],
    ) -> None:
        self._scores, self._ladders = scores, ladders
        self._shares = shares / (shares.sum() or 1)

    def climb(self, start: Weights, most_trials: int) -> Weights:
        """Return the best weights found in a survey of each knob alone, and so many more trials."""
        survey = {knob: self._survey(start, knob) for knob in self._ladders}
        live = {knob: found for knob, found in survey.items() if found}
        ordered = sorted(live, key=lambda knob: -live[knob][0])
        pending = [(knob, live[knob][1]) for knob in ordered if live[knob][0] > 0]
        best, looked_around = start, start
        for _ in range(most_trials):
            if not pending and best is not looked_around:
                # Weights act on one another, so each one's best value may have moved.
                pending = [(k, value) for k in ordered for value in self._neighbours(best, k)]
                looked_around = best
            if not pending:
                break
            trial = turned(best, *pending.pop(0))
            if self._merit(best, trial) > 0:
                best = trial
        return best

    def _survey(self, start: Weights, knob: str) -> tuple[float, float] | None:
        """The merit and value of a knob's best move; None if even its extremes change nothing."""
        values = [value for value in self._ladders[knob] if value != value_of(start, knob)]
        extremes = (turned(start, knob, value) for value in (values[0], values[-1]))
        if not any(self._change(start, trial).any() for trial in extremes):
            return None
        moves = [(self._merit(start, turned(start, knob, value)), value) for value in values]
        return max(moves, key=lambda move: (move[0], -abs(move[1] - value_of(start, knob))))

    def _neighbours(self, weights: Weights, knob: str) -> list[float]:
        ladder = self._ladders[knob]
        rung = ladder.index(value_of(weights, knob))
        return [ladder[each] for each in (rung - 1, rung + 1) if 0 <= each < len(ladder)]

    def _change(self, old: Weights, new: Weights) -> Floats:
        """What each query adds to the mean's gain."""
        return (self._scores(new) - self._scores(old)) * self._shares

    def _merit(self, old: Weights, new: Weights) -> float:
        """The gain, less what luck may have given. A single query's gain is never enough."""
        change = self._change(old, new)
        return float(change.sum() - max(_EVIDENCE * np.linalg.norm(change) + 1e-12, _LEAST_GAIN))
