"""The clauses that match a query's words in every field: alone, in a row, and several times."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, islice

from anylipi.mappings.fields import Derived
from anylipi.search import dsl
from anylipi.search.dsl import Clause
from anylipi.search.key_matching import key_clause, merge_keys, restrict_to_unlisted
from anylipi.search.parameters import MOST_SEGMENTATIONS, Detail
from anylipi.search.terms import KeyScope, KeyTerm, Term, WeightedQuery, WeightedWord

# More words than a text has.
_ANY_DISTANCE = 1_000_000


class Clauses:
    """Makes clauses for one query in these `fields`, each of which has a weight."""

    def __init__(self, query: WeightedQuery, fields: Mapping[str, float], detail: Detail) -> None:
        self._query, self._fields, self._detail = query, fields, detail

    def scored(self, terms: Sequence[Term], keys: list[KeyTerm], value: float) -> list[Clause]:
        """Return clauses that score `value` times the weights of a match and of its field."""
        clauses: list[Clause] = []
        ranked = sorted(terms, key=lambda term: -term.weight)
        for field, weight in self._fields.items():
            name, worth = Derived.WORD.of(field), value * weight
            levels = groupby(self._in(field, ranked), lambda t: round(t.weight / self._detail.step))
            for _, group in levels:
                level = list(group)
                clauses += _any_text(name, [term.text for term in level], worth * level[0].weight)
            for key in keys if self._detail.adjacent else merge_keys(keys):
                clauses.append(key_clause(key, field, worth * key.weight))
        return clauses

    def matching(self, terms: Sequence[Term], keys: list[KeyTerm]) -> list[Clause]:
        """Return the fewest clauses that match any of the terms and keys, where no score counts."""
        return self.scored([term._replace(weight=1) for term in terms], merge_keys(keys), 1)

    def adjacent(self, first: str, second: str, bonus: float, most: int | None) -> list[Clause]:
        """Return clauses for two query words side by side, or written as one.

        They take each word's `most` best terms, or with None all those that make a hit.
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
                *self._row(field, choices, most),
                *_rows_of_keys(field, words),
                *_any_text(Derived.WORD.of(field), [t.text for t in self._in(field, as_one)], 1),
            )
        ]

    def phrase(self, words: list[str], weighted: Mapping[str, WeightedWord]) -> Clause:
        """Return the clause for words in a row, however a document joins and splits them."""
        if len(words) == 1:
            word = weighted[words[0]]
            return dsl.dis_max(self.matching(word.hit_terms(), word.keys))
        rows = [
            [self._query.joins[row] if row[1:] else weighted[row[0]].terms for row in rows]
            for rows in islice(self._query.segmentations(words), MOST_SEGMENTATIONS)
        ]
        clauses: list[Clause] = []
        for field in self._fields:
            clauses += [c for row in rows for c in self._row(field, row, self._detail.in_phrase)]
            clauses += _rows_of_keys(field, [weighted[word] for word in words])
        return dsl.dis_max(clauses)

    def occurring(self, terms: Sequence[Term], times: int) -> Clause:
        """Return the clause for documents that have at least so many words among these terms."""
        # A field with n of them matches n of these clauses.
        clauses = [
            clause
            for field in self._fields
            for count in range(1, times + 1)
            for clause in self._row(field, [terms] * count, None, _ANY_DISTANCE)
        ]
        if len(clauses) < times:
            return dict(dsl.MATCH_NONE)
        return {"bool": {"should": clauses, "minimum_should_match": times}}

    def _row(
        self, field: str, choices: Sequence[Sequence[Term]], most: int | None, slop: int = 0
    ) -> Iterator[Clause]:
        """Yield the clause for a term of each choice in turn, if the field has one of each."""
        texts = [list({t.text: None for t in self._in(field, terms)})[:most] for terms in choices]
        if all(texts):
            yield dsl.span_near([dsl.span_or(Derived.WORD.of(field), each) for each in texts], slop)

    def _in(self, field: str, terms: Sequence[Term]) -> list[Term]:
        return [term for term in terms if field in self._query.statistics.visible[term.text]]


def _any_text(field: str, texts: list[str], score: float) -> Iterator[Clause]:
    if words := [text for text in texts if " " not in text]:
        yield dsl.terms(field, words, score)
    if rows := [text for text in texts if " " in text]:
        yield dsl.constant_score(dsl.span_or(field, rows), score)


def _rows_of_keys(field: str, words: Sequence[WeightedWord]) -> Iterator[Clause]:
    """Yield the words in a row by their rule keys, where every one of them matches by those."""
    for derived in (Derived.ISO, Derived.SOUNDEX):
        whole = (key for word in words for key in word.keys if key.reach is KeyScope.WHOLE)
        keys = [key for key in whole if key.derived is derived]
        if len(keys) == len(words):
            row = dsl.span_near([dsl.span_or(derived.of(field), key.values) for key in keys])
            yield restrict_to_unlisted(max(keys, key=lambda key: key.only_unlisted), row)
