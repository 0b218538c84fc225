"""Rates documents by their clicks, with the position-based click model.

People look less at lower hits. In that model, a hit is clicked if it is examined, which depends on
its position, and attractive, which depends on the query and document. So attractiveness is clicks
over expected examinations, and its quarters are the ratings 0 to 3.

The chance of examination is `position ** -decay`. Clicks over the mean click rate of each position
(COEC) would be simpler. But good hits are mostly at the top, so those means also measure relevance,
and dividing by them makes every document look average.
"""

from array import array
from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.errors import InputError
from anylipi.relevance.judgments import Judgments, SavedQuery, find_flaw
from anylipi.relevance.logs.database import SearchLog
from anylipi.relevance.options import with_options

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# A rating needs this many views. It also needs this many clicks, or for a 0 so many views that a
# perfect hit would have had them. Higher values give fewer ratings, of which more are right.
_FEWEST_VIEWS, _FEWEST_CLICKS = 10, 3
_BEST_RATING = 3
# A perfect hit is as attractive as the best hit of a query at this quantile.
_PERFECT_QUANTILE = 0.75
# This share of its attractiveness is that of stray clicks.
_NEGLIGIBLE = 0.125
# The decays that are tried, and the mean and standard deviation of the prior over them.
_DECAYS, _USUAL_DECAY, _DECAY_SPREAD = np.linspace(0, 2.5, 51), 1.0, 0.4
# A click rate is taken to be within this many standard errors of the truth, for all but this share
# of the hits. Robots make some rates impossible.
_STANDARD_ERRORS, _OUTLIERS = 3, 0.01

_COUNTS = """
CREATE TABLE counts AS
SELECT
    key, options, document, position, max(text) AS text, sum(views) AS views, sum(clicks) AS clicks
FROM hits JOIN searches ON number = search GROUP BY key, options, document, position
"""
# A log of clicks alone has no views, which shows in a query with about as many clicks as views.
# Each of its clicks then counts as a view of all its hits, at the positions of their clicks.
_ROWS = """
SELECT key, options, document, text, coalesce(position, 1), seen, min(clicks, seen) FROM (
    SELECT *, sum(seen) OVER (PARTITION BY key, options, document) AS total FROM (
        SELECT *, CASE WHEN sum(clicks) OVER query < 0.9 * sum(views) OVER query THEN views
        ELSE sum(clicks) OVER query * coalesce(1.0 * clicks / sum(clicks) OVER pair, 1) END AS seen
        FROM counts
        WINDOW query AS (PARTITION BY key, options), pair AS (PARTITION BY key, options, document)
    )
) WHERE round(total) >= :fewest ORDER BY key, options, document
"""


class ClickCounts(NamedTuple):
    """The views and clicks of each pair of a query and a document, with a row for each position."""

    pairs: Indices
    positions: Floats
    views: Floats
    clicks: Floats

    def total(self, values: Floats) -> Floats:
        """Return each pair's sum of the values of its rows."""
        return np.bincount(self.pairs, values).astype(float)

    def examinations(self, decay: float) -> Floats:
        """Return how often each row's hit is expected to have been looked at."""
        return self.views * self.positions**-decay


def rate_by_clicks(log: SearchLog) -> Judgments:
    """Return ratings from 0 to 3, for the documents that were shown often enough to judge."""
    queries, documents, owners, counts = _read(log)
    if not (counts.total(counts.clicks) >= _FEWEST_CLICKS).any():
        raise InputError(
            f"{log.name}: too little to judge by; no hit of any query has {_FEWEST_VIEWS} views "
            f"and {_FEWEST_CLICKS} clicks"
        )
    pairs, ratings = _rate(owners, counts)
    saved = []
    for owner, own in groupby(pairs, owners.__getitem__):
        rated = {documents[n]: int(ratings[n]) for n in own if not find_flaw(documents[n])}
        text, options = queries[owner]
        saved.append(SavedQuery(with_options(text, options), text, rated, options))
    return Judgments(tuple(saved))


def _rate(owners: Indices, counts: ClickCounts) -> tuple[Indices, Floats]:
    """Return the pairs that can be rated, by query and the best first, and every pair's rating.

    `owners` has the query of each pair.
    """
    clicks = counts.total(counts.clicks)
    examined = counts.total(counts.examinations(position_decay(counts)))
    examined = np.maximum(examined, np.maximum(clicks, 1e-9))
    attraction, error = clicks / examined, np.sqrt(clicks) / examined
    # Each query's best hit is the one that is surest to be attractive, and not the luckiest.
    surest = np.argsort(_STANDARD_ERRORS * error - attraction, kind="stable")
    surest = surest[clicks[surest] >= _FEWEST_CLICKS]
    best = surest[np.unique(owners[surest], return_index=True)[1]]
    perfect = np.quantile(attraction[best], _PERFECT_QUANTILE)
    step = perfect / (_BEST_RATING + 1)
    ratings = np.minimum(attraction // step, _BEST_RATING)
    # Most hits are wrong, so the lowest rating above 0 needs a standard error to spare.
    ratings[(ratings == 1) & (attraction - error < step)] = 0
    is_known = np.where(ratings > 0, clicks, examined * perfect) >= _FEWEST_CLICKS
    # Ratings of 0 alone say that no hit is right, which needs them all to be next to never clicked.
    has_right = np.bincount(owners, is_known & (ratings > 0)) > 0
    is_in_doubt = np.bincount(owners, attraction >= _NEGLIGIBLE * perfect) > 0
    order = np.lexsort((-attraction, owners))
    return order[(is_known & (has_right | ~is_in_doubt)[owners])[order]], ratings


def position_decay(counts: ClickCounts) -> float:
    """Return the likeliest decay of examination.

    Only a document that was shown at several positions for one query tells position from relevance.
    With none, the decay is the usual one, unless hits were clicked more often than that would have
    them looked at.
    """
    has_moved = np.bincount(counts.pairs)[counts.pairs] > 1
    moved = ClickCounts._make(column[has_moved & (counts.views > 0)] for column in counts)

    def log_posterior(decay: float) -> float:
        examined = moved.examinations(decay)
        shares = examined / moved.total(examined)[moved.pairs]
        prior = -(((decay - _USUAL_DECAY) / _DECAY_SPREAD) ** 2) / 2
        return float(moved.clicks @ np.log(shares)) + prior

    surely = counts.clicks - _STANDARD_ERRORS * np.sqrt(counts.clicks)
    lower = (counts.positions > 1) & (surely > 0)
    limits = np.log(counts.views[lower] / surely[lower]) / np.log(counts.positions[lower])
    steepest = np.quantile(limits, _OUTLIERS, method="lower") if lower.any() else np.inf
    return float(max(_DECAYS[steepest >= _DECAYS], key=log_posterior))


def _read(log: SearchLog) -> tuple[list[tuple[str, str]], list[str], Indices, ClickCounts]:
    """Return the queries with their options, each pair's document and query, and the counts."""
    log.rows(_COUNTS)
    queries, documents = list[tuple[str, str]](), list[str]()
    owners, numbers = array("q"), array("d")
    found = log.rows(_ROWS, fewest=_FEWEST_VIEWS)
    last = None
    for key, options, document, text, *counted in found:
        if is_new := (key, options) != last:
            queries.append((text, options))
        if is_new or document != documents[-1]:
            documents.append(document)
            owners.append(len(queries) - 1)
        last = key, options
        numbers.extend([len(documents) - 1, *counted])
    pairs, *columns = np.asarray(numbers).reshape(-1, 4).T
    return queries, documents, np.asarray(owners), ClickCounts(pairs.astype(np.intp), *columns)
