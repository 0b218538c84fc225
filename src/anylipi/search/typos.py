"""Typo tolerance in search: adds the words that a Latin query word may be a mistake for.

`bhopsl` gets the candidate भोपाल as a typo, and `hydrbd` gets హైదరాబాద్ as dropped vowels.
`anylipi.corrector` recognizes the mistakes. This module decides when to look for them.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from rapidfuzz.distance import LCSseq

from anylipi.analyzer import keys_of
from anylipi.corrector import SHORTEST_TYPO, Correction, Corrector
from anylipi.search import parameters as p
from anylipi.search.lookup import Entries, Nearness, forms_of
from anylipi.search.plan import Candidate, Expansion, Kind
from anylipi.search.terms import Mode
from anylipi.transliteration import Model, readable

MISTAKES = (Kind.TYPO, Kind.DROPPED_VOWELS)

# A key with two consonants in a row may have lost a vowel between them.
_MAY_LACK_VOWELS = re.compile("[^aeiou]{2}")
# One with three in a row, or with no vowel, very likely has: `lksmi`.
_LACKS_VOWELS = re.compile("[^aeiou]{3}|^[^aeiou]+$")

# The form to compare (a word or its stem), the vocabulary's word, and the penalty for a stem.
_Suspect = tuple[str, str, float]


def kinds_of_last_resort(expansion: Expansion, mode: Mode) -> list[Kind]:
    """Return the kinds of mistake that may match only if the word has no good match."""
    is_long = len(expansion.word) >= p.SHORTEST_CREDIBLE_TYPO and not (
        mode.strict or mode.all_words
    )
    lacks_vowels = _LACKS_VOWELS.search(expansion.key)
    return [Kind.TYPO] * (not is_long) + [Kind.DROPPED_VOWELS] * (not lacks_vowels)


def has_good_match(expansion: Expansion, is_there: Callable[[str], bool]) -> bool:
    """Say whether the index has the word as typed, or a match good enough to rule out a typo."""
    # A short form proves nothing: `kr` is Kumar, but may also be kar.
    others = (c for c in expansion.candidates if c.kind not in (*MISTAKES, Kind.SHORT_FORM))
    good = (each for each in others if each.log_odds >= p.GOOD_LOG_ODDS)
    return is_there(expansion.word) or any(is_there(each.text) for each in good)


def are_due(expansion: Expansion, is_there: Callable[[str], bool]) -> bool:
    """Say whether typo candidates are needed for a word, and have not been computed yet."""
    if expansion.has_typos or len(expansion.words) > 1 or not readable(expansion.word).isascii():
        return False
    may_be_credible = len(kinds_of_last_resort(expansion, Mode())) < len(MISTAKES)
    return may_be_credible or not has_good_match(expansion, is_there)


def candidates(
    looked_up: Sequence[tuple[Expansion, Entries]], model: Model, language: str | None
) -> list[list[Candidate]]:
    """Return each word's typo and dropped-vowel candidates among its vocabulary entries."""
    suspects = [_suspects(*each) for each in looked_up]
    forms = (form for found in suspects for form, _, _ in found)
    corrector = Corrector(forms, model, language, p.TYPO_SPELLINGS)
    return [
        [
            Candidate(word, round(log_odds - cost, 3), kind)
            for form, word, cost in found
            for log_odds, kind in _first_mistake(
                expansion, corrector.corrections(readable(expansion.word), form)
            )
        ]
        for (expansion, _), found in zip(looked_up, suspects, strict=True)
    ]


def _suspects(expansion: Expansion, entries: Entries) -> list[_Suspect]:
    """Filter the entries by their keys first, since romanizing each one is slow."""
    typed, key = readable(expansion.word), expansion.key
    may_lack_vowels = _MAY_LACK_VOWELS.search(key)
    suspects, others = list[_Suspect](), list[_Suspect]()
    for word, by_stem, nearness in entries.variants[0]:
        is_near = nearness is not Nearness.COARSE_KEY and len(typed) >= SHORTEST_TYPO
        if is_near or may_lack_vowels or word.isascii():
            for form in forms_of(word, by_stem):
                suspect = (form, word, p.STEM_COST * by_stem)
                (suspects if is_near or form.isascii() else others).append(suspect)
    (keys,) = keys_of([form for form, _, _ in others], "fine")
    pairs = zip(others, keys, strict=True)
    return suspects + [each for each, full in pairs if _may_shorten_to(full, key)]


def _may_shorten_to(full: str, key: str) -> bool:
    # A quarter of the letters may differ, since a script may write one consonant for another, as
    # Tamil writes t for d.
    return len(full) >= len(key) and LCSseq.similarity(full, key) >= len(key) - len(key) // 4


def _first_mistake(
    expansion: Expansion, corrections: Iterable[Correction]
) -> Iterator[tuple[float, Kind]]:
    """Yield the log-odds and kind of the first correction that search accepts, if there is one."""
    may_lack_vowels = _MAY_LACK_VOWELS.search(expansion.key)
    for correction in corrections:
        penalty = p.TYPO_SPELLING_SHARE * correction.log_ratio
        if may_lack_vowels and correction.drops_vowels:
            yield p.DROPPED_VOWELS_LOG_ODDS + penalty, Kind.DROPPED_VOWELS
            return
        if correction.is_keyboard_typo:
            yield p.TYPO_LOG_ODDS + penalty, Kind.TYPO
            return
