"""Rewrites a span of words as a query on the terms of one own field.

Three things differ from a derived field. The analyzer may drop a stop word, whose position then
stays empty. It may glue neighbours into one term, as in `5kg`. And the field may lack positions.

No own field indexes first characters, and a span cannot hold all the words that start with one. So
where an initial stands for a name, the span's words match in any order, and only in a short field.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from anylipi.mappings.own_fields import OwnField, Positions
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import MATCH_NONE, Clause
from anylipi.search.own_fields.terms import Indexed


class _Span(NamedTuple):
    """Alternative `clauses` for some `words`, which may be a stop word or have `glued` terms."""

    clauses: list[Clause]
    words: Sequence[str] = ()
    is_stop_word: bool = False
    glued: frozenset[str] = frozenset()


def field_of(span: Clause) -> str:
    """Return the field that a span names."""
    ((kind, body),) = span.items()
    if kind in ("span_term", "prefix"):
        return str(next(iter(body)))
    return field_of(
        body["clauses"][0] if "clauses" in body else body.get("include") or body["match"]
    )


def positions_of(span: Clause) -> list[list[str]]:
    """Return the single words that may stand at each position of a span."""
    parts = span["span_near"]["clauses"] if "span_near" in span else [span]
    choices = (each["span_or"]["clauses"] if "span_or" in each else [each] for each in parts)
    return [[w for x in row for w in x.get("span_term", {}).values()] for row in choices]


class SpanRewriter:
    """Rewrites one span for one field. A phrase decides what is a hit, so it keeps more terms."""

    def __init__(
        self, own: OwnField, indexed: Callable[[str], Indexed], is_phrase: bool, is_short: bool
    ) -> None:
        self._is_short, self._has_initials = is_short, False
        self._own, self._indexed, self._is_phrase = own, indexed, is_phrase
        self._most = p.MOST_OWN_TERMS_IN_PHRASE if is_phrase else p.MOST_OWN_TERMS_IN_BONUS

    def __call__(self, span: Clause) -> Clause:
        """Return the query for a span."""
        if not (clauses := self._rewritten(span, 1 if self._is_phrase else 2).clauses):
            return MATCH_NONE
        found = dsl.any_span(clauses)
        if self._has_initials:
            return _in_any_order(found)
        return supported(found, self._own, self._is_phrase)

    def _rewritten(self, span: Clause, fewest: int = 2) -> _Span:
        """`fewest` is how many positions of a row must be left once its stop words are gone."""
        ((kind, body),) = span.items()
        if kind == "span_term":
            (word,) = body.values()
            return self._word(word)
        if kind == "span_not":
            return self._rewritten(body["include"])
        if kind == "span_multi":
            (start,) = body["match"]["prefix"].values()
            self._has_initials |= self._is_short
            return _Span([{"prefix": {self._own.path: start["value"]}}] * self._is_short)
        parts = list(map(self._rewritten, body["clauses"]))
        if kind == "span_near":
            return _Span(list(self._near(parts, body["slop"], body["in_order"], fewest)))
        return _Span(
            [clause for part in parts for clause in part.clauses],
            [word for part in parts for word in part.words],
            any(part.is_stop_word for part in parts),
            frozenset().union(*(part.glued for part in parts)),
        )

    def _word(self, word: str) -> _Span:
        _, terms, is_stop_word, _ = self._indexed(word)
        path = self._own.path
        clauses = [
            dsl.span_or(path, [text]) if " " in text else {"span_term": {path: text}}
            for text, _, _ in terms[: self._most]
        ]
        return _Span(clauses, [word], is_stop_word, frozenset(x.text for x in terms if x.is_glued))

    def _near(self, parts: list[_Span], slop: int, in_order: bool, fewest: int) -> Iterator[Clause]:
        rows = [parts]
        if in_order and not slop and len(glued := self._glued(parts)) < len(parts):
            rows.append(glued)
        for row in rows:
            kept, gaps = [n for n, part in enumerate(row) if not part.is_stop_word], 0
            if len(row) > len(kept) >= fewest:
                row, gaps = [row[n] for n in kept], kept[-1] - kept[0] + 1 - len(kept)
            if all(part.clauses for part in row):
                yield dsl.span_near([dsl.any_span(x.clauses) for x in row], slop + gaps, in_order)

    def _glued(self, parts: list[_Span]) -> list[_Span]:
        """Join neighbours that have a glued term in common."""
        row = parts[:1]
        for part in parts[1:]:
            if (shared := row[-1].glued & part.glued) and row[-1].words != part.words:
                texts = sorted(shared, key=lambda text: (len(text), text))[: self._most]
                row[-1] = _Span([dsl.span_or(self._own.path, texts)], part.words, False, shared)
            else:
                row.append(part)
        return row


def supported(span: Clause, own: OwnField, is_phrase: bool = False) -> Clause:
    """Return a span of terms, or the nearest query that a field without positions answers."""
    if own.positions is Positions.INDEXED:
        return span
    is_checked = own.positions is Positions.IN_SOURCE and is_phrase
    if is_checked and _count_rows(span) <= p.MOST_PHRASES_IN_SOURCE:
        options = {"analyzer": "whitespace", "slop": span.get("span_near", {}).get("slop", 0)}
        rows = ({"query": " ".join(row), **options} for row in _rows(span))
        return dsl.dis_max([{"match_phrase": {own.path: row}} for row in rows])
    return _in_any_order(span)


def _in_any_order(span: Clause) -> Clause:
    ((kind, body),) = span.items()
    if kind == "span_term":
        return {"term": body}
    if kind == "prefix":
        return span
    return {
        "bool": {
            "should" if kind == "span_or" else "filter": [*map(_in_any_order, body["clauses"])]
        }
    }


def _count_rows(span: Clause) -> int:
    ((kind, body),) = span.items()
    counts = map(_count_rows, body["clauses"]) if kind != "span_term" else [1]
    return sum(counts) if kind == "span_or" else math.prod(counts)


def _rows(span: Clause) -> list[list[Any]]:
    """Return each row of terms that a span matches."""
    ((kind, body),) = span.items()
    if kind == "span_term":
        return [[*body.values()]]
    inner = list(map(_rows, body["clauses"]))
    if kind == "span_or":
        return [row for rows in inner for row in rows]
    return [[term for row in rows for term in row] for rows in product(*inner)]
