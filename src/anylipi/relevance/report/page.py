"""Renders one evaluation, or a comparison of two, as a self-contained HTML file with no script."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib.resources import files
from typing import TextIO

from anylipi.relevance.evaluator import Evaluator
from anylipi.relevance.judgments import label_of
from anylipi.relevance.metrics import METRICS
from anylipi.relevance.report import plots
from anylipi.relevance.report.hits import shown, side_by_side
from anylipi.relevance.results import Evaluation
from anylipi.relevance.significance import TIE
from anylipi.terminal import printable, progress

_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
# How many queries are shown expanded.
_OPEN = 2


def write_report(
    out: TextIO,
    evaluator: Evaluator,
    sides: Sequence[Evaluation],
    metric: str,
    changes: Mapping[str, tuple[float, float]] | None = None,
) -> None:
    """Write the report of one evaluation, or of one before and one after some `changes`."""
    title = f"Relevance of {shown(evaluator.searcher.name)}"
    style = files(__package__).joinpath("style.css").read_text("utf-8")
    out.write(
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
        f"<title>{title}</title><style>{style}</style></head>\n<body><h1>{title}</h1>\n"
    )
    parts = [*_summary(evaluator, sides, metric, changes), *_by_script(sides, metric)]
    out.writelines(f"{part}\n" for part in parts)
    out.writelines(f"{part}\n" for part in _queries(evaluator, sides, metric))
    out.write("</body></html>\n")


def _summary(
    evaluator: Evaluator,
    sides: Sequence[Evaluation],
    metric: str,
    changes: Mapping[str, tuple[float, float]] | None,
) -> Iterator[str]:
    mode = shown(evaluator.description)
    yield f'<p class="soft">{len(evaluator.queries):,} saved queries{mode}</p>'
    if len(sides) > 1:
        yield f'<p class="verdict">{shown(sides[1].against(sides[0], metric).verdict)}</p>'
    yield from (f'<p class="warning">Warning: {shown(each)}</p>' for each in evaluator.warnings)
    if changes:
        yield "<h2>Weights</h2>"
        rows = ([shown(name), f"{old:g}", f"{new:g}"] for name, (old, new) in changes.items())
        yield _table(["weight", "before", "tuned"], rows)
    yield f'<h2>Overall</h2>{_legend(sides)}<div class="pair">'
    means = {name: [side.metrics[name] for side in sides] for name in METRICS}
    yield plots.bars("Means over all queries", means, _series(sides))
    texts = [printable(label_of(query)) for query in evaluator.queries]
    values = sorted(zip(texts, _values(sides, metric), strict=True), key=lambda each: -each[1])
    if len(sides) == 1:
        yield plots.columns(f"{metric} of each query, best first", values, signed=False)
    elif moved := [each for each in values if abs(each[1]) > TIE]:
        yield plots.columns(f"Change of {metric} in each query that changed", moved, signed=True)
    yield "</div>"


def _by_script(sides: Sequence[Evaluation], metric: str) -> Iterator[str]:
    split = [side.by_script for side in sides]
    groups = {script: [each[script] for each in split] for script in split[0]}
    rows = {
        f"{script} ({len(parts[0].outcomes):,})": [part.metrics[metric] for part in parts]
        for script, parts in groups.items()
    }
    yield f"<h2>By the query's script</h2>{_legend(sides)}"
    yield plots.bars(f"{metric}, with the number of queries", rows, _series(sides))
    table = (
        [shown(script), f"{len(parts[0].outcomes):,}"]
        + [" → ".join(f"{part.metrics[name]:.3f}" for part in parts) for name in METRICS]
        for script, parts in {"All": list(sides), **groups}.items()
    )
    yield _table(["script", "queries", *METRICS], table)


def _queries(evaluator: Evaluator, sides: Sequence[Evaluation], metric: str) -> Iterator[str]:
    values = _values(sides, metric)
    order = sorted(
        range(len(values)),
        key=lambda n: (
            len(sides) > 1 and abs(values[n]) <= TIE,
            values[n],
            sides[-1].outcomes[n].scores[metric],
        ),
    )
    how = "Losses first, then wins, then the rest" if len(sides) > 1 else "The worst first"
    yield f'<h2>Queries</h2><p class="soft">{how}, by {metric}. Open one to see its hits.</p>'
    with progress("reporting", "queries", len(order)) as advance:
        for number, position in enumerate(order):
            outcomes = [side.outcomes[position] for side in sides]
            score = " → ".join(f"{outcome.scores[metric]:.3f}" for outcome in outcomes)
            if len(sides) > 1 and abs(change := values[position]) > TIE:
                score = f'<b class="{"win" if change > 0 else "loss"}">{change:+.3f}</b> {score}'
            yield (
                f"<details{' open' * (number < _OPEN)}><summary>"
                f"<b><bdi>{shown(label_of(outcomes[0].query))}</bdi></b> "
                f'<span class="soft">{shown(outcomes[0].script)}</span>'
                f'<span class="score">{score}</span></summary><div class="pair">'
                f"{''.join(side_by_side(evaluator, position, sides, outcomes))}</div></details>"
            )
            advance(1)


def _values(sides: Sequence[Evaluation], metric: str) -> list[float]:
    """Return each query's score, or its change if two evaluations are compared."""
    scores = zip(*([each.scores[metric] for each in side.outcomes] for side in sides), strict=True)
    return [each[-1] - sum(each[:-1]) for each in scores]


def _series(sides: Sequence[Evaluation]) -> list[str]:
    return ["before", "after"][-len(sides) :]


def _legend(sides: Sequence[Evaluation]) -> str:
    keys = "".join(
        f'<span><span class="key {kind}"></span>{shown(side.name)}</span>'
        for kind, side in zip(_series(sides), sides, strict=True)
    )
    return f'<div class="legend">{keys}</div>' if len(sides) > 1 else ""


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    head = "".join(f"<th>{name}</th>" for name in header)
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return f'<div class="scroll"><table><tr>{head}</tr>{body}</table></div>'
