"""Builds the query DSL for a `WeightedQuery`, as a plain dictionary.

A query word's value is its IDF plus a coverage bonus. It scores that value times the weight of its
best term in the document. These are constant scores, so that all spellings of a word share one IDF.
The query for `meenakshi mandir` has this shape:

    bool.should:
        dis_max of `terms` clauses, one for each field and weight   # meenakshi
        dis_max of `terms` clauses                                  # mandir
        dis_max of `term` clauses, for each word                    # BM25
        dis_max of `span_near` clauses, for each adjacent pair      # adjacency bonus
        the same for each three words in a row, and for all of them # a quotation

A word that the mode requires goes in `must`, phrases in `filter`, and exclusions in `must_not`. If
some terms may only add to a score, as function words do, a `filter` lists those that make a hit.
`min_match` is a filter too.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.search import parameters as p
from anylipi.search.dsl import MATCH_NONE, Clause, count_leaves, dis_max, filtered
from anylipi.search.own_fields.rewriter import unchanged
from anylipi.search.parsing.parse import QueryWord, Role
from anylipi.search.planning.plan import Kind
from anylipi.search.ranking.clauses import Clauses
from anylipi.search.ranking.name_clauses import NameClauses
from anylipi.search.ranking.names import names_in
from anylipi.search.ranking.relatives import demoted
from anylipi.search.ranking.terms import Grade, KeyTerm, Term, WeightedQuery

_SHARES = {
    Role.CONTENT: 1,
    Role.FUNCTION: p.FUNCTION_WORD_SHARE,
    Role.LETTER: p.LETTER_SHARE,
    Role.TITLE: p.TITLE_SHARE,
}


def build_query(query: WeightedQuery, most: int = p.MAX_CLAUSES) -> Clause:
    """Return the query DSL, with at most `most` clauses.

    A query that is too large first loses its least likely spellings from its bonuses and phrases.
    Only one of hundreds of words or fields loses its bonuses, then its commonest words, and last
    its lowest-weighted fields.
    """
    words, fields = len(query.parsed.words()), len(query.fields)
    is_very_long = len(query.words) > p.MOST_REFINED_WORDS
    for detail in (each for each in p.DETAILS if not (is_very_long and each.in_runs)):
        if count_leaves(built := _Builder(query, detail, words, fields).build()) <= most:
            return built
    while count_leaves(built) > most and max(words, fields) > 1:
        words, fields = (words * 2 // 3, fields) if words > 1 else (words, fields * 4 // 5)
        built = _Builder(query, p.DETAILS[-1], words, fields).build()
    return built


class _Builder:
    """Builds one query at one level of detail, with at most so many words and fields."""

    def __init__(
        self, query: WeightedQuery, detail: p.Detail, most_words: int, most_fields: int
    ) -> None:
        self._query, self._most_words, self._detail = query, most_words, detail
        best = sorted(query.fields, key=lambda field: -query.fields[field])[:most_fields]
        self._fields = {field: weight for field, weight in query.fields.items() if field in best}
        self._clauses = Clauses(query, self._fields, detail)
        names = names_in(query) if detail.names else []
        self._names = NameClauses(names, self._fields, self._value)
        count, weights = max(len(query.words), 1), query.weights
        self._is_short = count <= p.SHORT_QUERY
        self._coverage_share = min(1, p.SHORT_QUERY / count) ** p.COVERAGE_POWER
        self._bm25_weight = weights.frequency * min(count, p.LONG_QUERY) ** p.FREQUENCY_POWER
        self._words = self._chosen_words()

    def build(self) -> Clause:
        query, must, should = self._query, list[Clause](), list[Clause]()
        for position, each in enumerate(self._words):
            (must if query.requires(each) else should).append(self._word_clause(position))
        filters = [
            self._clauses.phrase(row, query.words) for row in self._truncated(query.parsed.phrases)
        ]
        if not filters and not all(map(self._any_match_is_a_hit, self._words)):
            filters = [dis_max(list(self._hit_clauses()))]
        filters += self._min_match_clauses()
        if self._detail.in_runs:
            should += [
                *self._bm25_clauses(),
                *self._adjacency_clauses(),
                *self._run_clauses(),
                *self._names.run_bonuses(self._estimated_score),
            ]
        excluded = self._truncated(query.parsed.exclusions)
        must_not = [self._clauses.phrase(row, query.excluded) for row in excluded]
        parts = {"must": must, "should": should, "filter": filters, "must_not": must_not}
        used = {name: clauses for name, clauses in parts.items() if clauses}
        if not used:
            return dict(MATCH_NONE)
        whole = demoted(
            {"bool": used}, query, self._clauses, self._fields if self._detail.names else ()
        )
        return (query.rewriter or unchanged)(whole)

    def _chosen_words(self) -> list[QueryWord]:
        """Return the words to score, up to `most_words`.

        A repeated word is kept each time, unless it is a function word or the query is long.
        """
        query, words, seen = self._query, list[QueryWord](), set[str]()
        for each in query.parsed.wanted():
            if each.word not in seen or not (query.parsed.is_text or each.role is Role.FUNCTION):
                words.append(each)
            seen.add(each.word)

        def priority(each: QueryWord) -> tuple[bool, float]:
            # Drop last what decides the result: a required word that no document has, or an
            # optional word that some document has.
            is_there = bool(query.words[each.word].terms)
            return is_there == query.requires(each), -self._value(each) * _SHARES[each.role]

        kept = set(sorted(words, key=priority)[: self._most_words])
        return [each for each in words if each in kept]

    def _value(self, each: QueryWord) -> float:
        return (
            self._query.words[each.word].idf + self._query.weights.coverage * self._coverage_share
        )

    def _estimated_score(self, each: QueryWord) -> float:
        """Estimate a word's whole score in a short field: its value plus BM25."""
        bm25: float = self._bm25_weight * p.USUAL_BM25 * self._query.words[each.word].idf
        return self._value(each) + bm25

    def _terms(self, each: QueryWord) -> list[Term]:
        word = self._query.words[each.word]
        # In the first try, only a confident match satisfies a required word.
        is_required = self._query.requires(each) and not self._query.is_guessing
        return word.terms if self._detail.in_runs and not is_required else word.hit_terms()

    def _keys(self, each: QueryWord) -> list[KeyTerm]:
        word = self._query.words[each.word]
        return (
            word.keys
            if self._detail.in_runs and not self._query.requires(each)
            else word.hit_keys()
        )

    def _word_clause(self, position: int) -> Clause:
        """Return the clause that scores the query word at this position.

        One word of a document may match only one query word, so `ram ram` needs राम twice. A term
        that another query word has a better claim to therefore counts only in documents that have
        enough matching words for all the rivals.
        """
        query, each = self._query, self._words[position]
        value, rivals = self._value(each) * _SHARES[each.role], self._rivals(position)
        own = [term for term in self._terms(each) if term.text not in rivals]
        clauses = self._clauses.scored(own + query.joined(each.word), self._keys(each), value)
        if shared := [term for term in query.words[each.word].hit_terms() if term.text in rivals]:
            others = (rivals[term.text] for term in shared)
            group = [self._words[n] for n in sorted({position}.union(*others))]
            terms = [
                t for x in group for t in query.words[x.word].hit_terms() + query.joined(x.word)
            ]
            enough = self._clauses.occurring(terms, len(group))
            clauses.append(filtered(dis_max(self._clauses.scored(shared, [], value)), [enough]))
        # A document's initial is too weak a match for a full name that is required.
        if each.is_initial or not query.requires(each):
            clauses += self._names.stand_ins(each)
        return dis_max(clauses)

    def _rivals(self, position: int) -> dict[str, set[int]]:
        """Map each of this word's terms to the positions of query words with a better claim."""
        rivals, each = defaultdict[str, set[int]](set), self._words[position]
        if self._query.parsed.is_text or each.role is Role.FUNCTION or not self._detail.names:
            return rivals
        ours = {term.text: _claim(term, position) for term in self._terms(each)}
        for number, other in enumerate(self._words):
            for term in self._terms(other) if other.role is not Role.FUNCTION else ():
                if term.text in ours and _claim(term, number) > ours[term.text]:
                    rivals[term.text].add(number)
        return rivals

    def _any_match_is_a_hit(self, each: QueryWord) -> bool:
        """Say whether any match of this word is enough for a hit, so that it needs no filter."""
        is_content = each.role is Role.CONTENT or self._query.requires(each)
        grades = [x.grade for x in self._terms(each)] + [x.grade for x in self._keys(each)]
        return is_content and all(grade >= self._query.words[each.word].least for grade in grades)

    def _hit_clauses(self) -> Iterator[Clause]:
        """Yield the clauses of which a hit must match one.

        They match a content word, or two adjacent function words, as in the title of a song.
        """
        query = self._query
        words = [query.words[each.word] for each in self._words if each.role is Role.CONTENT]
        terms = [term for word in words for term in word.hit_terms()]
        terms += [term for each in self._words for term in query.joined(each.word)]
        yield from self._clauses.matching(terms, [key for word in words for key in word.hit_keys()])
        for first, second in () if query.parsed.is_text else self._pairs():
            if first.role is second.role is Role.FUNCTION:
                yield from self._clauses.run([first.word, second.word], 1, makes_hits=True)

    def _min_match_clauses(self) -> Iterator[Clause]:
        """Yield the filter for `min_match`, unless any hit passes it."""
        query = self._query
        counted, kept = query.counted_words(), {each.word for each in self._words}
        # Rounded first, since 0.28 * 25 is a little over 7.
        needed = math.ceil(round(query.mode.min_match * len(counted), 6))
        # A word that a very long query had to drop is taken to match.
        needed -= sum(bool(query.words[word].hit_terms()) for word in counted if word not in kept)
        if needed > 1:
            rows = ((query.words[word], query.joined(word)) for word in counted if word in kept)
            either = [
                self._clauses.matching(x.hit_terms() + joined, x.hit_keys()) for x, joined in rows
            ]
            clauses = [dis_max(each) for each in either if each]
            enough = {"bool": {"should": clauses, "minimum_should_match": needed}}
            yield enough if len(clauses) >= needed else dict(MATCH_NONE)

    def _bm25_clauses(self) -> Iterator[Clause]:
        """Yield a BM25 clause for each word, boosted to swap each term's IDF for the shared one."""
        query, statistics = self._query, self._query.statistics
        power = 1 if self._is_short else p.BM25_POWER
        for each in {each.word: each for each in self._words}.values() if self._bm25_weight else ():
            share = self._bm25_weight * _SHARES[each.role] * query.words[each.word].idf
            clauses = []
            for term in self._best_of_each_script(each):
                for field in filter(self._fields.__contains__, query.fields_with(term)):
                    own = statistics.idf(statistics.counts.get(term.text, {}).get(field, 1))
                    boost = round(share * self._fields[field] * term.weight**power / own, 4)
                    value = {"value": term.text, "boost": boost}
                    clauses.append({"term": {Derived.WORD.of(field): value}})
            if clauses:
                yield dis_max(clauses)

    def _best_of_each_script(self, each: QueryWord) -> Iterator[Term]:
        scripts = defaultdict[str, list[Term]](list)
        for term in self._terms(each):
            if term.text not in self._query.statistics.counts:
                yield term
            elif " " not in term.text:
                scripts[script_of(term.text)].append(term)
        for terms in scripts.values():
            is_settled = self._is_short and terms[0].kind is Kind.TYPED
            yield from terms[: 1 if is_settled else p.MOST_BM25_TERMS]

    def _adjacency_clauses(self) -> Iterator[Clause]:
        """Yield a bonus clause for each pair of adjacent query words."""
        weight = self._query.weights.adjacency
        for pair in (*self._pairs(), *self._names.rotations()) if weight else ():
            # A function word earns the full bonus in a short query, where `ki asli` is a phrase. In
            # a sentence it earns little, since `hai` is next to all sorts of words.
            has_initial_or_title = any(each.is_initial or each.role is Role.TITLE for each in pair)
            share = (max if self._is_short and not has_initial_or_title else min)(
                _SHARES[x.role] for x in pair
            )
            bonus = weight * share * min(map(self._value, pair))
            clauses = self._clauses.run([each.word for each in pair], bonus)
            if clauses := [*clauses, *self._names.middle_names(*pair, bonus)]:
                yield dis_max(clauses)

    def _run_clauses(self) -> Iterator[Clause]:
        """Yield a bonus for each three words in a row, and for the whole row in its best spellings.

        Function words add to it too, since they are what makes a line a quotation.
        """
        weight = self._query.weights.adjacency
        for run in self._query.parsed.runs if weight else ():
            rows = [(run[start : start + 3], p.TRIPLE_SHARE, None) for start in range(len(run) - 2)]
            for row, share, most in (
                [*rows, (run, p.WHOLE_RUN_SHARE, p.MOST_IN_WHOLE_RUN)] if rows else ()
            ):
                rarity = sum(
                    self._query.words[x.word].idf * _SHARES[x.role] + p.RUN_IDF for x in row
                )
                bonus = weight * share * (1 + self._bm25_weight * p.USUAL_BM25) * rarity
                if clauses := self._clauses.run([each.word for each in row], bonus, most=most):
                    yield dis_max(clauses)

    def _pairs(self) -> list[tuple[QueryWord, QueryWord]]:
        pairs = (pair for run in self._query.parsed.runs for pair in pairwise(run))
        return list({(pair[0].word, pair[1].word): pair for pair in pairs}.values())

    def _truncated(self, phrases: list[list[QueryWord]]) -> Iterator[list[str]]:
        """Yield the words of the phrases, cut off after `most_words` in all."""
        most = self._most_words
        for words in phrases:
            if most > 0:
                yield [each.word for each in words[:most]]
            most -= len(words)


def _claim(term: Term, position: int) -> tuple[Grade, bool, float, int]:
    """Return the sort key that decides which query word gets a shared term. The highest wins."""
    return term.grade, term.kind is Kind.TYPED, term.log_odds, -position
