"""The entry point for autocomplete.

Each word that it offers occurs in a visible document, and is written as it is there.
"""

from collections.abc import Collection
from itertools import islice

from anylipi.analyzer import repair, tokenize
from anylipi.errors import InputError
from anylipi.mappings.vocabulary import is_alternate
from anylipi.search.columns.filters import GivenFilters
from anylipi.search.dsl import Filters, count_leaves
from anylipi.search.parsing.parse import Role, check_query, last_loose_words, parse
from anylipi.search.planning.prefixes import Prefix
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import Mode, WeightedQuery
from anylipi.search.searcher import Searcher, build_queries
from anylipi.search.state import SearchState
from anylipi.search.suggest import parameters as p
from anylipi.search.suggest.completions import (
    completion_values,
    completions_in_documents,
    rank_completions,
)
from anylipi.search.suggest.live_words import LiveWords
from anylipi.search.tries import weigh_queries

_ALL_WORDS = Mode(all_words=True)


def suggest(searcher: Searcher, text: str, size: int, given: GivenFilters) -> list[str]:
    """Return up to `size` versions of the text with its last word completed, best first.

    Each has a hit under `all_words`. A text that ends in a space or punctuation gets none.
    """
    if not 1 <= size <= p.MAX_SUGGESTIONS:
        raise InputError(f"ask for 1 to {p.MAX_SUGGESTIONS} suggestions, not {size}")
    check_query(text)
    tokens = tokenize(text)
    if not tokens or tokens[-1].end < len(text):
        return []
    before, last = text[: tokens[-1].start], tokens[-1].word

    def work(state: SearchState, filters: Filters) -> list[str]:
        live = LiveWords(state, filters)
        prefix = state.planner.prefix(last)
        if len(tokens) == 1 and last_loose_words(text):
            return [before + word for word in _complete_single_word(live, state, prefix, size)]
        (earlier,) = weigh_queries(state, [before], _ALL_WORDS)
        words, doubtful = _complete_in_context(live, state, prefix, earlier, text)
        # Take some extra, to replace those that turn out to have no hit.
        count = size + sum(word in doubtful for word in words[:size])
        offers = {before + w: repair(w) for w in islice(live.written(words, count), count)}
        unsure = [offer for offer, word in offers.items() if word in doubtful]
        found = searcher.run(build_queries(state, unsure, _ALL_WORDS, filters), 1) if unsure else []
        empty = {offer for offer, hits in zip(unsure, found, strict=True) if not hits}
        return [offer for offer in offers if offer not in empty][:size]

    return searcher.with_filters(given, work)


def _complete_single_word(
    live: LiveWords, state: SearchState, prefix: Prefix, size: int
) -> list[str]:
    """Return the best completions of a query of one word, as the documents write them."""
    fits = {word: fit for word, fit in prefix.fits.items() if not is_alternate(word)}
    values = completion_values(prefix, fits, state.metadata.language)
    if counts := live.estimates(fits):
        # This takes one request, and is right unless a word's documents are deleted or hidden.
        best = rank_completions(fits, values, counts)[:size]
        if len(found := list(live.written(best, size))) == len(best):
            return found
    counts, is_whole = live.counts(fits), prefix.is_all and state.planner.is_complete
    # Fall back on documents: the vocabulary may be missing, incomplete, or full of hidden words.
    if len(counts) < size and not is_whole:
        more, sampled = completions_in_documents(prefix, live.sample(prefix, []), (), live.weight)
        fits, counts = more | fits, sampled | counts
        values |= completion_values(prefix, more, state.metadata.language)
    return list(islice(live.written(rank_completions(fits, values, counts), size), size))


def _complete_in_context(
    live: LiveWords, state: SearchState, prefix: Prefix, earlier: WeightedQuery, text: str
) -> tuple[list[str], Collection[str]]:
    """Return ranked completions from the earlier words' hits, and those that need a check.

    A completion may have no hit when it repeats an earlier word, since `tata tata` needs the word
    twice. All need a check if the sample was not drawn with the query's full conditions.
    """
    parsed, context = parse(text), build_query(earlier)
    if is_cut := count_leaves(context) > p.MOST_CONTEXT_CLAUSES:
        context = build_query(earlier, p.MOST_CONTEXT_CLAUSES)
    # In a plain query, a document that matches the earlier words alone still matches them with one
    # more word, so a completion from the sample is sure to have a hit.
    is_sure = not (is_cut or parsed.is_text) and bool(last_loose_words(text))
    sources = live.sample(prefix, [context])
    if not sources and all(each.role is Role.FUNCTION for each in parsed.wanted()[:-1]):
        # Function words such as `the` are not required, so sample again without them.
        sources, is_sure = live.sample(prefix, []), False
    terms = {word: {term.text for term in each.terms} for word, each in earlier.words.items()}
    previous = terms.get(next((each.word for each in earlier.parsed.wanted()[::-1]), ""), ())
    fits, counts = completions_in_documents(prefix, sources, previous, live.weight)
    taken = {word for found in terms.values() for text in found for word in text.split()}
    new = {w: count for w, count in counts.items() if w not in taken or count >= p.ADJACENT_FACTOR}
    words = rank_completions(fits, completion_values(prefix, fits, state.metadata.language), new)
    return words, taken if is_sure else words
