"""A plan and weights to one query, as a plain dictionary.

A word scores its rarity times the weight of its best match in the document. Those scores are fixed
here, not by the cluster, so that all spellings of a word share one rarity. BM25 is added to them.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from anylipi.analyzer import Token
from anylipi.mappings.fields import ROOT, UNLISTED, Derived
from anylipi.search.clauses import NOTHING, Clause, any_term, best_of, count_leaves, fixed, in_a_row
from anylipi.search.plan import Kind, Plan
from anylipi.search.selection import Key, Selection, Winner, rarity, select, select_joined
from anylipi.search.weights import Weights

# Clusters allow 1,024, and the user's own filters need some.
MAX_CLAUSES = 900


class _Detail(NamedTuple):
    """How many weights a word's matches are rounded to, how many of them may stand in a row,
    whether to add what only refines the order, and how many fields to search."""

    levels: int
    in_row: int
    refine: bool
    fields: int = MAX_CLAUSES


_DETAILS = (_Detail(8, 24, True), _Detail(3, 4, True), _Detail(2, 2, False), _Detail(1, 1, False))
# In words. A short query is a name, whose spelling matters. A longer one is about a subject, and
# BM25 counts for more with each word.
_SHORT, _LONG, _GROWTH = 3, 8, 1.5
# Matches this close to a word's best get its BM25, in a short query and in a long one.
_NEAR_BEST, _NEAR_IN_LONG, _MOST_NEAR_BEST = 0.9, 0.4, 4
# And these get its bonus for adjacency.
_NEIGHBOURLY, _MOST_NEIGHBOURLY = 0.6, 12


def build_query(plan: Plan, weights: Weights, strict: bool = False) -> Clause:
    """Return the query. One that would pass the clause limit loses detail, then common words,
    and at last the fields that count least."""
    words = len(plan.parsed.tokens())
    for detail in _DETAILS:
        query = _Builder(plan, weights, strict, detail).build(words)
        if count_leaves(query) <= MAX_CLAUSES:
            return query
    while count_leaves(query) > MAX_CLAUSES and words > 1:
        words = words * 2 // 3
        query = _Builder(plan, weights, strict, _DETAILS[-1]).build(words)
    fields = len(plan.statistics.fields)
    while count_leaves(query) > MAX_CLAUSES and fields > 1:
        fields = fields * 4 // 5
        query = _Builder(plan, weights, strict, _DETAILS[-1]._replace(fields=fields)).build(words)
    return query


class _Builder:
    def __init__(self, plan: Plan, weights: Weights, strict: bool, detail: _Detail) -> None:
        self._plan, self._weights, self._strict, self._detail = plan, weights, strict, detail
        self._statistics = plan.statistics
        self._fields = {
            field: weight
            for field in plan.statistics.fields
            if (weight := weights.fields.get(field, 1.0))
        }
        for field in sorted(self._fields, key=lambda field: -self._fields[field])[detail.fields :]:
            del self._fields[field]
        wanted = {token.word: None for part in plan.parsed[:2] for run in part for token in run}
        self._chosen = {word: select(plan.terms[word], plan, weights, strict) for word in wanted}
        # In a long query it is the rare words that matter, not how many match.
        self._coverage = weights.coverage * min(1, _SHORT / max(len(wanted), 1)) ** 3
        self._is_long = len(wanted) > _SHORT
        self._frequency = weights.frequency * min(len(wanted), _LONG) ** _GROWTH

    def build(self, most_words: int) -> Clause:
        parsed = self._plan.parsed
        rarest = sorted(self._chosen, key=self._usefulness)[:most_words]
        wanted = [word for word in self._chosen if word in rarest]
        words = [self._word(word) for word in wanted]
        parts = {
            "must": words if self._strict else [],
            "should": [] if self._strict else words,
            "filter": [
                self._phrase(tokens, False) for tokens in _first(parsed.phrases, most_words)
            ],
            "must_not": [self._phrase(t, True) for t in _first(parsed.exclusions, most_words)],
        }
        if self._detail.refine and not parsed.phrases and self._has_weak(wanted):
            parts["filter"] = [best_of([self._word(word, firm=True) for word in wanted])]
        if self._detail.refine:
            parts["should"] = [*parts["should"], *self._frequencies(), *self._neighbours()]
        used = {name: clauses for name, clauses in parts.items() if clauses}
        return {"bool": used} if used else dict(NOTHING)

    def _usefulness(self, word: str) -> tuple[bool, float]:
        """Rare words first. A word that no document has decides a strict query, and no other."""
        chosen = self._chosen[word]
        return any(map(self._statistics.count, chosen.winners)) == self._strict, -chosen.rarity

    def _value(self, word: str) -> float:
        return self._chosen[word].rarity + self._coverage

    def _has_weak(self, words: list[str]) -> bool:
        return any(w.weak for word in words for w in self._chosen[word].winners.values())

    def _word(self, word: str, firm: bool = False) -> Clause:
        """A word's matches by weight; or only the firm ones, all alike, to say what is a hit."""
        chosen = self._chosen[word]
        with_weak = self._detail.refine and not firm
        winners = {each: w for each, w in chosen.winners.items() if with_weak or not w.weak}
        for words, candidates in self._plan.joins.items():
            if word in words:
                winners = select_joined(candidates, self._plan, self._weights) | winners
        if firm:
            winners = dict.fromkeys(winners, Winner(1, Kind.SOUND))
        return best_of(list(self._matches(chosen, winners, self._value(word))))

    def _matches(
        self, chosen: Selection, winners: dict[str, Winner], value: float
    ) -> Iterator[Clause]:
        ranked = sorted(winners.items(), key=lambda item: -item[1].weight)
        for field, weight in self._fields.items():
            name, worth = Derived.WORD.of(field), value * weight
            here = [(word, w) for word, w in ranked if self._has(field, word)]
            levels = [list(group) for _, group in groupby(here, lambda item: item[1].weight)]
            last = self._detail.levels - 1
            levels[last:] = [[item for level in levels[last:] for item in level]]
            for level in filter(None, levels):
                yield any_term(name, [word for word, _ in level], worth * level[0][1].weight)
            for row in chosen.splits if self._detail.refine else ():
                if places := self._row(field, row):
                    yield fixed(in_a_row(name, places), worth * chosen.split_weight)
            for key in chosen.keys if self._detail.levels > 1 else _merged(chosen.keys):
                clause = any_term(key.derived.of(field), key.values, worth * key.winner.weight)
                yield _where_it_holds(key, clause)

    def _has(self, field: str, word: str) -> bool:
        return field in self._statistics.fields_with(word)

    def _row(self, field: str, places: Iterable[Iterable[str]]) -> list[list[str]]:
        """The places with the words that this field has; nothing if one place has none."""
        most = self._detail.in_row
        row = [[word for word in place if self._has(field, word)][:most] for place in places]
        return row if all(row) else []

    def _phrase(self, tokens: list[Token], excluded: bool) -> Clause:
        """Only confident matches exclude, since a wrong exclusion cannot be seen."""
        chosen = [
            select(
                self._plan.terms[token.word], self._plan, self._weights, self._strict or excluded
            )
            for token in tokens
        ]
        if len(chosen) == 1:
            firm = {word: winner for word, winner in chosen[0].winners.items() if not winner.weak}
            return best_of(list(self._matches(chosen[0], firm, 1)))
        clauses = []
        for field in self._fields:
            if places := self._row(field, (each.winners for each in chosen)):
                clauses.append(in_a_row(Derived.WORD.of(field), places))
            clauses += _rows_of_keys(field, chosen)
        return best_of(clauses)

    def _best_words(self, word: str, share: float, most: int) -> list[str]:
        found = [
            item for item in self._chosen[word].winners.items() if self._statistics.count(item[0])
        ]
        return [
            each for each, winner in found[:most] if winner.weight >= share * found[0][1].weight
        ]

    def _frequencies(self) -> Iterator[Clause]:
        """BM25 of each word's best matches, scaled from their own rarity to the shared one."""
        near = _NEAR_IN_LONG if self._is_long else _NEAR_BEST
        for word, chosen in self._chosen.items() if self._weights.frequency else ():
            best = self._best_words(word, near, _MOST_NEAR_BEST)
            if best and not self._is_long and chosen.winners[best[0]].kind is Kind.TYPED:
                best = best[:1]
            clauses = []
            for each in best:
                for field in filter(self._fields.__contains__, self._statistics.fields_with(each)):
                    own = rarity(self._statistics.count(each, field), self._statistics)
                    share = self._frequency * self._fields[field] * chosen.winners[each].weight
                    boost = round(share * chosen.rarity / own, 4)
                    clauses.append(
                        {"term": {Derived.WORD.of(field): {"value": each, "boost": boost}}}
                    )
            if clauses:
                yield best_of(clauses)

    def _neighbours(self) -> Iterator[Clause]:
        parsed = self._plan.parsed
        pairs = {(a.word, b.word): None for run in parsed.runs for a, b in pairwise(run)}
        for pair in pairs if self._weights.adjacency else ():
            places = [self._best_words(word, _NEIGHBOURLY, _MOST_NEIGHBOURLY) for word in pair]
            bonus = self._weights.adjacency * min(map(self._value, pair))
            clauses = []
            for field, weight in self._fields.items():
                rows = list(_rows_of_keys(field, [self._chosen[word] for word in pair]))
                if row := self._row(field, places):
                    rows.append(in_a_row(Derived.WORD.of(field), row))
                clauses += [fixed(clause, bonus * weight) for clause in rows]
            if clauses:
                yield best_of(clauses)


