"""Finds the query words that an attached field's analyzer drops, so that no hit can need them.

`ka` is the stop word का. But `karan` is a name, though the stop word करने is among its terms.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from anylipi.analyzer import script_of
from anylipi.search import parameters as p
from anylipi.search.own_fields.rewriter import Rewriter
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.ranking.terms import Grade, Term, WeightedWord


def with_stop_words(
    rewriter: Rewriter,
    words: Mapping[str, WeightedWord],
    fields: Collection[str],
) -> Rewriter:
    """Return the rewriter with its `stop_words`: such query words, and their dropped terms."""
    found = set[str]()
    for word, weighted in words.items():
        credible = [term for term in weighted.terms if term.grade is Grade.CREDIBLE]
        dropped = [
            term
            for term in credible
            if any(rewriter.table.of(field, term.text).is_stop_word for field in fields)
        ]
        if meant := dropped if is_function_word(word) else list(_unrivalled(dropped, credible)):
            found.update([word, *(term.text for term in meant)])
    return replace(rewriter, stop_words=found)


def _unrivalled(dropped: list[Term], credible: list[Term]) -> Iterator[Term]:
    """Yield the dropped terms that fit clearly better than any other of their script."""
    for term in dropped:
        rivals = (
            x for x in credible if x not in dropped and script_of(x.text) == script_of(term.text)
        )
        is_best = all(x.weight <= p.STOP_WORD_RIVAL * term.weight for x in rivals)
        if is_best and term.log_odds >= p.GOOD_LOG_ODDS:
            yield term
