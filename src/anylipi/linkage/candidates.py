"""Builds the query that fetches a row's candidate records, favouring its rarest words."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping

from anylipi.analyzer import LATIN, keys_of, script_of
from anylipi.linkage import parameters as p
from anylipi.linkage.spellings import Spellings, Word
from anylipi.mappings.fields import Derived
from anylipi.names import initials
from anylipi.names.parameters import MAX_JOINED
from anylipi.names.respellings import with_each_ending
from anylipi.names.senses import forms_of
from anylipi.names.spans import Name, Span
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
    other fields and initials only add to its score. `joined` maps neighbouring words, written
    as one, to the indexed words that they may be. `by_initial` is true if the index can be searched
    by the first characters of words.
    """
    (first, name), *others = names.items()
    needed = [clause for _, clause in _clauses(first, name, words, joined, spellings)]
    if others and (keys := _long_soundex_keys(name)):
        # The other fields can single out a record that spells a long name in an unlikely way.
        needed.append(dsl.terms(Derived.SOUNDEX.of(first), keys, p.SOUNDEX_BOOST))
    if not needed:
        return None
    rest = [each for pair in others for each in _clauses(*pair, words, joined, spellings)]
    ranked = sorted(rest, key=lambda each: -each[0])[: p.MAX_WORDS]
    should = [clause for _, clause in ranked] + list(_initials(first, name, words, by_initial))
    senses = filter(None, map(forms_of, name.parts))
    should += [dsl.terms(Derived.WORD.of(first), forms, p.QUALIFIER_BOOST) for forms in senses]
    return {"bool": {"must": {"bool": {"should": needed}}, "should": should}}


def _clauses(
    field: str,
    name: Name,
    words: Mapping[str, Word],
    joined: Mapping[str, list[str]],
    spellings: Spellings,
) -> Iterator[tuple[float, Clause]]:
    """Yield (IDF, clause) for each word, and for neighbours written as one word."""
    idfs, alternatives = dict[int, float](), defaultdict[int, list[Clause]](list)
    for span in (*name.respelt, *name.words):
        part, word = name.parts[span.start], words[span.word]
        idf = idfs[span.start] = 1 - math.log(spellings.share(span.word, words, field))
        idf = p.INITIAL_BOOST if part.is_optional else idf
        terms = word.terms.get(field, [])
        clauses = [
            _term(field, text, idf * _spelling_factor(log_odds), count / spellings.records)
            for text, log_odds, count in terms[: p.MAX_TERMS]
        ]
        if rest := [text for text, _, _ in terms[p.MAX_TERMS :] if " " not in text]:
            clauses.append(dsl.terms(Derived.WORD.of(field), rest, idf * p.KEY_SHARE))
        if keys := word.keys:
            stored = {Derived.SPELLING: keys.fine, Derived.ISO: [*keys.readings]}
            clauses += [
                dsl.terms(k.of(field), x, idf * p.KEY_SHARE) for k, x in stored.items() if x
            ]
        alternatives[span.start] += clauses
    yield from ((idfs[start], dsl.dis_max(each)) for start, each in alternatives.items() if each)
    for row in neighbours(name):
        idf = sum(idfs[each.start] for each in row)
        if found := joined.get("".join(each.word for each in row)):
            yield idf, dsl.terms(Derived.WORD.of(field), found, idf * p.KEY_SHARE)


def neighbours(name: Name) -> Iterator[tuple[Span, ...]]:
    """Yield each row of a name's words that a record may write as one."""
    for count in range(2, MAX_JOINED + 1):
        yield from (name.words[at : at + count] for at in range(len(name.words) - count + 1))


def _long_soundex_keys(name: Name) -> list[str]:
    words = [each.word for each in (*name.words, *name.others)]
    (keys,) = keys_of(
        words + [x for word in words for x in with_each_ending(word)], "indic_soundex"
    )
    return sorted({key for key in keys if len(key) >= p.SHORTEST_SOUNDEX})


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
    found = (
        term for span in name.words for term in words[span.word].terms.get(field, [])[: p.MAX_TERMS]
    )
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
