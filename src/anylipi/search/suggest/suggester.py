"""Completions and did-you-mean. Each word offered is in a live document, and written as there."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import TypeVar

from anylipi.analyzer import tokenize
from anylipi.errors import ClusterError, InputError
from anylipi.search.dsl import Filters
from anylipi.search.hits import Hit
from anylipi.search.parse import QueryWord, parse
from anylipi.search.searcher import Searcher, queries_of
from anylipi.search.state import State
from anylipi.search.suggest import parameters as p
from anylipi.search.suggest.completions import Prefix
from anylipi.search.suggest.corrections import Mistake
from anylipi.search.suggest.live_words import LiveWords
from anylipi.search.terms import Mode
from anylipi.transliteration.likely_keys import likely_keys

T = TypeVar("T")


def suggest(searcher: Searcher, text: str, size: int, filters: Filters) -> list[str]:
    """Return the text with its last, half-typed word completed in up to `size` ways, best first.

    A text that ends in a space or in punctuation has no such word.
    """
    if not 1 <= size <= p.MAX_SUGGESTIONS:
        raise InputError(f"ask for 1 to {p.MAX_SUGGESTIONS} suggestions, not {size}")
    excluded = {token.word for tokens in parse(text).exclusions for token in tokens}
    tokens = tokenize(text)
    if not tokens or tokens[-1].end < len(text):
        return []
    *before, last = (token.word for token in tokens)
    earlier = [word for word in before if word not in excluded][-p.OTHER_WORDS :]

    def work(state: State) -> list[str]:
        live = LiveWords(searcher, state, filters)
        words = _completions(live, state, earlier, last)
        return list(islice(live.written(words, size), size))

    return [text[: tokens[-1].start] + word for word in _as_allowed(searcher, work)]


def _as_allowed(searcher: Searcher, work: Callable[[State], T]) -> T:
    """Do the work, and do it again without prefix and fuzzy queries if the cluster forbids them."""
    try:
        return searcher.with_state(work)
    except ClusterError as error:
        if "allow_expensive_queries" not in str(error):
            raise
    searcher.allows_expensive_queries = False
    return searcher.with_state(work)


def _completions(live: LiveWords, state: State, earlier: list[str], last: str) -> list[str]:
    *keys, own = likely_keys([*earlier, last], p.SPELLINGS, state.model, state.description.language)
    prefix = Prefix(last, own.fine)
    context = [{word, *found.fine} for word, found in zip(earlier, keys, strict=True)]
    if context and (words := prefix.in_documents(live.sample(prefix, context), context[-1])):
        return words
    words = []
    if live.allows_expensive_queries:
        literal, keyed, guessed = live.listed(prefix.searches())
        words = prefix.rank(live.counts({*literal, *keyed, *guessed}), set(keyed))
    # The vocabulary may be missing or behind.
    return words or prefix.in_documents(live.sample(prefix, []), set())


def did_you_mean(
    searcher: Searcher, text: str, filters: Filters, hits: Sequence[Hit]
) -> str | None:
    """Return the text with the index's nearest words for those that have no confident match.

    Return None if the text has a confident hit as it is, or if no word is near enough. The text's
    `hits`, if they are at hand, spare the requests where they show that every word is there.
    """
    parsed = parse(text)
    wanted = {each.word: each for each in parsed.wanted()}
    if not 0 < len(wanted) <= p.MOST_WORDS:
        return None

    def work(state: State) -> dict[str, str]:
        full = min(state.weights.vocabulary, 1)
        sure = {match.query for hit in hits for match in hit.matches if match.weight >= full}
        if all(token.text in sure for token in wanted.values()):
            return {}
        return _corrections(searcher, state, filters, text, wanted)

    if not (better := _as_allowed(searcher, work)):
        return None
    for token in reversed(tokenize(text)):
        text = text[: token.start] + better.get(token.word, token.text) + text[token.end :]
    return text


def _corrections(
    searcher: Searcher,
    state: State,
    filters: Filters,
    text: str,
    wanted: Mapping[str, QueryWord],
) -> dict[str, str]:
    """The word to put in place of each one that needs it and has one."""
    texts = [text, *(each.text for each in wanted.values())]
    queries = queries_of(state, texts, Mode(strict=True), filters)
    whole, *each = searcher.run(queries, 1)
    unsure = [word for word, hits in zip(wanted, each, strict=True) if not hits]
    if whole or len(unsure) > p.MOST_MISTAKES:
        return {}
    sure = [query for query, hits in zip(queries[1:], each, strict=True) if hits][: p.OTHER_WORDS]
    live, better = LiveWords(searcher, state, filters), {}
    for word in unsure:
        mistake = Mistake(word, state.model, state.description.language)
        searches = mistake.searches(live.allows_expensive_queries)
        near = [each for found in live.listed(searches) for each in found]
        ranked = mistake.rank(live.counts(near))
        few = ranked[: p.CORRECTIONS_TRIED] if sure else []
        # A word that shares a document with the others beats a nearer one that does not.
        beside = next(live.written(few, len(few), sure), None)
        if correction := beside or next(live.written(ranked, 1), None):
            better[word] = correction
    return better
