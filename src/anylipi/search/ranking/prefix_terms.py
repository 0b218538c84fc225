"""Prefix search: turns the completions of a query's last word into terms.

With `prefix`, `madu` matches what it would as a whole word, and also completions such as मदुरै from
the lexicon. If there are too many to list, as for one or two letters, prefix queries on the
documents find the rest.
"""

from collections.abc import Iterator, Mapping

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.search import parameters as p
from anylipi.search.planning.plan import Completions, Kind
from anylipi.search.ranking.terms import Grade, KeyScope, KeyTerm, Term


def completion_terms(
    completions: Completions, counts: Mapping[str, int], weight: float, is_last_resort: bool
) -> list[Term]:
    """Return terms for the completions that are in `counts`, best first.

    A completion that is not credible is a guess. It is dropped if another fits much better. As a
    last resort, only other guesses count for that.
    """
    visible = [each for each in completions.found if each.text in counts]
    least = p.FIT_WINDOW * max(
        (x.fit for x in visible if not (is_last_resort and x.is_credible)), default=0
    )
    return [
        Term(
            each.text,
            weight * p.COMPLETION_SHARE * each.fit**p.FIT_POWER,
            Kind.PREFIX,
            Grade.CREDIBLE if each.is_credible else Grade.GUESS,
            0,
        )
        for each in sorted(visible, key=lambda each: (-each.fit, -counts[each.text], each.text))
        if each.is_credible or each.fit >= least
    ]


def beside_completions(
    word: str, whole: list[Term], completions: list[Term], least: Grade
) -> list[Term]:
    """Demote a word's weak `whole`-word terms, if it has a credible completion.

    The weakest are dropped, unless they have the `least` grade that makes a hit in this try. So a
    prefix finds all that the whole word does.
    """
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
        if each.grade >= least or each.log_odds >= p.GUESS_BESIDE_COMPLETIONS
    ]


def prefix_keys(completions: Completions, weight: float) -> Iterator[KeyTerm]:
    """Yield key terms for prefix queries, if the listed completions may miss some documents."""
    scope = KeyScope.PREFIX if completions.allows_prefix_queries else KeyScope.EXPANDED_PREFIX
    for derived, starts in completions.starts.items():
        share = p.COMPLETION_SHARE * (1 if derived is Derived.WORD else p.PREFIX_KEY_SHARE)
        if not completions.is_whole:
            yield KeyTerm(
                derived, starts, weight * share, Kind.PREFIX, False, Grade.CREDIBLE, scope
            )
