"""Builds the clauses that match terms in every searched field: alone, adjacent or in a phrase."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause
from anylipi.search.planning.plan import Kind
from anylipi.search.ranking.key_matching import key_clause, merge_keys, restrict_to_unlisted
from anylipi.search.ranking.terms import Grade, KeyScope, KeyTerm, Term, WeightedQuery, WeightedWord

# A slop that is larger than any text.
_ANY_DISTANCE = 1_000_000
# The keys of a word that a span may have.
_MOST_KEYS = 8


class Clauses:
    """Builds clauses for one query. `fields` maps each searched field to its weight."""

    def __init__(self, query: WeightedQuery, fields: Mapping[str, float], detail: p.Detail) -> None:
        self._query, self._fields, self._detail = query, fields, detail

    def scored(self, terms: Sequence[Term], keys: list[KeyTerm], value: float) -> list[Clause]:
        """Return constant-score clauses, each worth `value` * term weight * field weight."""
        clauses: list[Clause] = []
        ranked = sorted(terms, key=lambda term: -term.weight)
        for field, weight in self._fields.items():
            name, worth = Derived.WORD.of(field), value * weight
            for level in self._levels([x for x in ranked if field in self._query.fields_with(x)]):
                clauses += _any_text(name, [term.text for term in level], worth * level[0].weight)
            for key in keys if self._detail.in_runs else merge_keys(keys):
                clauses.append(key_clause(key, field, worth * key.weight))
        return clauses

    def matching(self, terms: Sequence[Term], keys: list[KeyTerm]) -> list[Clause]:
        """Return as few clauses as possible that match any term or key, for use in a filter."""
        return self.scored([term._replace(weight=1) for term in terms], merge_keys(keys), 1)

    def run(
        self, words: Sequence[str], bonus: float, makes_hits: bool = False, most: int | None = None
    ) -> list[Clause]:
        """Return clauses that score `bonus` where query words stand in a row, or are joined.

        They use each word's `most` best terms. If the row `makes_hits`, they use all that can
        make one.
        """
        query, in_runs = self._query, self._detail.in_runs
        most = None if makes_hits else min(most or in_runs, in_runs)
        weighted = [query.words[each] for each in words]
        terms = [x.hit_terms() if makes_hits else x.terms for x in weighted]
        choices = [query.joined(text) + own for text, own in zip(words, terms, strict=True)]
        keys = [each.hit_keys() if makes_hits else each.keys for each in weighted]
        # In a longer row, two words that a document joins fill one position.
        joined = [
            [query.joins[x] if x[1:] else query.words[x[0]].terms for x in row]
            for row in islice(query.segmentations(words), 1, self._detail.segmentations)
        ]
        return [
            dsl.constant_score(clause, bonus * weight)
            for field, weight in self._fields.items()
            for clause in (
                *self._span_near(field, choices, most),
                *_key_spans(field, keys),
                *(x for row in joined if row[1:] for x in self._span_near(field, row, most)),
                *_any_text(Derived.WORD.of(field), self._texts(field, query.joined(*words)), 1),
            )
        ]

    def phrase(self, words: list[str], weighted: Mapping[str, WeightedWord]) -> Clause:
        """Return the clause for a phrase, which also matches with its words joined or split."""
        if len(words) == 1:
            word = weighted[words[0]]
            return dsl.dis_max(self.matching(word.hit_terms(), word.hit_keys()))

        def terms(word: str) -> list[Term]:
            # Once guesses are allowed, the rest of the phrase confirms even a weak one.
            own = weighted[word].terms if self._query.is_guessing else weighted[word].hit_terms()
            return [term for term in own if term.kind is not Kind.COMPOUND]

        rows = [
            [self._query.joins[row] if row[1:] else terms(row[0]) for row in rows]
            for rows in islice(self._query.segmentations(words), self._detail.segmentations)
        ]
        clauses: list[Clause] = []
        for field in self._fields:
            for row in rows:
                most = self._detail.in_phrase
                texts = [self._texts(field, x, most) + self._unseen(field, x) for x in row]
                clauses += _in_a_row(field, texts)
            clauses += _key_spans(field, [weighted[word].hit_keys() for word in words])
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

    def spans(self, field: str, words: Sequence[str]) -> list[Clause]:
        """Return a span for each query word's likeliest terms, or none if the field lacks one."""
        most, weighted = self._detail.in_runs, self._query.words
        rows = [self._texts(field, weighted[word].hit_terms(), most) for word in words]
        return [dsl.span_or(Derived.WORD.of(field), row) for row in rows if all(rows)]

    def _levels(self, ranked: list[Term]) -> list[list[Term]]:
        """Group the terms that share a clause, since their weights round to the same."""
        levels = defaultdict[tuple[float, int], list[Term]](list)
        for term in ranked:
            makes_hits = term.grade is Grade.CREDIBLE or self._query.is_guessing
            step = self._detail.step if makes_hits else max(self._detail.step, p.WEAK_STEP)
            levels[step, round(term.weight / step)].append(term)
        return list(levels.values())

    def _span_near(
        self, field: str, choices: Sequence[Sequence[Term]], most: int | None, slop: int = 0
    ) -> Iterator[Clause]:
        """Yield a `span_near` with one term from each choice, if the field has one of each."""
        return _in_a_row(field, [self._texts(field, terms, most) for terms in choices], slop)

    def _unseen(self, field: str, terms: Sequence[Term]) -> list[str]:
        """Return the word as typed, if it may match in a field that is not known to have it."""
        visible = self._query.statistics.visible
        unseen = (term for term in terms if field not in visible.get(term.text, ()))
        return [term.text for term in unseen if field in self._query.fields_with(term)]

    def _texts(self, field: str, terms: Sequence[Term], most: int | None = None) -> list[str]:
        """Return the terms that a field has. Each script keeps only its `most` likeliest."""
        texts = dict.fromkeys(term.text for term in self._visible(field, terms))
        if most is None or len(texts) <= most:
            return list(texts)
        counts, scripts = self._query.statistics.counts, defaultdict[str, list[str]](list)

        def likelihood(term: Term) -> float:
            return (
                term.log_odds + math.log(counts[term.text].get(field, 1)) - 10 * (" " in term.text)
            )

        for term in sorted(self._visible(field, terms), key=likelihood, reverse=True):
            if term.text not in (kept := scripts[script_of(term.text)]) and len(kept) < most:
                kept.append(term.text)
        return [text for kept in scripts.values() for text in kept]

    def _visible(self, field: str, terms: Sequence[Term]) -> list[Term]:
        visible = self._query.statistics.visible
        return [term for term in terms if field in visible.get(term.text, ())]


def _in_a_row(field: str, texts: Sequence[Sequence[str]], slop: int = 0) -> Iterator[Clause]:
    if all(texts):
        yield dsl.span_near([dsl.span_or(Derived.WORD.of(field), each) for each in texts], slop)


def _any_text(field: str, texts: list[str], score: float) -> Iterator[Clause]:
    if words := [text for text in texts if " " not in text]:
        yield dsl.terms(field, words, score)
    if rows := [text for text in texts if " " in text]:
        yield dsl.constant_score(dsl.span_or(field, rows), score)


def _key_spans(field: str, words: Sequence[list[KeyTerm]]) -> Iterator[Clause]:
    """Yield a `span_near` for each rule-based key that all of the words are matched by."""
    for derived in (Derived.ISO, Derived.SOUNDEX):
        whole = (
            [k for k in keys if k.scope is KeyScope.WHOLE and k.derived is derived]
            for keys in words
        )
        if len(keys := [merge_keys(each)[0] for each in whole if each]) == len(words):
            spans = [dsl.span_or(derived.of(field), key.values[:_MOST_KEYS]) for key in keys]
            yield restrict_to_unlisted(keys[0], dsl.span_near(spans))
