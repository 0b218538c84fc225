"""Tiers 1 and 2: matches a query word against the keys that are stored with each document.

This is the fallback for documents whose words the lexicon lacks: unlisted ones, or all of them if
a vocabulary is unreadable or incomplete. A key one edit away and a Soundex code are guesses.
"""

from anylipi.analyzer import SOUNDS
from anylipi.corrector import within_one_edit
from anylipi.mappings.fields import ROOT, UNLISTED, Derived
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause, constant_score, dis_max, expanded_prefix, filtered, terms
from anylipi.search.planning.plan import Keys, Kind, Plan
from anylipi.search.ranking.terms import Grade, KeyScope, KeyTerm
from anylipi.search.weights import Weights

_FINE_LETTERS = sorted({letter for sound in SOUNDS.values() for letter in sound.modified} - {"y"})
_KINDS = {Derived.SPELLING: Kind.SPELLING, Derived.ISO: Kind.ISO, Derived.SOUNDEX: Kind.SOUNDEX}


def keys_to_match(keys: Keys, plan: Plan, weights: Weights) -> list[KeyTerm]:
    """Return a word's key terms, best first."""
    is_short = len(plan.parsed.words()) <= p.MOST_WORDS_FOR_NEAR_KEYS
    edited = [key for key in keys.fine if is_short and len(key) in p.NEAR_KEY_LENGTHS][:2]
    near = [each for key in edited for each in within_one_edit(key, _FINE_LETTERS)]
    likely = [key for key, chance in keys.readings.items() if chance >= p.LIKELY_READING]
    rows = [
        (Derived.SPELLING, keys.spellings, weights.spelling, Grade.CREDIBLE),
        (Derived.SPELLING, keys.fine[:1], weights.spelling * p.FIRST_KEY_SHARE, Grade.CREDIBLE),
        (Derived.SPELLING, keys.fine, weights.spelling * p.OTHER_KEY_SHARE, Grade.CREDIBLE),
        (Derived.ISO, [keys.iso], weights.iso, Grade.CREDIBLE),
        (Derived.ISO, likely, weights.iso * p.FIRST_KEY_SHARE, Grade.CREDIBLE),
        (Derived.ISO, [*keys.readings], weights.iso * p.OTHER_KEY_SHARE, Grade.GUESS),
        (Derived.SPELLING, near, weights.spelling * p.NEAR_KEY_SHARE, Grade.GUESS),
        (Derived.SOUNDEX, [keys.soundex], weights.soundex, Grade.GUESS),
    ]
    return [
        KeyTerm(derived, values, weight, _KINDS[derived], plan.has_vocabulary, grade)
        for derived, values, weight, grade in rows
        if keys.spellings and values and weight
    ]


def merge_keys(keys: list[KeyTerm]) -> list[KeyTerm]:
    """Merge the key terms of each derived field to save clauses, keeping the best weight."""
    found: dict[tuple[Derived, bool, KeyScope], KeyTerm] = {}
    for key in keys:
        first = found.setdefault(name := (key.derived, key.only_unlisted, key.scope), key)
        found[name] = first._replace(values=list(dict.fromkeys(first.values + key.values)))
    return list(found.values())


def key_clause(key: KeyTerm, field: str, score: float) -> Clause:
    """Return the clause that matches a key term in one searched field, with a constant score."""
    name = key.derived.of(field)
    if key.scope is KeyScope.WHOLE:
        return restrict_to_unlisted(key, terms(name, key.values, score))
    is_expanded = key.scope is KeyScope.EXPANDED_PREFIX
    starts = [
        expanded_prefix(name, x) if is_expanded else {"prefix": {name: x}} for x in key.values
    ]
    return restrict_to_unlisted(key, constant_score(dis_max(starts), score))


def restrict_to_unlisted(key: KeyTerm, clause: Clause) -> Clause:
    """Restrict a clause to unlisted documents, if its key term applies only to those."""
    return filtered(clause, [{"term": {f"{ROOT}.{UNLISTED}": True}}] * key.only_unlisted)
