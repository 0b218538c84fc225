"""Applying weights to a plan: which candidates count as matches of each word, and for how much."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from anylipi.mappings.fields import Derived
from anylipi.search.plan import Candidate, Kind, Plan, Term
from anylipi.search.statistics import Statistics
from anylipi.search.vocabulary import near_keys
from anylipi.search.weights import Weights

# The typed word stands among its sound-alikes as a match of these odds.
_TYPED_ODDS = 5.0
# Two words in a row that spell the query word are a match of these odds.
_SPLIT_ODDS = 1.5
# One word that spells two query words needs these.
_JOINED_ODDS = 0.0
# Above these odds a common word gains for being common, and below them it loses.
_EVEN = 2.0
# Past these odds a word's best match is sure, and loses no weight.
_SURE = 3.0
# A long word seldom comes near another by chance. Each letter past the usual lowers the odds that
# its matches need, and a short word needs more.
_USUAL_LENGTH, _LENGTHS, _PER_LETTER = 6, (4, 12), 0.8
# As a word's plausibility falls between these, its threshold rises to the strict one.
_WORDLIKE, _NONSENSE = -4.6, -5.8
# With no vocabulary to rescore, a spelling counts for less the looser its key. Keys one edit away
# are hundreds to a word, and for a short word mostly wrong.
_FIRST_KEY, _OTHER_KEY, _NEAR_KEY = 0.9, 0.75, 0.5
_MOST_WORDS_FOR_NEAR_KEYS, _SHORTEST_NEAR_KEY = 6, 5
_SLIPS = (Kind.TYPO, Kind.DROPPED_VOWELS)


class Winner(NamedTuple):
    """A match with its weight, where the typed word has 1. A `weak` one makes no hit alone."""

    weight: float
    kind: Kind
    weak: bool = False


class Key(NamedTuple):
    """Keys that a word matches by. Some hold only for documents that the vocabulary lacks."""

    derived: Derived
    values: list[str]
    winner: Winner
    only_unlisted: bool


@dataclass(frozen=True)
class Selection:
    """What one query word matches. `winners` come best first, and `rarity` is their shared IDF."""

    winners: dict[str, Winner]
    splits: list[list[list[str]]]
    split_weight: float
    keys: list[Key]
    rarity: float


def rarity(count: float, statistics: Statistics) -> float:
    """Return BM25's inverse document frequency."""
    return math.log(1 + (max(statistics.documents - count, 0) + 0.5) / (count + 0.5))


def select(term: Term, plan: Plan, weights: Weights, strict: bool) -> Selection:
    """Choose a word's matches. They share one rarity, or a rare misspelling would come first."""
    statistics = plan.statistics
    is_there = statistics.count(term.word) > 0
    least = _least_odds(term, weights.strict_threshold if strict else weights.threshold)
    reach = weights.context if len(plan.terms) > 1 and not strict else 0
    winners, best = _weigh(
        _credible(term, weights, strict), statistics, weights, least, is_there, reach
    )
    is_lost = not is_there and all(winner.weak for winner in winners.values())
    in_doubt = not plan.has_vocabulary or (is_lost and not strict and not _doubt(term))
    winners = {term.word: Winner(1.0, Kind.TYPED)} | winners
    top = max((w.weight for word, w in winners.items() if statistics.count(word)), default=1.0)
    count = sum(statistics.count(word) * min(w.weight / top, 1) ** 4 for word, w in winners.items())
    return Selection(
        winners,
        term.splits,
        _weight(_SPLIT_ODDS, max(best, _SPLIT_ODDS), weights),
        [] if term.barred else _keys(term, plan, weights, strict, in_doubt),
        rarity(max(count, 1), statistics),
    )


def _least_odds(term: Term, threshold: float) -> float:
    length = min(max(len(term.iso), _LENGTHS[0]), _LENGTHS[1])
    return threshold - _PER_LETTER * (length - _USUAL_LENGTH)


