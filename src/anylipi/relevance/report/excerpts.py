"""Builds a short, highlighted excerpt of each document that a report lists."""

from collections.abc import Collection, Iterable, Mapping
from html import escape
from typing import Any

from anylipi.fonts import read_alone
from anylipi.mappings.fields import texts_of
from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.runs import with_spaces
from anylipi.search.highlighting.highlight import Highlighter
from anylipi.search.weights import Weights

# In characters of a field, and in fields: enough to recognize a document by.
_LENGTH, _FIELDS = 160, 2


def excerpts(
    evaluator: Evaluator, position: int, lists: Iterable[tuple[Collection[str], Weights | None]]
) -> list[dict[str, str]]:
    """Return HTML for the documents of one query's lists, marked where a list has weights.

    A document that the index lacks is left out.
    """
    lists = list(lists)
    hits = _fetch(
        evaluator, {form for names, _ in lists for n in names for form in (n, with_spaces(n))}
    )
    found = []
    for names, weights in lists:
        marker = (
            Highlighter(evaluator.metadata, evaluator.weighted(weights, position))
            if weights
            else None
        )
        there = {n: hit for n in names if (hit := hits.get(n) or hits.get(with_spaces(n)))}
        found.append({name: _excerpt(evaluator, hit, marker) for name, hit in there.items()})
    return found


def _fetch(evaluator: Evaluator, names: set[str]) -> dict[str, Any]:
    body = {"query": {"ids": {"values": sorted(names)}}, "size": len(names)}
    return {hit["_id"]: hit for hit in evaluator.searcher.request(body)["hits"]["hits"]}


def _excerpt(evaluator: Evaluator, hit: Mapping[str, Any], marker: Highlighter | None) -> str:
    marked = marker([hit])[0].highlights if marker else {}
    texts = texts_of(hit.get("_source", {}), evaluator.metadata.fields, evaluator.metadata.id_field)
    # Fields that matched, and then the longest, since a short one is often only a code or a tag.
    shown = sorted(texts, key=lambda name: (name not in marked, -len(texts[name][0])))[:_FIELDS]
    return " · ".join(
        f"<bdi>{marked[name][0] if name in marked else _start(read_alone(values[0]))}</bdi>"
        for name, values in texts.items()
        if name in shown
    )


def _start(text: str) -> str:
    return escape(text if len(text) <= _LENGTH else text[:_LENGTH].rsplit(" ", 1)[0] + " …")
