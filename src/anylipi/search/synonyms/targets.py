"""Expands the targets of synonym rules and conventions to the spellings that the index has.

The target `lal mirch` becomes the candidates `lal mirch` and लाल मिर्च.
"""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from itertools import islice, product
from operator import contains
from typing import NamedTuple

from anylipi.analyzer import script_of
from anylipi.analyzer.scripts import COMMON
from anylipi.lexicon.words import TrieLexicon
from anylipi.names.compounds import may_be_joined
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.parameters import SAME_LOG_ODDS
from anylipi.search.planning.expander import Expander
from anylipi.search.planning.plan import Candidate, Expansion, Kind, Words
from anylipi.search.planning.variants import ExpansionInput
from anylipi.search.synonyms import parameters as p

_SPELLINGS = (Kind.SOUND, Kind.INFLECTION, Kind.JOINED)
_SPLIT_DECIMAL = re.compile(r"(?<=\d) (?=\d)")


class Slot(NamedTuple):
    """What may stand for some `typed` words: phrases as `written`, or `sounded` in any spelling.

    One that `is_own` also takes the spellings of the typed word itself.
    """

    typed: Words
    written: Sequence[str]
    sounded: Sequence[str] = ()
    is_own: bool = False


# A phrase to find, with one choice from each slot.
Target = tuple[Slot, ...]


def synonym_candidates(
    triggered: Sequence[Mapping[Words, Sequence[Target]]],
    expansions: Sequence[Mapping[Words, Expansion]],
    expander: Expander,
    lexicon: TrieLexicon,
    known: KnownPairs,
) -> list[dict[Words, list[Candidate]]]:
    """Convert each query's `{query words: targets}` to `{query words: candidates}`."""
    if not any(triggered):
        return [{} for _ in triggered]
    slots = [[x for row in each.values() for target in row for x in target] for each in triggered]
    inputs = [_inputs(phrase for slot in row for phrase in slot.sounded) for row in slots]
    found = expander.expand({item: None for row in inputs for item in row}, lexicon)
    texts = {text for each in found.values() for text in each.texts()}
    texts |= {text for row in slots for slot in row for text in slot.written}
    indexed = lexicon.counts({word for text in texts for word in text.split()})
    return [
        _Targets(own, {item.words: found[item] for item in row}, indexed, known).of(each)
        for each, own, row in zip(triggered, expansions, inputs, strict=True)
    ]


class _Targets(NamedTuple):
    """Fills one query's slots, given the expansions of its `own` words and of `sounded` ones."""

    own: Mapping[Words, Expansion]
    sounded: Mapping[Words, Expansion]
    indexed: Container[str]
    known: KnownPairs

    def of(self, triggered: Mapping[Words, Sequence[Target]]) -> dict[Words, list[Candidate]]:
        found = {words: self._candidates(words, targets) for words, targets in triggered.items()}
        return {words: candidates for words, candidates in found.items() if candidates}

    def _candidates(self, words: Words, targets: Sequence[Target]) -> list[Candidate]:
        (low, high), found = p.SYNONYM_LOG_ODDS, dict[str, float]()
        for target in targets:
            rows = product(*(self._choices(slot).items() for slot in target))
            for row in islice(rows, p.MOST_TARGET_ROWS if target[1:] else None):
                text, value = " ".join(text for text, _ in row), min(value for _, value in row)
                found[text] = max(found.get(text, low), min(value, high))
        # The query's words find these themselves.
        plain = [_spellings(self.own.get((word,)), p.SYNONYM_ALONE_LOG_ODDS) for word in words]
        return [
            Candidate.by_rule(text, value, Kind.KNOWN_PAIR)
            for text, value in found.items()
            if not (len(text.split()) == len(words) > 1 and all(map(contains, plain, text.split())))
        ]

    def _choices(self, slot: Slot) -> dict[str, float]:
        found = _spellings(self.own[slot.typed], p.SYNONYM_ALONE_LOG_ODDS) if slot.is_own else {}
        written = (x for x in slot.written if all(map(self.indexed.__contains__, x.split())))
        others = dict.fromkeys(written, SAME_LOG_ODDS)
        for phrase in slot.sounded:
            others = _by_sound(phrase, self.sounded, self.indexed) | others
        typed = "".join(slot.typed)
        return found | {x: value for x, value in others.items() if not self.known.bars(typed, x)}


def _inputs(targets: Iterable[str]) -> list[ExpansionInput]:
    """Return the target words to expand for one query. Those past the limit match only exactly."""
    rows = [tuple(target.split()) for target in targets]
    words = [(word,) for row in rows for word in row]
    compounds = [row for row in rows if len(row) == 2 and may_be_joined(row)]
    wanted = islice(dict.fromkeys(words + compounds), p.MOST_SYNONYM_WORDS)
    return [ExpansionInput(each, is_typed=False) for each in wanted]


def _spellings(expansion: Expansion | None, least: float) -> dict[str, float]:
    """Return a word and its spellings that have this confidence, the surest first."""
    if expansion is None:
        return {}
    best = {expansion.word: SAME_LOG_ODDS}
    for text, _, kind, confidence in sorted(expansion.candidates, key=lambda x: -x.confidence):
        if kind in _SPELLINGS and confidence >= least:
            best.setdefault(text, confidence)
    return best


def _by_sound(
    phrase: str, expansions: Mapping[Words, Expansion], indexed: Container[str]
) -> dict[str, float]:
    """Return a phrase as it is written, and as the `indexed` words spell it."""

    def spellings(words: Words, least: float) -> dict[str, float]:
        found = _spellings(expansions.get(words), least).items()
        return {"".join(words): SAME_LOG_ODDS} | {x: value for x, value in found if x in indexed}

    row = tuple(phrase.split())
    found = spellings(row, p.SYNONYM_ALONE_LOG_ODDS) if len(row) <= 2 else {}
    if len(row) > 1:
        found |= dict.fromkeys([phrase, _SPLIT_DECIMAL.sub(".", phrase)], SAME_LOG_ODDS)
        found |= _phrase_spellings([spellings((word,), p.SYNONYM_WORD_LOG_ODDS) for word in row])
    return found


def _phrase_spellings(choices: list[dict[str, float]]) -> dict[str, float]:
    """Return the likeliest spellings of a phrase. Each is in one script, apart from numbers."""
    rows: dict[str, float] = {}
    for script in dict.fromkeys(script_of(word) for each in choices for word in each):
        ours = [[w for w in each if script_of(w) in (script, COMMON)] for each in choices]
        beam: list[tuple[float, Words]] = [(0.0, ())]
        for words, log_odds in zip(ours, choices, strict=True):
            grown = ((x + log_odds[w], (*row, w)) for (x, row), w in product(beam, words))
            beam = sorted(grown, reverse=True)[: p.MOST_SYNONYM_ROWS]
        rows |= {" ".join(row): total / len(row) for total, row in beam}
    return rows
