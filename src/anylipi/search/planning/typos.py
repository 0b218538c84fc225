"""Finds the words that a Latin query word may be a mistake for.

`bhopsl` gets the candidate भोपाल as a typo, and `hydrbd` gets హైదరాబాద్ as dropped vowels. A walk
that allows more random edits finds the suspects, and `anylipi.corrector` recognizes the mistakes.
"""

import math
import re
from collections.abc import Iterator, Sequence

from rapidfuzz.distance import OSA, LCSseq

from anylipi.analyzer import keys_of
from anylipi.corrector import SHORTEST_SKELETON, SHORTEST_TYPO, VOWELS, Corrector
from anylipi.lexicon.segment import form_of
from anylipi.lexicon.walk import Edits
from anylipi.lexicon.words import Found, TrieLexicon
from anylipi.search import parameters as p
from anylipi.search.planning.lattices import Source, lattices_of
from anylipi.search.planning.plan import Candidate, Expansion, Kind
from anylipi.transliteration import Model, readable
from anylipi.transliteration.commonness import COMMON, commonness_of

MISTAKES = (Kind.TYPO, Kind.DROPPED_VOWELS)
# A key with two consonants in a row may have lost a vowel between them.
_MAY_LACK_VOWELS = re.compile("[^aeiou]{2}")
# One with three in a row, or with no vowel, very likely has, if it has few: `lksmi`.
_LACKS_VOWELS = re.compile("[^aeiou]{3}|^[^aeiou]+$")


def near_words(
    words: Sequence[str],
    lexicon: TrieLexicon,
    model: Model,
    language: str | None,
    edits: Edits,
    floor: float,
) -> list[list[Found]]:
    """Return what a walk with these `edits` finds for each readable word, best first."""
    tables = lattices_of(map(Source, words), lexicon.scripts, model, language)
    lattices = [each._replace(floor=floor) for word in words for each in tables[Source(word)]]
    reached = iter(lexicon.find(lattices, edits))
    rows = (
        [(-x, each) for _ in tables[Source(word)] for each, x in next(reached).items()]
        for word in words
    )
    return [list({each: None for _, each in sorted(row)}) for row in rows]


def mistakes(
    expansions: Sequence[Expansion],
    lexicon: TrieLexicon,
    model: Model,
    language: str | None,
    is_deep: bool,
) -> list[list[Candidate]]:
    """Return each word's mistakes. Unless `is_deep`, those are only vowels that it surely lacks."""
    due = {
        typed: each.key
        for each in expansions
        if len(typed := readable(each.word)) >= SHORTEST_SKELETON and typed.isascii()
        if len(each.words) == 1 and (is_deep or _lacks_vowels(typed, each.key))
    }
    edits = p.TYPO_WALK if is_deep else p.VOWEL_WALK
    near = near_words(list(due), lexicon, model, language, *edits) if due else []
    suspects = {x: _suspects(x, due[x], row, is_deep) for x, row in zip(due, near, strict=True)}
    forms = (form for row in suspects.values() for form, _ in row)
    corrector = Corrector(forms, model, language, p.TYPO_SPELLINGS)

    def found(typed: str) -> Iterator[Candidate]:
        for form, each in suspects.get(typed, ()):
            for correction in corrector.corrections(typed, form):
                cost = p.STEM_COST * bool(each.stem) - p.TYPO_SPELLING_SHARE * correction.log_ratio
                if correction.drops_vowels and _MAY_LACK_VOWELS.search(due[typed]):
                    value, kind = p.ABBREVIATION_LOG_ODDS, Kind.DROPPED_VOWELS
                elif is_deep and correction.is_keyboard_typo:
                    value, kind = p.TYPO_LOG_ODDS, Kind.TYPO
                else:
                    continue
                value = round(value - cost, 3)
                yield Candidate(each.word, value, kind, -math.inf if is_deep else value)
                break

    return [list(found(readable(x.word))) if len(x.words) == 1 else [] for x in expansions]


def _lacks_vowels(typed: str, key: str) -> bool:
    vowels = sum(map(VOWELS.__contains__, typed))
    if not _LACKS_VOWELS.search(key) or 5 * vowels > len(typed):
        return False
    # An English word is whole: `spring` is not "sparing".
    return not vowels or commonness_of([typed])[typed] < COMMON


def _suspects(typed: str, key: str, near: list[Found], is_deep: bool) -> list[tuple[str, Found]]:
    """Return (form, word) for the words whose keys fit a mistake, since romanizing each is slow."""
    rows = [(form_of(each.word, each.stem), each) for each in near]
    may_be_typo = is_deep and len(typed) >= SHORTEST_TYPO - 1
    # A quarter of the letters may differ, since a script may write one consonant for another, as
    # Tamil writes t for d.
    slack, may_lack_vowels = len(key) // 4, _MAY_LACK_VOWELS.search(key)
    return [
        row
        for row, full in zip(rows, *keys_of([form for form, _ in rows], "fine"), strict=True)
        if (may_be_typo and OSA.distance(full, key) <= 1 + slack)
        or (
            may_lack_vowels
            and LCSseq.similarity(full, key) >= len(key) - slack <= len(full) - slack
        )
    ]