def _merged(keys: list[Key]) -> list[Key]:
    """One clause for all the keys of a derived field, with the weight of the best."""
    merged: dict[tuple[Derived, bool], Key] = {}
    for key in keys:
        first = merged.setdefault(name := (key.derived, key.only_unlisted), key)
        merged[name] = first._replace(values=list(dict.fromkeys(first.values + key.values)))
    return list(merged.values())


def _rows_of_keys(field: str, chosen: list[Selection]) -> Iterator[Clause]:
    """The words in a row by their rule keys, where every one of them matches by those."""
    for derived in (Derived.ISO, Derived.SOUNDEX):
        keys = [key for each in chosen for key in each.keys if key.derived is derived]
        if len(keys) == len(chosen):
            row = in_a_row(derived.of(field), [key.values for key in keys])
            yield _where_it_holds(max(keys, key=lambda key: key.only_unlisted), row)


def _where_it_holds(key: Key, clause: Clause) -> Clause:
    if not key.only_unlisted:
        return clause
    return {"bool": {"must": clause, "filter": {"term": {f"{ROOT}.{UNLISTED}": True}}}}


def _first(phrases: list[list[Token]], most_words: int) -> Iterator[list[Token]]:
    for tokens in phrases:
        if most_words > 0:
            yield tokens[:most_words]
        most_words -= len(tokens)
