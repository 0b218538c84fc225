"""Builds the query that fetches a row's candidate records, favouring its rarest words."""

import math
from collections.abc import Iterator, Mapping
from itertools import pairwise

from anylipi.analyzer import LATIN, script_of
from anylipi.linkage import parameters as p
from anylipi.linkage.spellings import Spellings, Word
from anylipi.mappings.fields import Derived
from anylipi.names import initials
from anylipi.names.spans import Name
from anylipi.search import dsl
from anylipi.search.dsl import Clause
from anylipi.search.parameters import GOOD_LOG_ODDS


def candidates_query(
    names: Mapping[str, Name],
    words: Mapping[str, Word],
    joined: Mapping[str, list[str]],
    spellings: Spellings,
    by_initial: bool,
) -> Clause | None:
    """Return the query for a row, or None if no record can match its first field.

    `names` has the row's parsed text for each field. A record must match a word of the first; the
    other fields and initials only add to its score. `joined` maps two neighbouring words, written
    as one, to the indexed words that they may be. `by_initial` is true if the index can be searched
    by the first characters of words.
    """
    (first, name), *others = names.items()
    if not (needed := list(_clauses(first, name, words, joined, spellings))):
        return None
    rest = [each for pair in others for each in _clauses(*pair, words, joined, spellings)]
    ranked = sorted(rest, key=lambda each: -each[0])[: p.MAX_WORDS]
    should = [clause for _, clause in ranked] + list(_initials(first, name, words, by_initial))
    return {"bool": {"must": {"bool": {"should": [c for _, c in needed]}}, "should": should}}


def _clauses(
    field: str,
    name: Name,
    words: Mapping[str, Word],
    joined: Mapping[str, list[str]],
    spellings: Spellings,
) -> Iterator[tuple[float, Clause]]:
    """Yield (IDF, clause) for each word, and for each two neighbours written as one word."""
    idfs = {}
    for span in name.words:
        part, word = name.parts[span.start], words[span.word]
        idf = idfs[span.start] = 1 - math.log(spellings.share(span.word, words, field))
        idf = p.INITIAL_BOOST if part.is_optional else idf
        clauses = [
            _term(field, text, idf * _spelling_factor(log_odds), count / spellings.records)
            for text, log_odds, count in word.terms.get(field, ())
        ]
        if keys := word.keys:
            stored = {Derived.SPELLING: keys.fine, Derived.ISO: [*keys.readings]}
            clauses += [
                dsl.terms(k.of(field), x, idf * p.KEY_SHARE) for k, x in stored.items() if x
            ]
        if clauses:
            yield idf, dsl.dis_max(clauses)
    for a, b in pairwise(name.words):
        idf = idfs[a.start] + idfs[b.start]
        if found := joined.get(a.word + b.word):
            yield idf, dsl.terms(Derived.WORD.of(field), found, idf * p.KEY_SHARE)


def _spelling_factor(log_odds: float) -> float:
    return 1 - p.FALLOFF * max(GOOD_LOG_ODDS - log_odds, 0)


def _term(field: str, text: str, idf: float, share: float) -> Clause:
    """Return a clause for one spelling, boosted so that all spellings of a word share one IDF.

    A single word is scored by BM25, which prefers the name with the fewest extra words.
    """
    if " " in text:
        return dsl.constant_score(dsl.span_or(Derived.WORD.of(field), [text]), idf * p.SPLIT_SHARE)
    boost = round(idf / max(-math.log(share), 0.5), 3)
    return {"term": {Derived.WORD.of(field): {"value": text, "boost": boost}}}


def _initials(
    field: str, name: Name, words: Mapping[str, Word], by_initial: bool
) -> Iterator[Clause]:
    found = (term for span in name.words for term in words[span.word].terms.get(field, ()))
    scripts = dict.fromkeys([LATIN, *(script_of(text) for text, _, _ in found)])
    units = [
        (letters.usual, by_initial and bool(part.letters))
        for part in name.parts
        for letters in part.letters or [initials.first_letters(part.word)]
    ]
    for letters, by_prefix in units[: p.MAX_INITIALS]:
        if clauses := list(
            _initial_clauses(Derived.WORD.of(field), letters, list(scripts), by_prefix)
        ):
            yield dsl.constant_score({"bool": {"should": clauses}}, p.INITIAL_BOOST)


def _initial_clauses(
    field: str, letters: str, scripts: list[str], by_prefix: bool
) -> Iterator[Clause]:
    if names := initials.all_names(letters, scripts):
        yield {"terms": {field: names}}
    for character in initials.all_first_characters(letters, scripts) if by_prefix else ():
        yield {"prefix": {field: character}}
