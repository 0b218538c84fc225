"""Builds the clauses that match a name with initials, a middle name, or the surname first.

`names` defines stand-ins and anchors.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice, product

from anylipi.analyzer import script_of
from anylipi.mappings.fields import Derived
from anylipi.names import initials
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause
from anylipi.search.parsing.parse import QueryWord
from anylipi.search.ranking.names import QueryName, StandIn, stand_in_share
from anylipi.search.ranking.terms import Term


class NameClauses:
    """Builds name clauses. `fields` has each field's weight, and `value` gives a word's value."""

    def __init__(
        self,
        names: list[QueryName],
        fields: Mapping[str, float],
        value: Callable[[QueryWord], float],
    ) -> None:
        self._names, self._fields, self._value = names, fields, value

    def stand_ins(self, word: QueryWord) -> Iterator[Clause]:
        """Yield the clauses that match a word's stand-in near the rest of its name."""
        names = (name for name in self._names if word in name.words)
        for name, (field, weight) in product(islice(names, 1), self._fields.items()):
            anchors = name.anchors(name.others(word), field)
            worth = weight * self._value(word) * stand_in_share(word)
            # The first initial counts most: it is the given name's, and is seldom left out.
            worth *= 1 if word == name.words[0] or not word.letters else p.LATER_INITIAL_SHARE
            if row := name.stand_ins(word, anchors, word.is_initial):
                yield _near(field, _row(field, row, anchors), anchors, name.slop, worth)

    def run_bonuses(self, score_of: Callable[[QueryWord], float]) -> Iterator[Clause]:
        """Yield a bonus for each run of words that stand-ins match in order: R. K. Sharma."""
        for name in self._names:
            for words, beside in name.runs():
                worth = sum(score_of(each) * _run_share(each) for each in words)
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

    def middle_names(self, first: QueryWord, second: QueryWord, bonus: float) -> Iterator[Clause]:
        """Yield adjacency clauses that allow for a middle name on only one side.

        Either the document has a word between `first` and `second`, or `second` is the query's
        middle name and the document omits it or has its initial.
        """
        for name in self._names:
            if name.full == [first, second]:
                yield from self._with_word_between(name, bonus * p.MIDDLE_NAME_SHARE)
            for row in zip(name.words, name.words[1:], name.words[2:], strict=False):
                if row[:2] == (first, second) and first in name.full and row[2] in name.full:
                    yield from self._with_middle_dropped(name, row, bonus)

    def rotations(self) -> Iterator[tuple[QueryWord, QueryWord]]:
        """Yield (last word, first word) of each name of three or more full words.

        These adjacent pairs match a document that puts the surname first.
        """
        return ((name.full[-1], name.full[0]) for name in self._names if len(name.full) > 2)

    def _with_word_between(self, name: QueryName, bonus: float) -> Iterator[Clause]:
        for field, weight in self._fields.items():
            if all(ends := [name.anchors([each], field) for each in name.full]):
                span = dsl.span_near([_any(field, each) for each in ends], 1)
                yield dsl.constant_score(span, weight * bonus)

    def _with_middle_dropped(
        self, name: QueryName, row: Sequence[QueryWord], bonus: float
    ) -> Iterator[Clause]:
        for field, weight in self._fields.items():
            before, after = (name.anchors([each], field) for each in (row[0], row[2]))
            if before and after:
                ends = [_any(field, before), _any(field, after)]
                spans = [dsl.span_near(ends)]
                if between := name.stand_ins(row[1], after):
                    spans.append(dsl.span_near([ends[0], _row(field, between, after), ends[1]]))
                yield dsl.constant_score(dsl.any_span(spans), weight * bonus)


def _run_share(word: QueryWord) -> float:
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
    """Return the span for one stand-in.

    A match by first character excludes anchors, so that Singh is not the S of `S. Singh`. It also
    excludes letter names, so that आर (R) is not a name that starts with A.
    """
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
