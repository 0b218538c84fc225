"""Aligning the words of two names, and weighing what agrees, is missing and contradicts.

The weights are log-likelihood ratios, as in Fellegi and Sunter's record linkage: a word that agrees
counts for the logarithm of one over its share of names.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from anylipi.names import initials
from anylipi.names import parameters as p
from anylipi.names.common_words import is_filler
from anylipi.names.initials import Letters
from anylipi.names.parts import Part
from anylipi.names.spans import Name
from anylipi.names.word_pairs import Likeness, log_chance

# The positions, in each name, of what has been paired.
_Order = list[tuple[int, int]]


class MatchWeight(NamedTuple):
    """That two names are one: `support` in log-odds, and the `doubt` that no support makes up for.

    `thinness` is the part of the doubt that comes from what is missing, and not from what differs.
    `agreeing` is how many words agree, without initials and titles.
    """

    support: float
    doubt: float
    thinness: float
    agreeing: int

    def log_odds(self, prior: float) -> float:
        """Return the log-odds, given those from before the names were seen."""
        return -_log_sum(-(prior + self.support), -p.CEILING) - self.doubt


def chance(log_odds: float) -> float:
    """Return the probability that has these log-odds."""
    return math.exp(-_log_sum(0, -log_odds))


def _log_sum(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


class _Unit(NamedTuple):
    """A part that no word has answered, or one letter of its glued initials."""

    at: int
    part: Part
    letters: Letters | None


def align_names(
    ours: Name, theirs: Name, alike: Iterable[Likeness], share: Callable[[str], float]
) -> MatchWeight:
    """Return the evidence of two names. `share` gives the share of names that have a word of ours.

    Words are paired first, and then initials.
    """
    left = [dict(enumerate(name.parts)) for name in (ours, theirs)]
    order: _Order = []
    support, doubt = _pair_words(left, alike, share, order)
    agreeing = len(order)
    support -= p.MISSING_TITLE_COST * sum(x.is_optional for side in left for x in side.values())
    units = [list(_units(side)) for side in left]
    support += _pair_initials(units[0], units[1], order)
    support += p.COMPLETE_GAIN * (not any(units)) - p.OTHER_ORDER_COST * _is_crossed(order)
    missing, contradiction, thinness = _leftovers(units, order, len(order) > agreeing)
    doubt += contradiction + p.CROSSED_INITIALS_COST * _is_crossed(order[agreeing:])
    if agreeing == 1 and len(order) > 1:
        # This lowers the ceiling, and leaves weak evidence as it is.
        support, thinness = support + p.ONLY_INITIALS_COST, thinness + p.ONLY_INITIALS_COST
    elif len(order) == 1 and any(not unit.letters for side in units for unit in side):
        thinness += p.ONE_WORD_COST
    return MatchWeight(support - missing, doubt + thinness, thinness, agreeing)


def _pair_words(
    left: list[dict[int, Part]],
    alike: Iterable[Likeness],
    share: Callable[[str], float],
    order: _Order,
) -> tuple[float, float]:
    """Take the words that agree out of `left`, and return their support and their doubt."""
    support = doubt = 0.0
    for a, b, log_odds in sorted(alike, key=_precedence):
        spans = list(zip(left, (range(a.start, a.end), range(b.start, b.end)), strict=True))
        if not all(at in side for side, span in spans for at in span):
            continue
        parts = [[side[at] for at in span] for side, span in spans]
        is_title = any(all(each.is_optional for each in row) for row in parts)
        is_short = is_title or any(each.letters for row in parts for each in row)
        sureness = log_chance(log_odds)
        if sureness < (p.LEAST_FOR_SHORT_WORDS if is_short else -p.CONTRADICTION_COST):
            continue
        if is_title:
            support += p.TITLE_GAIN
        else:
            support -= sum(math.log(share(each.word)) for each in parts[0])
            support += p.CLOSENESS * (max(min(log_odds, p.CLOSEST), 0) - p.BEYOND_DOUBT)
            doubt -= sureness
            order.append((a.start, b.start))
        for side, span in spans:
            for at in span:
                del side[at]
    return support, doubt


def _precedence(likeness: Likeness) -> tuple[float, int]:
    """The surest and the longest come first, and of those the ones at the same position."""
    a, b, log_odds = likeness
    words = a.end - a.start + b.end - b.start
    return -log_chance(log_odds) - p.PRECEDENCE_PER_WORD * words, abs(a.start - b.start)


def _is_crossed(order: _Order) -> bool:
    return any(a[1] > b[1] for a, b in pairwise(sorted(order, key=lambda pair: pair[0])))


def _units(parts: dict[int, Part]) -> Iterator[_Unit]:
    for at, part in parts.items():
        if not part.is_optional:
            yield from (_Unit(at, part, letters) for letters in part.letters or [None])


def _pair_initials(ours: list[_Unit], theirs: list[_Unit], order: _Order) -> float:
    """Take the units that fit each other out of both lists, and return what they add."""
    support = 0.0
    for rare, gain in ((False, p.INITIAL_GAIN), (True, p.RARE_INITIAL_GAIN)):
        for a in list(ours):
            if b := next((b for b in theirs if _fit(a, b, rare)), None):
                ours.remove(a)
                theirs.remove(b)
                order.append((a.at, b.at))
                support += gain
    return support


def _fit(a: _Unit, b: _Unit, rare: bool) -> bool:
    if not (a.letters or b.letters):
        return False
    first, second = (each.letters or initials.first_letters(each.part.word) for each in (a, b))
    return any(
        letter in theirs.usual or (rare and letter in theirs.rare)
        for ours, theirs in ((first, second), (second, first))
        for letter in ours.usual
    )


def _leftovers(
    units: list[list[_Unit]], order: _Order, has_initials: bool
) -> tuple[float, float, float]:
    """Return what the units that nothing answers cost: in support, in doubt, and in thinness.

    Initials are often left out altogether. If `has_initials` says that some have been paired, one
    that is left before them is a missing first name.
    """
    missing, doubt, thinness, places = 0.0, 0.0, 0.0, [set[int](), set[int]()]
    for side, left in enumerate(units):
        paired = [pair[side] for pair in order] or [0]
        for unit in left:
            place = (unit.at > max(paired)) - (unit.at < min(paired))
            if unit.part.word.isdecimal():
                doubt += p.WEAK_CONTRADICTION_COST
            elif is_filler(unit.part.word):
                missing += p.MISSING_FILLER_COST
                continue
            elif unit.letters and not (place < 0 and has_initials):
                missing += p.MISSING_INITIAL_COST
            elif not place:
                missing += p.MISSING_MIDDLE_COST
            else:
                missing += p.MISSING_END_COST
                thinness = max(thinness, p.MISSING_FIRST_COST * (place < 0))
            places[side].add(place)
    if all(units):
        is_plain = not places[0].isdisjoint(places[1])
        doubt = max(doubt, p.CONTRADICTION_COST if is_plain else p.WEAK_CONTRADICTION_COST)
    return missing, doubt, 0 if doubt else thinness
