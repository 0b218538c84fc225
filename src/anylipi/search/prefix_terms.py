"""Prefix search: turns the completions of a query's last word into terms.

With `prefix`, `madu` matches what it would as a whole word, and also completions such as मदुरै from
the vocabulary. If there are too many to list, as for one or two letters, prefix queries on the
documents find the rest.
"""

from collections.abc import Iterator, Mapping

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.mappings.vocabulary import text_of
from anylipi.search import parameters as p
from anylipi.search.parse import last_loose_words
from anylipi.search.plan import Completion, Completions, Kind, Words
from anylipi.search.prefixes import Fit, Prefix
from anylipi.search.terms import Grade, KeyScope, KeyTerm, Mode, Term


def unfinished_words(text: str) -> list[Words]:
    """Return what may be unfinished: the last word, and the last two joined (`i ph`)."""
    words = tuple(last_loose_words(text)[-2:])
    return list(dict.fromkeys([words[-1:], words])) if words else []


def completions_of(
    prefix: Prefix, fits: Mapping[str, Fit], is_whole: bool, allows_prefix_queries: bool
) -> Completions:
    """Choose the completions among a prefix's `fits`. `is_whole` says that `fits` is complete."""
    has_long_key = len(prefix.key) >= p.SHORTEST_TELLING_KEY
    found: dict[str, Completion] = {}
    for entry, (share, has_key, _) in sorted(fits.items(), key=lambda each: -each[1].share):
        if share >= p.LEAST_FIT or (has_key and has_long_key):
            is_credible = share >= p.CREDIBLE_FIT or (has_key and has_long_key)
            found.setdefault(text_of(entry), Completion(text_of(entry), share, is_credible))
    best = sorted(found.values(), key=lambda each: not each.is_credible)
    is_whole &= not any(each.is_credible for each in best[p.MOST_COMPLETIONS :])
    starts = {Derived.WORD: [prefix.word]}
    if allows_prefix_queries:
        starts[Derived.SPELLING] = list(dict.fromkeys([*prefix.spellings[:1], prefix.key]))
    else:
        starts[Derived.ISO] = [prefix.iso]
    return Completions(best[: p.MOST_COMPLETIONS], starts, is_whole, allows_prefix_queries)


def completion_terms(
    completions: Completions, counts: Mapping[str, int], weight: float, mode: Mode
) -> list[Term]:
    """Return terms for the completions that are in `counts`, best first.

    A completion that is not credible is a guess. It is dropped in strict mode, or if another fits
    much better.
    """
    visible = [each for each in completions.found if each.text in counts]
    least = p.FIT_WINDOW * max((each.fit for each in visible), default=0)
    return [
        Term(
            each.text,
            weight * p.COMPLETION_SHARE * each.fit**p.FIT_POWER,
            Kind.PREFIX,
            Grade.CREDIBLE if each.is_credible else Grade.GUESS,
            0,
        )
        for each in sorted(visible, key=lambda each: (-each.fit, -counts[each.text], each.text))
        if each.is_credible or (each.fit >= least and not mode.strict)
    ]


def beside_completions(word: str, whole: list[Term], completions: list[Term]) -> list[Term]:
    """Demote or drop a word's weak `whole`-word terms, if it has a credible completion."""
    if not any(each.grade is Grade.CREDIBLE for each in completions):
        return whole
    is_literal = any(each.text.startswith(word) for each in completions)

    def share(term: Term) -> float:
        has_rival = is_literal and script_of(term.text) == script_of(word)
        sure = p.GOOD_LOG_ODDS if has_rival else p.SURE_BESIDE_COMPLETIONS
        return 1 if term.log_odds >= sure else p.SHARE_BESIDE_COMPLETIONS

    return [
        each._replace(weight=each.weight * share(each))
        for each in whole
        if each.grade is Grade.CREDIBLE or each.log_odds >= p.GUESS_BESIDE_COMPLETIONS
    ]


def prefix_keys(completions: Completions, weight: float, has_unlisted: bool) -> Iterator[KeyTerm]:
    """Yield key terms for prefix queries, if the listed completions may miss some documents."""
    scope = KeyScope.PREFIX if completions.allows_prefix_queries else KeyScope.EXPANDED_PREFIX
    for derived, starts in completions.starts.items():
        share = p.COMPLETION_SHARE * (1 if derived is Derived.WORD else p.PREFIX_KEY_SHARE)
        if has_unlisted or not completions.is_whole:
            yield KeyTerm(derived, starts, weight * share, Kind.PREFIX, completions.is_whole, scope)
