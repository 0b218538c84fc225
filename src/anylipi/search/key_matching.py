"""Tiers 1 and 2: matches a query word against the keys that are stored with each document.

This is the fallback for query expansion. It serves unlisted documents, indices with no readable
vocabulary, and query words for which the vocabulary gave no hit.
"""

from anylipi.mappings.fields import ROOT, UNLISTED, Derived
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause, constant_score, dis_max, expanded_prefix, filtered, terms
from anylipi.search.near_keys import near_fine_keys
from anylipi.search.plan import Expansion, Kind, Plan
from anylipi.search.terms import KeyScope, KeyTerm, Mode
from anylipi.search.weights import Weights


def keys_to_match(
    expansion: Expansion, plan: Plan, weights: Weights, mode: Mode, is_unmatched: bool
) -> list[KeyTerm]:
    """Return a word's key terms. `is_unmatched` says that none of its terms can make a hit."""
    spellings, fine, _ = expansion.keys
    if expansion.is_barred or not spellings:
        return []
    only_unlisted = plan.has_vocabulary and (mode.strict or not is_unmatched)

    def spelling_term(values: list[str], share: float, only_unlisted: bool) -> KeyTerm:
        return KeyTerm(
            Derived.SPELLING, values, weights.spelling * share, Kind.SPELLING, only_unlisted
        )

    keys = [
        spelling_term(spellings, 1, only_unlisted),
        spelling_term(fine[:1], p.FIRST_KEY_SHARE, only_unlisted),
        spelling_term(fine, p.OTHER_KEY_SHARE, only_unlisted),
        KeyTerm(Derived.ISO, [expansion.iso], weights.iso, Kind.ISO, only_unlisted),
    ]
    has_unlisted = plan.statistics.has_unlisted
    if not mode.strict and (has_unlisted or not plan.has_vocabulary):
        if len(plan.parsed.words()) <= p.MOST_WORDS_FOR_NEAR_KEYS:
            near = near_fine_keys([key for key in fine if len(key) >= p.SHORTEST_NEAR_KEY])
            keys.append(spelling_term(near, p.NEAR_KEY_SHARE, plan.has_vocabulary))
        soundex = [expansion.soundex]
        keys.append(
            KeyTerm(Derived.SOUNDEX, soundex, weights.soundex, Kind.SOUNDEX, plan.has_vocabulary)
        )
    return [
        key for key in keys if key.values and key.weight and (has_unlisted or not key.only_unlisted)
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
