"""Builds the clauses that match terms in every searched field: alone, adjacent or in a phrase."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice

from anylipi.mappings.fields import Derived
from anylipi.search import dsl
from anylipi.search.dsl import Clause
from anylipi.search.key_matching import key_clause, merge_keys, restrict_to_unlisted
from anylipi.search.parameters import MOST_SEGMENTATIONS, Detail
from anylipi.search.terms import KeyScope, KeyTerm, Term, WeightedQuery, WeightedWord

# A slop that is larger than any text.
_ANY_DISTANCE = 1_000_000


class Clauses:
    """Builds clauses for one query. `fields` maps each searched field to its weight."""

    def __init__(self, query: WeightedQuery, fields: Mapping[str, float], detail: Detail) -> None:
        self._query, self._fields, self._detail = query, fields, detail

    def scored(self, terms: Sequence[Term], keys: list[KeyTerm], value: float) -> list[Clause]:
        """Return constant-score clauses, each worth `value` * term weight * field weight."""
        clauses: list[Clause] = []
        ranked = sorted(terms, key=lambda term: -term.weight)
        for field, weight in self._fields.items():
            name, worth = Derived.WORD.of(field), value * weight
            levels = groupby(
                self._visible(field, ranked), lambda t: round(t.weight / self._detail.step)
            )
            for _, group in levels:
                level = list(group)
                clauses += _any_text(name, [term.text for term in level], worth * level[0].weight)
            for key in keys if self._detail.adjacent else merge_keys(keys):
                clauses.append(key_clause(key, field, worth * key.weight))
        return clauses

    def matching(self, terms: Sequence[Term], keys: list[KeyTerm]) -> list[Clause]:
        """Return as few clauses as possible that match any term or key, for use in a filter."""
        return self.scored([term._replace(weight=1) for term in terms], merge_keys(keys), 1)

    def adjacent(self, first: str, second: str, bonus: float, most: int | None) -> list[Clause]:
        """Return clauses that score `bonus` where two query words are adjacent or joined.

        They use each word's `most` best terms. With None, they use all terms that can make a hit.
        """
        words = [self._query.words[first], self._query.words[second]]
        choices = [
            self._query.joined(text) + (word.hit_terms() if most is None else word.terms)
            for text, word in zip((first, second), words, strict=True)
        ]
        as_one = self._query.joined(first, second)
        return [
            dsl.constant_score(clause, bonus * weight)
            for field, weight in self._fields.items()
            for clause in (
                *self._span_near(field, choices, most),
                *_key_spans(field, words),
                *_any_text(
                    Derived.WORD.of(field), [t.text for t in self._visible(field, as_one)], 1
                ),
            )
        ]

    def phrase(self, words: list[str], weighted: Mapping[str, WeightedWord]) -> Clause:
        """Return the clause for a phrase, which also matches with its words joined or split."""
        if len(words) == 1:
            word = weighted[words[0]]
            return dsl.dis_max(self.matching(word.hit_terms(), word.keys))
        rows = [
            [self._query.joins[row] if row[1:] else weighted[row[0]].terms for row in rows]
            for rows in islice(self._query.segmentations(words), MOST_SEGMENTATIONS)
        ]
        clauses: list[Clause] = []
        for field in self._fields:
            clauses += [
                c for row in rows for c in self._span_near(field, row, self._detail.in_phrase)
            ]
            clauses += _key_spans(field, [weighted[word] for word in words])
        return dsl.dis_max(clauses)

    def occurring(self, terms: Sequence[Term], times: int) -> Clause:
        """Return a clause for documents in which these terms occur at least `times` in all."""
        # A field with n occurrences matches n of these clauses, so the fields add up.
        clauses = [
            clause
            for field in self._fields
            for count in range(1, times + 1)
            for clause in self._span_near(field, [terms] * count, None, _ANY_DISTANCE)
        ]
        if len(clauses) < times:
            return dict(dsl.MATCH_NONE)
        return {"bool": {"should": clauses, "minimum_should_match": times}}

    def _span_near(
        self, field: str, choices: Sequence[Sequence[Term]], most: int | None, slop: int = 0
    ) -> Iterator[Clause]:
        """Yield a `span_near` with one term from each choice, if the field has one of each."""
        texts = [
            list({t.text: None for t in self._visible(field, terms)})[:most] for terms in choices
        ]
        if all(texts):
            yield dsl.span_near([dsl.span_or(Derived.WORD.of(field), each) for each in texts], slop)

    def _visible(self, field: str, terms: Sequence[Term]) -> list[Term]:
        return [term for term in terms if field in self._query.statistics.visible[term.text]]


def _any_text(field: str, texts: list[str], score: float) -> Iterator[Clause]:
    if words := [text for text in texts if " " not in text]:
        yield dsl.terms(field, words, score)
    if rows := [text for text in texts if " " in text]:
        yield dsl.constant_score(dsl.span_or(field, rows), score)


def _key_spans(field: str, words: Sequence[WeightedWord]) -> Iterator[Clause]:
    """Yield a `span_near` for each rule-based key that all of the words are matched by."""
    for derived in (Derived.ISO, Derived.SOUNDEX):
        whole = (key for word in words for key in word.keys if key.scope is KeyScope.WHOLE)
        keys = [key for key in whole if key.derived is derived]
        if len(keys) == len(words):
            row = dsl.span_near([dsl.span_or(derived.of(field), key.values) for key in keys])
            yield restrict_to_unlisted(max(keys, key=lambda key: key.only_unlisted), row)
