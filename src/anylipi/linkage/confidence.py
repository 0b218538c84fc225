"""Turns the match weights of a record's columns into the probability that it is the row's person.

The prior is that the person is as likely to be in the index as not, and that all records are
equally likely. So a match in a larger index needs more weight, and records with the same name split
the confidence between them.
"""

import math
from collections.abc import Sequence

from anylipi.names.alignment import MatchWeight, sigmoid


def duplicate_confidences(records: Sequence[MatchWeight], size: int) -> list[float]:
    """Return each candidate's probability of being a duplicate of a record of the same index.

    A person may be entered any number of times, so the candidates do not compete.
    """
    return [sigmoid(each.log_odds(-math.log(size))) for each in records]


def confidences(records: Sequence[MatchWeight], size: int) -> list[float]:
    """Return each candidate's probability, in an index of `size` records. They sum to at most 1."""
    prior = -math.log(size)
    log_odds = [prior + each.weight - each.penalty for each in records]
    top = max([0, *log_odds])
    absent, odds = math.exp(-top), [math.exp(each - top) for each in log_odds]
    alone = duplicate_confidences(records, size)
    total = absent + sum(odds)
    return [each * (absent + own) / total for each, own in zip(alone, odds, strict=True)]
