"""Finds the query words that an attached field's analyzer drops, so that no hit can need them.

`ka` is the stop word का. But `karan` is a name, though the stop word करने is among its terms.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

from anylipi.analyzer import script_of
from anylipi.search import parameters as p
from anylipi.search.own_fields.rewriter import Rewriter
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.planning.plan import Kind
from anylipi.search.ranking.terms import Grade, Term, WeightedWord


def with_stop_words(
    rewriter: Rewriter, words: Mapping[str, WeightedWord], fields: Collection[str]
) -> Rewriter:
    """Return the rewriter with its `stop_words`: such query words, and their dropped terms."""
    found = set[str]()
    for word, weighted in words.items():
        credible = [term for term in weighted.terms if term.grade is Grade.CREDIBLE]
        meant = credible if is_function_word(word) else _likeliest(credible)
        if dropped := [
            term.text
            for term in meant
            if any(rewriter.table.of(field, term.text).is_stop_word for field in fields)
        ]:
            found.update([word, *dropped])
    return replace(rewriter, stop_words=found)


def _likeliest(terms: list[Term]) -> Iterator[Term]:
    """Yield the best of each script, if it is a good match of the whole word."""
    words = (term for term in reversed(terms) if " " not in term.text)
    for term in {script_of(term.text): term for term in words}.values():
        if term.log_odds >= p.GOOD_LOG_ODDS and term.kind is not Kind.INFLECTION:
            yield term
