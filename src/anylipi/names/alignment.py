"""Aligns the words of two names, and adds up a match weight from what agrees and what differs.

The weights are log-likelihood ratios, as in Fellegi and Sunter's record linkage. A word that agrees
adds `-log(share)`, where `share` is the fraction of names that contain it.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from anylipi.names import genders, initials
from anylipi.names import parameters as p
from anylipi.names.common_words import is_filler
from anylipi.names.initials import Letters
from anylipi.names.parts import Part
from anylipi.names.spans import Name
from anylipi.names.word_pairs import SpanPair, log_probability_of

# For each pair made so far, its position in our name and in theirs.
_Order = list[tuple[int, int]]


class MatchWeight(NamedTuple):
    """How strongly two names agree.

    - `weight` is the log-likelihood ratio that they are one person's.
    - `penalty` is subtracted after the log-odds are capped, so no `weight` can make up for it.
    - `missing_penalty` is the part of `penalty` that is due to missing words, not conflicting ones.
    - `matched_words` counts the words that agree, not counting initials and titles.
    """

    weight: float
    penalty: float
    missing_penalty: float
    matched_words: int

    def with_others(self, others: Sequence["MatchWeight"]) -> "MatchWeight":
        """Add the evidence of other names of the same two records, such as their fathers'."""
        # There a partial name (a father's first name alone) adds less weight, but no penalty.
        weight = sum(max(x.weight - x.missing_penalty, -p.MAX_COLUMN_PENALTY) for x in others)
        penalty = sum(min(x.penalty - x.missing_penalty, p.MAX_COLUMN_PENALTY) for x in others)
        return self._replace(weight=self.weight + weight, penalty=self.penalty + penalty)

    def log_odds(self, prior: float) -> float:
        """Return the log-odds of a match: `prior + weight`, softly capped, less the penalty."""
        return -_log_sum(-(prior + self.weight), -p.CEILING) - self.penalty


def sigmoid(log_odds: float) -> float:
    """Convert log-odds to a probability, without overflow."""
    return math.exp(-_log_sum(0, -log_odds))


def _log_sum(a: float, b: float) -> float:
    return max(a, b) + math.log1p(math.exp(-abs(a - b)))


class _Unit(NamedTuple):
    """A part of a name that is still unpaired. Joined initials (RK) give one unit per letter."""

    position: int
    part: Part
    letters: Letters | None


def align_names(
    ours: Name, theirs: Name, span_pairs: Iterable[SpanPair], share: Callable[[str], float]
) -> MatchWeight:
    """Return the match weight of two names, pairing qualifiers, then words, then initials.

    A relative's name counts only against that of the same relative.

    `span_pairs` lists the spans that may be the same word, from `WordPairs.alike`. `share` gives
    the fraction of names that contain a word of `ours`.
    """
    span_pairs = [pair for pair in span_pairs if not _is_other_word(ours, theirs, pair)]
    own = _aligned([dict(enumerate(x.parts[: x.own])) for x in (ours, theirs)], span_pairs, share)
    if not ours.relation or ours.relation is not theirs.relation:
        return own
    relatives = [dict(enumerate(x.parts[x.own :], x.own)) for x in (ours, theirs)]
    return own.with_others([_aligned(relatives, span_pairs, share)])


def _is_other_word(ours: Name, theirs: Name, pair: SpanPair) -> bool:
    """Say whether two words differ though they sound alike: II and III, or by their genders."""
    a, b, _ = pair
    if ours.parts[a.start].is_qualifier and theirs.parts[b.start].is_qualifier:
        return a.word != b.word
    rows = (name.parts[x.end - 1 : x.end + 1] for name, x in ((ours, a), (theirs, b)))
    return genders.differ(*([each.word for each in row] for row in rows))


def _aligned(
    unpaired: list[dict[int, Part]], span_pairs: list[SpanPair], share: Callable[[str], float]
) -> MatchWeight:
    """Align two names' parts, by their positions."""
    order: _Order = []
    sensed = _pair_senses(*unpaired)
    weight, penalty = _pair_words(unpaired, span_pairs, share, order)
    matched_words, weight = len(order), weight + sensed
    weight -= p.MISSING_TITLE_COST * sum(x.is_optional for side in unpaired for x in side.values())
    are_twins = all(any(each.is_qualifier for each in side.values()) for side in unpaired)
    units = [list(_units(side)) for side in unpaired]
    weight += _pair_initials(units[0], units[1], order)
    weight += p.COMPLETE_GAIN * (not any(units)) - p.OTHER_ORDER_COST * _is_crossed(order)
    has_initials = len(order) > matched_words
    missing, contradiction, missing_penalty = _unpaired_costs(units, order, has_initials)
    contradiction = max(contradiction, p.CONTRADICTION_COST * are_twins)
    penalty += contradiction + p.CROSSED_INITIALS_COST * _is_crossed(order[matched_words:])
    if matched_words == 1 and has_initials:
        # Adding to both lowers the cap on the log-odds, and leaves a weak match unchanged.
        weight += p.ONLY_INITIALS_COST
        missing_penalty += p.ONLY_INITIALS_COST
    elif len(order) == 1 and any(not unit.letters for side in units for unit in side):
        missing_penalty += p.ONE_WORD_COST
    return MatchWeight(weight - missing, penalty + missing_penalty, missing_penalty, matched_words)


