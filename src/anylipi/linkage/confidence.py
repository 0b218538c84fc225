"""From the evidence of each column to the probability that a record is the row's person.

Before the names are seen, the person is as likely to be in the index as not, and any record is as
likely as another. So a match in a larger index needs more evidence, and namesakes share their
confidence.
"""

import math
from collections.abc import Sequence

from anylipi.linkage import parameters as p
from anylipi.names.alignment import MatchWeight, chance


def of_record(columns: Sequence[MatchWeight]) -> MatchWeight:
    """Return the evidence of a record, given that of its name and of its other columns."""
    name, *others = columns
    # A father who is given by his first name alone says less, and is no reason for doubt.
    support = sum(max(each.support - each.thinness, -p.MOST_DOUBT) for each in others)
    doubt = sum(min(each.doubt - each.thinness, p.MOST_DOUBT) for each in others)
    return name._replace(support=name.support + support, doubt=name.doubt + doubt)


def confidences(records: Sequence[MatchWeight], size: int) -> list[float]:
    """Return the probability of each record of an index of this size. They add up to 1 at most."""
    prior = -math.log(size)
    log_odds = [prior + each.support - each.doubt for each in records]
    top = max([0, *log_odds])
    absent, odds = math.exp(-top), [math.exp(each - top) for each in log_odds]
    alone = [chance(each.log_odds(prior)) for each in records]
    total = absent + sum(odds)
    return [each * (absent + own) / total for each, own in zip(alone, odds, strict=True)]
