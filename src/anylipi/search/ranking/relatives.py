"""Ranks a document lower if it has the query's name only as a relative's.

`Jatin Kholia` is the person in "Jatin Kholia S/O Ram Prasad", and not in "Nakul S/O Jatin Kholia".
"""

from collections.abc import Iterable
from functools import cache

from anylipi.conventions import entries_in, mentions
from anylipi.mappings.fields import Derived
from anylipi.search import dsl
from anylipi.search import parameters as p
from anylipi.search.dsl import Clause
from anylipi.search.parsing.parse import Role
from anylipi.search.ranking.clauses import Clauses
from anylipi.search.ranking.terms import WeightedQuery


@cache
def markers(kind: str = "") -> list[str]:
    """Return the texts that come before a relative's name, or those of another `kind`."""
    return [text for each in entries_in("relations") if each.kind == kind for text in each.of()]


def demoted(
    clause: Clause, query: WeightedQuery, clauses: Clauses, fields: Iterable[str]
) -> Clause:
    """Return the query's clause, with a lower score for those documents."""
    if not (query.relations and (name := _own_name(query))):
        return clause
    visible, relatives = query.statistics.visible, list[Clause]()
    for field in fields:
        path = Derived.WORD.of(field)
        marks, genitives = (
            [each for each in markers(kind) if field in visible.get(each, ())]
            for kind in ("", "genitive")
        )
        if marks and (spans := clauses.spans(field, name)):
            mark, slop = dsl.span_or(path, marks), p.RELATIVE_SLOP
            exempt = [dsl.span_near([*spans, mark], slop)]
            exempt += [dsl.span_near([dsl.span_or(path, genitives), mark])] if genitives else []
            after = dsl.span_near([mark, *spans], slop)
            relatives.append({"bool": {"filter": after, "must_not": exempt}})
    if not relatives:
        return clause
    negative = {"negative": dsl.dis_max(relatives), "negative_boost": p.RELATIVE_SHARE}
    return {"boosting": {"positive": clause, **negative}}


def _own_name(query: WeightedQuery) -> list[str]:
    """Return the first two words of the name that the query starts with."""
    words = query.parsed.wanted()
    found = mentions([each.word for each in words], "relations")
    end = next((each.start for each in found if not each.entry.kind), len(words))
    if end > p.MOST_NAME_WORDS or any(each.role is Role.FUNCTION for each in words[:end]):
        return []
    return [each.word for each in words[:end] if each.role is Role.CONTENT][:2]
