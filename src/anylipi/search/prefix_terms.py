"""What a query's last word matches if it may be unfinished, beside all that it matches whole.

The vocabulary gives its completions, which become terms. Where it may not have given them all,
as for the first letter or two, the documents are searched by prefix too.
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
    """Return the last word if nothing follows it, and the last two, which may be written as one."""
    words = tuple(last_loose_words(text)[-2:])
    return list(dict.fromkeys([words[-1:], words])) if words else []


def completions_of(
    prefix: Prefix, fits: Mapping[str, Fit], is_whole: bool, allows_prefix_queries: bool
) -> Completions:
    """Return the best of the entries that were found. `is_whole` says that there are no others."""
    is_telling = len(prefix.key) >= p.SHORTEST_TELLING_KEY
    found: dict[str, Completion] = {}
    for entry, (share, has_key, _) in sorted(fits.items(), key=lambda each: -each[1].share):
        if share >= p.LEAST_FIT or (has_key and is_telling):
            is_credible = share >= p.CREDIBLE_FIT or (has_key and is_telling)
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
    """Return the terms of those that the search can see, which have `counts`, the best first.

    One that fits poorly is a guess, and is left out beside a much better one.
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
    """Return the terms of the word as it stands. Doubtful ones give way to a completion."""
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
    """Yield the prefixes to search the documents by, where the terms may not be all."""
    reach = KeyScope.PREFIX if completions.allows_prefix_queries else KeyScope.EXPANDED_PREFIX
    for derived, starts in completions.starts.items():
        share = p.COMPLETION_SHARE * (1 if derived is Derived.WORD else p.PREFIX_KEY_SHARE)
        if has_unlisted or not completions.is_whole:
            yield KeyTerm(derived, starts, weight * share, Kind.PREFIX, completions.is_whole, reach)
