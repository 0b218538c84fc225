"""Finding a query's matches in a document's own text, to mark them and to say why they matched."""

import html
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.analyzer import Token, tokenize
from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, SPELLING_SEPARATOR, UNLISTED, Derived, texts_of
from anylipi.search.hits import Hit, Match
from anylipi.search.plan import Kind, Plan
from anylipi.search.selection import Key, Winner, select, select_joined
from anylipi.search.weights import Weights

# In characters. A longer text is given as a few fragments, and only its start is looked through.
_WHOLE, _CONTEXT, _FRAGMENTS = 400, 90, 3
_LONGEST = 1_000_000


class _Place(NamedTuple):
    """What may stand at one place of a pattern, and the query text that it answers."""

    query: str
    words: Mapping[str, Winner]
    keys: Sequence[Key] = ()


class Highlighter:
    """Turns the cluster's hits for one query into ours."""

    def __init__(
        self, description: Description, plan: Plan, weights: Weights, strict: bool
    ) -> None:
        self._description = description
        self._weights = weights
        self._patterns = list(_patterns(plan, weights, strict))

    def __call__(self, hit: Mapping[str, Any]) -> Hit:
        """Return the hit with its highlights, and without its derived fields."""
        source = dict(hit.get("_source", {}))
        derived = source.pop(ROOT, {})
        highlights: dict[str, list[str]] = {}
        matches: dict[Match, None] = {}
        texts = texts_of(source, self._description.fields, self._description.id_field)
        for field, values in texts.items():
            for place, text in enumerate(values if self._weights.fields.get(field, 1) else ()):
                tokens = tokenize(text[:_LONGEST])
                keys = {kind: _keys_at(derived, kind, field, place) for kind in Derived}
                marked = set()
                for at, query, winner in self._find(tokens, keys, UNLISTED in derived):
                    marked.add(tokens[at])
                    kind, weight = winner.kind, round(winner.weight, 3)
                    matches[Match(query, tokens[at].text, field, kind.tier, kind.value, weight)] = (
                        None
                    )
                if marked:
                    ordered = sorted(marked, key=lambda token: token.start)
                    highlights.setdefault(field, []).extend(_fragments(text, ordered))
        return Hit(hit["_id"], hit.get("_score") or 0.0, source, highlights, list(matches))

    def _find(
        self, tokens: list[Token], keys: dict[Derived, list[str]], unlisted: bool
    ) -> Iterator[tuple[int, str, Winner]]:
        def match(place: _Place, at: int) -> Winner | None:
            if found := place.words.get(tokens[at].word):
                return found
            for key in place.keys:
                if (unlisted or not key.only_unlisted) and at < len(keys[key.derived]):
                    theirs = keys[key.derived][at].split(SPELLING_SEPARATOR)
                    if any(value in theirs for value in key.values):
                        return key.winner
            return None

        for pattern in self._patterns:
            for start in range(len(tokens) - len(pattern) + 1):
                if match(pattern[0], start):
                    row = [match(place, at) for at, place in enumerate(pattern, start)]
                    for at, (place, winner) in enumerate(zip(pattern, row, strict=True), start):
                        if winner and all(row):
                            yield at, place.query, winner


def _patterns(plan: Plan, weights: Weights, strict: bool) -> Iterator[list[_Place]]:
    """Each row of places that counts as a match. A phrase's words count only together."""
    loose = [[token] for token in {t.word: t for run in plan.parsed.runs for t in run}.values()]
    typed = {tokens[0].word: tokens[0].text for tokens in loose}
    for tokens in loose + plan.parsed.phrases:
        chosen = [select(plan.terms[token.word], plan, weights, strict) for token in tokens]
        yield [_Place(t.text, c.winners, c.keys) for t, c in zip(tokens, chosen, strict=True)]
        for row in chosen[0].splits if len(tokens) == 1 else ():
            winner = Winner(chosen[0].split_weight, Kind.SPLIT)
            yield [_Place(tokens[0].text, dict.fromkeys(words, winner)) for words in row]
    for words, candidates in plan.joins.items():
        yield [
            _Place(
                " ".join(map(typed.__getitem__, words)), select_joined(candidates, plan, weights)
            )
        ]


def _keys_at(derived: Mapping[str, Any], kind: Derived, field: str, place: int) -> list[str]:
    found = derived.get(kind, {}).get(field, ())
    values = [found] if isinstance(found, str) else found
    return values[place].split(" ") if place < len(values) else []


def _fragments(text: str, marked: list[Token]) -> list[str]:
    if len(text) <= _WHOLE:
        return [_mark(text, 0, len(text), marked)]
    groups: list[list[Token]] = []
    for token in marked:
        if groups and token.end - groups[-1][0].start <= _WHOLE - 2 * _CONTEXT:
            groups[-1].append(token)
        else:
            groups.append([token])
    richest = sorted(groups, key=lambda group: -len({token.word for token in group}))[:_FRAGMENTS]
    fragments = []
    for group in sorted(richest, key=lambda group: group[0].start):
        first, last = group[0].start, group[-1].end
        start, end = max(first - _CONTEXT, 0), min(last + _CONTEXT, len(text))
        # A fragment starts and ends at a space, so that it cuts no word.
        if start:
            start = text.find(" ", start, first) + 1 or first
        if end < len(text):
            end = max(text.rfind(" ", last, end), last)
        inside = [token for token in marked if start <= token.start and token.end <= end]
        fragments.append(
            "…" * (start > 0) + _mark(text, start, end, inside) + "…" * (end < len(text))
        )
    return fragments


def _mark(text: str, start: int, end: int, marked: list[Token]) -> str:
    parts = []
    for token in marked:
        parts += [html.escape(text[start : token.start]), f"<mark>{html.escape(token.text)}</mark>"]
        start = token.end
    return "".join(parts) + html.escape(text[start:end])
