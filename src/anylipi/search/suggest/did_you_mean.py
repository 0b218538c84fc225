"""The entry point for spelling correction. A real word is left alone, even if no document has it.

Each word that it offers occurs in a visible document, and is written as it is there.
"""

from collections.abc import Sequence

from anylipi.analyzer import script_of, tokenize
from anylipi.search.dsl import Filters, filtered
from anylipi.search.hits import Hit
from anylipi.search.parameters import MOST_ALIGNED_WORDS
from anylipi.search.parsing.parse import last_loose_words, parse
from anylipi.search.planning.plan import Kind
from anylipi.search.ranking.build import build_query
from anylipi.search.ranking.terms import Mode
from anylipi.search.searcher import Searcher
from anylipi.search.state import SearchState
from anylipi.search.suggest import parameters as p
from anylipi.search.suggest.corrections import Mistake
from anylipi.search.suggest.live_words import LiveWords
from anylipi.search.tries import weigh_queries
from anylipi.transliteration import readable
from anylipi.transliteration.commonness import commonness_of

# A word with a visible match of any other kind, such as itself or a synonym, is no slip.
_BY_SOUND = (Kind.SOUND, Kind.DROPPED_VOWELS, Kind.INFLECTION, Kind.SPLIT)


def did_you_mean(
    searcher: Searcher, text: str, mode: Mode, filters: Filters, hits: Sequence[Hit]
) -> str | None:
    """Return the text with the nearest indexed word in place of each that is misspelt, or None.

    Pass the text's `hits` if they are at hand: no request is sent for a word that they show.
    """
    wanted = {each.word: each.text for each in parse(text).wanted()}
    if not 0 < len(wanted) <= MOST_ALIGNED_WORDS:
        return None
    matches = (match for hit in hits for match in hit.matches if not match.approximate)
    shown = {each.query for each in matches if each.kind in (Kind.TYPED, Kind.PREFIX)}
    # Each word is searched alone. A trailing space keeps all but the last from being a prefix.
    last = last_loose_words(text)[-1:]
    alone = {word: typed + " " * ([word] != last) for word, typed in wanted.items()}
    commonness = commonness_of(word for word, typed in wanted.items() if typed not in shown)
    doubtful = [word for word, value in commonness.items() if not value and readable(word)]

    def work(state: SearchState) -> dict[str, str]:
        strict = mode._replace(strict=True, all_words=False)
        return _corrections(searcher, state, strict, filters, alone, doubtful) if doubtful else {}

    if not (better := searcher.with_state(work)):
        return None
    for token in reversed(tokenize(text)):
        text = text[: token.start] + better.get(token.word, token.text) + text[token.end :]
    return text


def _corrections(
    searcher: Searcher,
    state: SearchState,
    mode: Mode,
    filters: Filters,
    alone: dict[str, str],
    doubtful: list[str],
) -> dict[str, str]:
    """Return a correction for each `doubtful` word that needs one and has one."""
    weighted = dict(zip(alone, weigh_queries(state, [*alone.values()], mode), strict=True))
    queries = {word: filtered(build_query(each), filters) for word, each in weighted.items()}
    found = dict(zip(alone, searcher.run([*queries.values()], 1), strict=True))
    if sum(not hits for hits in found.values()) > p.MOST_MISTAKES:
        return {}
    live, better = LiveWords(state, filters, mode.fields), {}
    for word in doubtful:
        terms = (term for each in weighted[word].words.values() for term in each.terms)
        if found[word] and live.counts([each.text for each in terms if each.kind not in _BY_SOUND]):
            continue
        mistake = Mistake(word, state.model, state.metadata.language)
        # Only a word of its own script can show that a word that finds something is a slip.
        own = state.planner.lexicon._replace(only_script=script_of(word) if found[word] else None)
        nearest = mistake.rank(live.counts(mistake.candidates(own)))
        nearest = mistake.unless_real(nearest, state.planner.lexicon.scripts)
        sure = [queries[x] for x in alone if found[x] and x != word][: p.OTHER_WORDS]
        few = nearest[: p.CORRECTIONS_TRIED] if sure else []
        # Prefer a correction that shares a document with the other query words to a nearer one.
        beside = next(live.written(few, len(few), sure), None)
        if correction := beside or next(live.written(nearest, 1), None):
            better[word] = correction
    return better
