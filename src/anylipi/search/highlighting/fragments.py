"""Cuts a text into fragments of escaped HTML, with its matched words in `<mark>`."""

import html
from collections.abc import Mapping

from anylipi.analyzer import Token
from anylipi.search.parameters import FRAGMENT_CONTEXT, LONGEST_FRAGMENT, MOST_FRAGMENTS

# For each marked token, the IDF of each content word of the query that it matches.
Marks = Mapping[Token, Mapping[str, float]]


def fragments(text: str, marks: Marks, is_whole: bool = False) -> list[str]:
    """Return a short text whole, or the fragments of a long one with the highest total IDF."""
    marked = sorted(marks, key=lambda token: token.start)
    if is_whole or len(text) <= LONGEST_FRAGMENT:
        return [_mark(text, 0, len(text), marked)]
    groups: list[list[Token]] = []
    for token in marked:
        if groups and token.end - groups[-1][0].start <= LONGEST_FRAGMENT - 2 * FRAGMENT_CONTEXT:
            groups[-1].append(token)
        else:
            groups.append([token])

    def total_idf(group: list[Token]) -> float:
        return sum({word: idf for token in group for word, idf in marks[token].items()}.values())

    best = sorted(list(filter(total_idf, groups)) or groups, key=total_idf, reverse=True)
    chosen = sorted(best[:MOST_FRAGMENTS], key=lambda group: group[0].start)
    return [_around(text, group[0].start, group[-1].end, marked) for group in chosen]


def _around(text: str, first: int, last: int, marked: list[Token]) -> str:
    start, end = max(first - FRAGMENT_CONTEXT, 0), min(last + FRAGMENT_CONTEXT, len(text))
    # A fragment starts and ends at a space, so that it cuts no word.
    if start:
        start = text.find(" ", start, first) + 1 or first
    if end < len(text):
        end = max(text.rfind(" ", last, end), last)
    inside = [token for token in marked if start <= token.start and token.end <= end]
    # An excerpt has ellipses of its own.
    before = start > 0 and not text.startswith("…", start)
    after = end < len(text) and not text.endswith("…", 0, end)
    return "…" * before + _mark(text, start, end, inside) + "…" * after


def _mark(text: str, start: int, end: int, marked: list[Token]) -> str:
    parts = []
    for token in marked:
        parts += [html.escape(text[start : token.start]), f"<mark>{html.escape(token.text)}</mark>"]
        start = token.end
    return "".join(parts) + html.escape(text[start:end])
