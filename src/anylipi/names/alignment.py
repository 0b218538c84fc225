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
from anylipi.names.word_pairs import Likeness


class Evidence(NamedTuple):
    """That two names are one: `support` in log-odds, and the `doubt` that no support makes up for.

    `agreeing` is how many words agree, without initials and titles.
    """

    support: float
    doubt: float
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


def weigh(
    ours: Name, theirs: Name, alike: Iterable[Likeness], share: Callable[[str], float]
) -> Evidence:
    """Return the evidence of two names. `share` gives the share of names that have a word of ours.

    Words are paired first, the surest and longest before the others, and then initials.
    """
    left = [dict(enumerate(name.parts)) for name in (ours, theirs)]
    support, doubt, order = 0.0, 0.0, list[tuple[int, int]]()
    for a, b, log_chance in sorted(alike, key=_precedence):
        spans = range(a.start, a.end), range(b.start, b.end)
        is_free = all(at in side for side, span in zip(left, spans, strict=True) for at in span)
        if not is_free or log_chance < -p.CONTRADICTION_COST:
            continue
        parts = [[side[at] for at in span] for side, span in zip(left, spans, strict=True)]
        if any(all(map(_is_title, each)) for each in parts):
            if log_chance < -1:
                continue
            support += p.TITLE_GAIN
        elif log_chance < -1 and any(each.letters for row in parts for each in row):
            continue
        else:
            support -= math.log(math.prod(share(each.word) for each in parts[0]))
            doubt -= log_chance
            order.append((a.start, b.start))
        for side, span in zip(left, spans, strict=True):
            for at in span:
                del side[at]
    agreeing = len(order)
    support -= p.MISSING_TITLE_COST * sum(_is_title(x) for side in left for x in side.values())
    units = [list(_units(side)) for side in left]
    support += _pair_initials(units[0], units[1], order)
    support -= p.OTHER_ORDER_COST * _is_crossed(order)
    doubt += p.CROSSED_INITIALS_COST * _is_crossed(order[agreeing:])
    support += p.COMPLETE_GAIN * (not any(units))
    missing, lasting = _leftovers(units, order)
    if agreeing == 1 and len(order) > 1:
        support, doubt = support + p.ONLY_INITIALS_COST, doubt + p.ONLY_INITIALS_COST
    is_thin = len(order) == 1 and any(not unit.letters for side in units for unit in side)
    return Evidence(support - missing, doubt + lasting + p.ONE_WORD_COST * is_thin, agreeing)


def _precedence(likeness: Likeness) -> tuple[float, int]:
    a, b, log_chance = likeness
    return -log_chance - 2 * (a.end - a.start + b.end - b.start), abs(a.start - b.start)


def _is_crossed(order: list[tuple[int, int]]) -> bool:
    return any(a[1] > b[1] for a, b in pairwise(sorted(order, key=lambda pair: pair[0])))


def _is_title(part: Part) -> bool:
    return part.is_title or part.is_rank


def _units(parts: dict[int, Part]) -> Iterator[_Unit]:
    for at, part in parts.items():
        if not _is_title(part):
            yield from (_Unit(at, part, letters) for letters in part.letters or [None])


def _pair_initials(ours: list[_Unit], theirs: list[_Unit], order: list[tuple[int, int]]) -> float:
    """Take the units that fit each other out of both lists, and return what they add."""
    support = 0.0
    for gain in (p.INITIAL_GAIN, p.RARE_INITIAL_GAIN):
        for a in list(ours):
            if b := next((b for b in theirs if _fit(a, b, gain != p.INITIAL_GAIN)), None):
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


def _leftovers(units: list[list[_Unit]], order: list[tuple[int, int]]) -> tuple[float, float]:
    """Return what the units that nothing answers cost: in support, and in doubt."""
    missing, doubt, places = 0.0, 0.0, [set[int](), set[int]()]
    for side, left in enumerate(units):
        paired = [pair[side] for pair in order] or [0]
        for unit in left:
            place = (unit.at > max(paired)) - (unit.at < min(paired))
            if unit.part.word.isdecimal():
                doubt += p.WEAK_CONTRADICTION_COST
            elif is_filler(unit.part.word):
                missing += p.MISSING_FILLER_COST
                continue
            elif not place or (unit.letters and (place > 0 or len(order) == 1)):
                missing += p.MISSING_MIDDLE_COST
            else:
                missing += p.MISSING_END_COST
                doubt += p.MISSING_FIRST_COST * (place < 0)
            places[side].add(place)
    if all(units):
        is_plain = not places[0].isdisjoint(places[1])
        doubt = max(doubt, p.CONTRADICTION_COST if is_plain else p.WEAK_CONTRADICTION_COST)
    return missing, doubt