def _pair_senses(ours: dict[int, Part], theirs: dict[int, Part]) -> float:
    """Pair the parts that mean the same, remove them from both sides, and return their weight."""
    weight = 0.0
    for position, a in [(position, part) for position, part in ours.items() if part.senses]:
        for other, b in theirs.items():
            # Two words that may be names are compared by sound.
            is_sure = any(each.is_qualifier or each.is_optional for each in (a, b))
            if a.senses & b.senses and (is_sure or (a.letters and b.letters)):
                del ours[position], theirs[other]
                weight += p.TITLE_GAIN if a.is_optional else p.QUALIFIER_GAIN
                break
    return weight


def _pair_words(
    unpaired: list[dict[int, Part]],
    span_pairs: Iterable[SpanPair],
    share: Callable[[str], float],
    order: _Order,
) -> tuple[float, float]:
    """Pair words greedily, remove them from `unpaired`, and return their weight and penalty."""
    weight = penalty = 0.0
    for a, b, log_odds in sorted(span_pairs, key=_precedence):
        spans = list(zip(unpaired, (range(a.start, a.end), range(b.start, b.end)), strict=True))
        if not all(position in side for side, span in spans for position in span):
            continue
        parts = [[side[position] for position in span] for side, span in spans]
        is_title = any(all(each.is_optional for each in row) for row in parts)
        is_short = is_title or any(each.letters for row in parts for each in row)
        log_probability = log_probability_of(log_odds)
        threshold = p.MIN_SHORT_WORD_LOG_PROBABILITY if is_short else -p.CONTRADICTION_COST
        if log_probability < threshold:
            continue
        if is_title:
            weight += p.TITLE_GAIN
        else:
            weight -= sum(math.log(share(each.word)) for each in parts[0])
            clipped = max(min(log_odds, p.MAX_CLOSENESS_LOG_ODDS), 0)
            weight += p.CLOSENESS * (clipped - p.SURE_LOG_ODDS)
            penalty -= log_probability
            order.append((a.start, b.start))
        for side, span in spans:
            for position in span:
                del side[position]
    return weight, penalty


def _precedence(span_pair: SpanPair) -> tuple[float, int]:
    """Sort the likeliest and longest pairs first, and break ties by closeness of position."""
    a, b, log_odds = span_pair
    words = a.end - a.start + b.end - b.start
    return -log_probability_of(log_odds) - p.PRECEDENCE_PER_WORD * words, abs(a.start - b.start)


def _is_crossed(order: _Order) -> bool:
    return any(a[1] > b[1] for a, b in pairwise(sorted(order, key=lambda pair: pair[0])))


def _units(parts: dict[int, Part]) -> Iterator[_Unit]:
    for position, part in parts.items():
        if not part.is_optional:
            yield from (_Unit(position, part, letters) for letters in part.letters or [None])


def _pair_initials(ours: list[_Unit], theirs: list[_Unit], order: _Order) -> float:
    """Pair initials with initials or words, remove them from both lists, and return the weight."""
    weight = 0.0
    for rare, gain in ((False, p.INITIAL_GAIN), (True, p.RARE_INITIAL_GAIN)):
        for a in list(ours):
            if b := next((b for b in theirs if _fit(a, b, rare)), None):
                ours.remove(a)
                theirs.remove(b)
                order.append((a.position, b.position))
                weight += gain
    return weight


def _fit(a: _Unit, b: _Unit, rare: bool) -> bool:
    if not (a.letters or b.letters) or any(x.part.is_qualifier and not x.letters for x in (a, b)):
        return False
    first, second = (each.letters or initials.first_letters(each.part.word) for each in (a, b))
    return any(
        letter in theirs.usual or (rare and letter in theirs.rare)
        for ours, theirs in ((first, second), (second, first))
        for letter in ours.usual
    )


def _unpaired_costs(
    units: list[list[_Unit]], order: _Order, has_initials: bool
) -> tuple[float, float, float]:
    """Return the cost of the unpaired units, as (lost weight, penalty, missing penalty).

    People often leave out all their initials, so a missing one is cheap. But if some were paired
    (`has_initials`), an unpaired one at the start counts as a missing first name.
    """
    missing, penalty, missing_penalty, locations = 0.0, 0.0, 0.0, [set[int](), set[int]()]
    for side, unpaired in enumerate(units):
        paired = [pair[side] for pair in order] or [0]
        for unit in unpaired:
            # -1 is before all the paired units, 0 is among them, and 1 is after them.
            location = (unit.position > max(paired)) - (unit.position < min(paired))
            if unit.part.word.isdecimal():
                penalty += p.WEAK_CONTRADICTION_COST
            elif unit.part.is_qualifier:
                missing_penalty = p.WEAK_CONTRADICTION_COST
            elif is_filler(unit.part.word):
                missing += p.MISSING_FILLER_COST
                continue
            elif unit.letters and not (location < 0 and has_initials):
                missing += p.MISSING_INITIAL_COST
            elif not location:
                missing += p.MISSING_MIDDLE_COST
            else:
                missing += p.MISSING_END_COST
                missing_penalty = max(missing_penalty, p.MISSING_FIRST_COST * (location < 0))
            locations[side].add(location)
    if all(units):
        is_plain = not locations[0].isdisjoint(locations[1])
        penalty = max(penalty, p.CONTRADICTION_COST if is_plain else p.WEAK_CONTRADICTION_COST)
    return missing, penalty, 0 if penalty else missing_penalty
