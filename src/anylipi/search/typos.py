"""The words of which a Latin query word may be a typo, or a spelling with vowels left out."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence

from anylipi.analyzer import keys_of
from anylipi.search import parameters as p
from anylipi.search import typing_habits
from anylipi.search.lookup import Entries, Nearness, forms_of
from anylipi.search.plan import Candidate, Expansion, Kind
from anylipi.search.terms import Mode
from anylipi.transliteration import Model, readable

MISTAKES = (Kind.TYPO, Kind.DROPPED_VOWELS)

# A readable form, the word that has it, and what the word loses if that is only its stem.
_Suspect = tuple[str, str, float]


def kinds_of_last_resort(expansion: Expansion, mode: Mode) -> list[Kind]:
    """Return the kinds of match that a word has only if it has no good one."""
    is_long = len(expansion.word) >= p.SHORTEST_CREDIBLE_TYPO and not (
        mode.strict or mode.all_words
    )
    is_skeleton = typing_habits.is_skeleton(expansion.key)
    return [Kind.TYPO] * (not is_long) + [Kind.DROPPED_VOWELS] * (not is_skeleton)


def has_good_match(expansion: Expansion, is_there: Callable[[str], bool]) -> bool:
    """Say whether a word is there as it was typed, or has a match that shows it to be no typo."""
    # `kr` is Kumar, and also kar.
    others = (c for c in expansion.candidates if c.kind not in (*MISTAKES, Kind.SHORT_FORM))
    good = (each for each in others if each.log_odds >= p.GOOD_LOG_ODDS)
    return is_there(expansion.word) or any(is_there(each.text) for each in good)


def are_due(expansion: Expansion, is_there: Callable[[str], bool]) -> bool:
    """Say whether a word needs candidates of these kinds, and has not been given them."""
    if expansion.has_typos or len(expansion.words) > 1 or not readable(expansion.word).isascii():
        return False
    may_be_credible = len(kinds_of_last_resort(expansion, Mode())) < len(MISTAKES)
    return may_be_credible or not has_good_match(expansion, is_there)


def candidates(
    looked_up: Sequence[tuple[Expansion, Entries]], model: Model, language: str | None
) -> list[list[Candidate]]:
    """Return each expansion's candidates of these two kinds."""
    suspects = [_suspects(*each) for each in looked_up]
    indic = list({form: None for found in suspects for form, _, _ in found if not form.isascii()})
    spelt = model.spellings(indic, p.TYPO_SPELLINGS, language) if indic else []
    spellings = dict(zip(indic, spelt, strict=True))
    return [
        [
            Candidate(word, round(log_odds - cost, 3), kind)
            for form, word, cost in found
            for log_odds, kind in _explain(expansion, spellings.get(form, {form: 1.0}))
        ]
        for (expansion, _), found in zip(looked_up, suspects, strict=True)
    ]


def _suspects(expansion: Expansion, entries: Entries) -> list[_Suspect]:
    """Romanizing a word takes time, so only those are tried whose keys allow it."""
    typed, key = readable(expansion.word), expansion.key
    may_drop = typing_habits.may_drop_vowels(key)
    suspects, others = list[_Suspect](), list[_Suspect]()
    for word, by_stem, nearness in entries.variants[0]:
        is_near = nearness is not Nearness.COARSE_KEY and len(typed) >= p.SHORTEST_TYPO
        if is_near or may_drop or word.isascii():
            for form in forms_of(word, by_stem):
                suspect = (form, word, p.STEM_COST * by_stem)
                (suspects if is_near or form.isascii() else others).append(suspect)
    (keys,) = keys_of([form for form, _, _ in others], "fine")
    pairs = zip(others, keys, strict=True)
    return suspects + [each for each, full in pairs if typing_habits.may_shorten_to(full, key)]


def _explain(expansion: Expansion, spellings: Mapping[str, float]) -> Iterator[tuple[float, Kind]]:
    """Yield the log-odds and the kind of mistake, for the likeliest spelling that has one."""
    typed, may_drop = readable(expansion.word), typing_habits.may_drop_vowels(expansion.key)
    for spelling, chance in spellings.items():
        doubt = p.TYPO_SPELLING_SHARE * math.log(chance / max(spellings.values()))
        if may_drop and typing_habits.drops_vowels(typed, spelling):
            yield p.DROPPED_VOWELS_LOG_ODDS + doubt, Kind.DROPPED_VOWELS
            return
        if typing_habits.is_typo(typed, spelling):
            yield p.TYPO_LOG_ODDS + doubt, Kind.TYPO
            return
