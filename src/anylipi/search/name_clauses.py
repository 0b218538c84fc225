"""The clauses for a name that a document writes with initials, or with fewer of them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.names import initials
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause
from anylipi.search.names import QueryName, StandIn, stand_in_share
from anylipi.search.parse import QueryWord
from anylipi.search.terms import Term


class NameClauses:
    """Makes them for a query's names in these weighted `fields`. `value` gives a word's score."""

    def __init__(
        self,
        names: list[QueryName],
        fields: Mapping[str, float],
        value: Callable[[QueryWord], float],
    ) -> None:
        self._names, self._fields, self._value = names, fields, value

    def stand_ins(self, word: QueryWord) -> Iterator[Clause]:
        """Yield the clauses for what stands for a word near the rest of its name."""
        names = (name for name in self._names if word in name.words)
        for name, (field, weight) in product(islice(names, 1), self._fields.items()):
            anchors = name.anchors(name.others(word), field)
            usual = name.stand_ins(word, anchors)
            rare = name.stand_ins(word, anchors, rare=True) if word.is_initial else usual
            worth = weight * self._value(word) * stand_in_share(word)
            # The given name's initial comes first, and is the one that is seldom left out.
            worth *= 1 if word == name.words[0] or not word.letters else p.LATER_INITIAL_SHARE
            for row, share in {tuple(rare): p.RARE_INITIAL_SHARE, tuple(usual): 1}.items():
                if row:
                    span = _row(field, row, anchors)
                    yield _near(field, span, anchors, name.slop, worth * share)

    def rows(self, worth_of: Callable[[QueryWord], float]) -> Iterator[Clause]:
        """Yield a bonus for each row of words that are all stood in for, in their order."""
        for name in self._names:
            for words, beside in name.rows():
                worth = sum(worth_of(each) * _row_share(each) for each in words)
                clauses = []
                for field, weight in self._fields.items():
                    anchors = name.anchors(beside, field)
                    rows = [name.stand_ins(each, anchors) for each in words]
                    if all(rows):
                        row = [each for found in rows for each in found]
                        span = dsl.any_span([_row(field, row, anchors), *_glued(field, row)])
                        clauses.append(_near(field, span, anchors, 0, weight * worth))
                if clauses:
                    yield dsl.dis_max(clauses)

    def other_middle(self, first: QueryWord, second: QueryWord, bonus: float) -> Iterator[Clause]:
        """Yield the clauses for neighbours where either the query or a document has a middle name.

        If the `second` is the query's, the document lacks it or has its initial.
        """
        for name in self._names:
            if name.full == [first, second]:
                yield from self._apart(name, bonus * p.MIDDLE_NAME_SHARE)
            for row in zip(name.words, name.words[1:], name.words[2:], strict=False):
                if row[:2] == (first, second) and first in name.full and row[2] in name.full:
                    yield from self._across(name, row, bonus)

    def rotations(self) -> Iterator[tuple[QueryWord, QueryWord]]:
        """Yield the last word and the first of each name that has three, or more, in full."""
        return ((name.full[-1], name.full[0]) for name in self._names if len(name.full) > 2)

    def _apart(self, name: QueryName, bonus: float) -> Iterator[Clause]:
        for field, weight in self._fields.items():
            if all(ends := [name.anchors([each], field) for each in name.full]):
                span = dsl.span_near([_any(field, each) for each in ends], 1)
                yield dsl.constant_score(span, weight * bonus)

    def _across(self, name: QueryName, row: Sequence[QueryWord], bonus: float) -> Iterator[Clause]:
        for field, weight in self._fields.items():
            before, after = (name.anchors([each], field) for each in (row[0], row[2]))
            if before and after:
                ends = [_any(field, before), _any(field, after)]
                spans = [dsl.span_near(ends)]
                if between := name.stand_ins(row[1], after):
                    spans.append(dsl.span_near([ends[0], _row(field, between, after), ends[1]]))
                yield dsl.constant_score(dsl.any_span(spans), weight * bonus)


def _row_share(word: QueryWord) -> float:
    if not word.letters:
        return p.INITIALS_FOR_NAMES_BONUS
    return stand_in_share(word) / p.NAME_FOR_INITIAL_SHARE * p.NAMES_FOR_INITIALS_BONUS


def _near(field: str, span: Clause, anchors: list[Term], slop: int, score: float) -> Clause:
    return dsl.constant_score(dsl.span_near([span, _any(field, anchors)], slop, False), score)


def _any(field: str, terms: list[Term]) -> Clause:
    return dsl.span_or(Derived.WORD.of(field), list({term.text: None for term in terms}))


def _row(field: str, row: Sequence[StandIn], anchors: list[Term]) -> Clause:
    return dsl.span_near([_span(Derived.WORD.of(field), each, anchors) for each in row])


def _span(field: str, stand_in: StandIn, anchors: list[Term]) -> Clause:
    """Singh is not the S of `S. Singh`, and आर, the name of R, is no name in A."""
    spans = [dsl.span_or(field, stand_in.words)] if stand_in.words else []
    if starts := stand_in.starts:
        others = [term.text for term in anchors] + initials.every_name()
        barred = [text for text in dict.fromkeys(others) if text[0] in starts]
        spans.append(dsl.span_not(dsl.span_starts(field, starts), field, barred))
    return dsl.any_span(spans)


def _glued(field: str, row: Sequence[StandIn]) -> list[Clause]:
    """Return the clause for initials that are written as one word: RK, आरके."""
    firsts = [
        {script_of(word): word for word in reversed(each.words) if initials.named_by(word)}
        for each in row
    ]
    scripts = [script for script in firsts[0] if all(script in each for each in firsts)]
    words = ["".join(each[script] for each in firsts) for script in scripts]
    return [dsl.span_or(Derived.WORD.of(field), words)] if words and len(row) > 1 else []