def _doubt(term: Term) -> float:
    """From 0 for a word to 1 for nonsense, of which the model finds many readings fair."""
    return min(max((_WORDLIKE - term.plausibility) / (_WORDLIKE - _NONSENSE), 0), 1)


def _credible(term: Term, weights: Weights, strict: bool) -> list[Candidate]:
    """A typo is never a confident match. Nonsense needs a confident one, or to be a slip."""
    if strict:
        return [candidate for candidate in term.candidates if candidate.kind is not Kind.TYPO]
    if not (doubt := _doubt(term)):
        return term.candidates
    least = _least_odds(term, weights.threshold * (1 - doubt) + weights.strict_threshold * doubt)
    return [c for c in term.candidates if c.odds >= least or c.kind in _SLIPS]


def select_joined(candidates: list[Candidate], plan: Plan, weights: Weights) -> dict[str, Winner]:
    """Choose the words that spell several query words. Only a confident match counts."""
    return _weigh(candidates, plan.statistics, weights, _JOINED_ODDS, is_there=False)[0]


def _weigh(
    candidates: Iterable[Candidate],
    statistics: Statistics,
    weights: Weights,
    least: float,
    is_there: bool,
    reach: float = 0,
) -> tuple[dict[str, Winner], float]:
    """Return the winners, and the best score among them."""
    scored = []
    for word, odds, kind in candidates:
        if odds >= least - reach and (count := statistics.count(word)):
            score = odds - weights.inflection * (kind is Kind.INFLECTION)
            score += weights.commonness * math.log(count) * math.tanh((odds - _EVEN) / 2)
            scored.append((score, odds, word, kind))
    scored.sort(reverse=True)
    best = max(scored[0][0] if scored else -math.inf, _TYPED_ODDS if is_there else -math.inf)
    winners: dict[str, Winner] = {}
    for score, odds, word, kind in scored:
        # A confident match is kept however far behind, since each script has a best of its own.
        behind = best - weights.window - score if odds < weights.strict_threshold else 0
        if (short := max(behind, least - odds)) <= reach:
            winners.setdefault(word, Winner(_weight(score, best, weights), kind, short > 0))
    return winners, best


def _weight(score: float, best: float, weights: Weights) -> float:
    behind = best - score + max(_SURE - best, 0)
    return weights.vocabulary * math.exp(-weights.falloff * behind)


def _keys(term: Term, plan: Plan, weights: Weights, strict: bool, in_doubt: bool) -> list[Key]:
    """Tiers 1 and 2 answer wherever the vocabulary has not."""

    def spelt(values: list[str], share: float, only_unlisted: bool) -> Key:
        winner = Winner(weights.spelling * share, Kind.SPELLING)
        return Key(Derived.SPELLING, values, winner, only_unlisted)

    keys = [
        spelt(term.spellings, 1, not in_doubt),
        spelt(term.fine[:1], _FIRST_KEY, not in_doubt),
        spelt(term.fine, _OTHER_KEY, not in_doubt),
        Key(Derived.ISO, [term.iso], Winner(weights.iso, Kind.ISO), not in_doubt),
    ]
    is_needed = plan.statistics.unlisted or not plan.has_vocabulary
    if is_needed and not strict and len(plan.terms) <= _MOST_WORDS_FOR_NEAR_KEYS:
        near = near_keys([key for key in term.fine if len(key) >= _SHORTEST_NEAR_KEY])
        keys += [spelt(near, _NEAR_KEY, plan.has_vocabulary)] if near else []
    if not strict:
        winner = Winner(weights.soundex, Kind.SOUNDEX)
        keys.append(Key(Derived.SOUNDEX, [term.soundex], winner, plan.has_vocabulary))
    return [
        key
        for key in keys
        if term.spellings
        and key.winner.weight
        and (plan.statistics.unlisted or not key.only_unlisted)
    ]
