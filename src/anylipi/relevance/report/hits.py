"""Renders one query's hits under each configuration, side by side."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.metrics import DEPTH
from anylipi.relevance.report.excerpts import excerpts
from anylipi.relevance.results import Evaluation, Outcome
from anylipi.terminal import printable


def side_by_side(
    evaluator: Evaluator, position: int, sides: Sequence[Evaluation], outcomes: list[Outcome]
) -> Iterator[str]:
    """Yield each side's hits, and the relevant documents that none of them has."""
    ratings = outcomes[0].query.ratings
    lists = [([name for name, _ in each.ranking], each.weights) for each in outcomes]
    found = {name for names, _ in lists for name in names}
    missed = [name for name in ratings if ratings[name] > 0 and name not in found]
    missed.sort(key=lambda name: -ratings[name])
    *of_sides, of_missed = excerpts(evaluator, position, [*lists, (missed[:DEPTH], None)])
    for side, (names, _), texts in zip(sides, lists, of_sides, strict=True):
        items = "".join(_item(name, ratings, texts) for name in names)
        body = f"<ol>{items}</ol>" if items else '<p class="soft">No hits.</p>'
        yield f"<div><h3>{shown(side.name)}</h3>{body}</div>"
    if missed:
        items = "".join(_item(name, ratings, of_missed) for name in missed[:DEPTH])
        title = f"Relevant, but not in the first {DEPTH}: {len(missed):,}"
        yield f"<div><h3>{title}</h3><ul>{items}</ul></div>"


def _item(name: str, ratings: Mapping[str, float], texts: Mapping[str, str]) -> str:
    kind, label = "soft", "unrated"
    if name in ratings:
        kind, label = "win" if ratings[name] > 0 else "loss", f"rated {ratings[name]:g}"
    text = printable(texts.get(name, "<i>The index lacks this document.</i>"))
    return f'<li><span class="rating {kind}">{label}</span> <code>{shown(name)}</code> {text}</li>'


def shown(text: str) -> str:
    """Escape a user's text for HTML."""
    return escape(printable(text))
