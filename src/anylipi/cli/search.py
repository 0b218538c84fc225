"""`anylipi search`."""

import html
import json
import re
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.files import read_queries, write_atomically
from anylipi.search.hits import Results
from anylipi.search.searcher import Searcher, check_page
from anylipi.search.syntax import check_query
from anylipi.terminal import printable

_MARKED = re.compile("</?mark>")


@click.command("search")
@click.argument("query", required=False)
@click.option("--index", "name", required=True, metavar="NAME", help="The index to search.")
@click.option("--size", default=10, metavar="N", show_default=True, help="Hits for each query.")
@click.option("--strict", is_flag=True, help="Keep only confident matches, of every word.")
@click.option("--explain", is_flag=True, help="Say which query word matched which word.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--queries", metavar="FILE", help="Run a file of queries instead of QUERY.")
@click.option("--run", metavar="OUT", help="Where --queries writes its TREC run.")
@cluster_options
def command(
    query: str | None,
    name: str,
    size: int,
    strict: bool,
    explain: bool,
    as_json: bool,
    queries: str | None,
    run: str | None,
    connect: Callable[[], Any],
) -> None:
    """Search an index for QUERY, in any script. "Phrases" and -exclusions work too.

    \b
    Examples:
      anylipi search "mahatma gandhi" --index news
      anylipi search --queries queries.jsonl --index news --run run.trec
    """
    if (query is None) == (queries is None):
        raise click.UsageError("Give either QUERY or --queries FILE.")
    if (queries is None) != (run is None):
        raise click.UsageError("--queries and --run go together.")
    check_page(size, 0)
    if queries is not None and run is not None:
        texts = _checked(queries)
        _write_run(Searcher(Cluster(connect()), name), texts, size, strict, run)
        return
    check_query(query or "")
    results = Searcher(Cluster(connect()), name).search(query or "", size, strict=strict)
    if as_json:
        click.echo(_as_json(results))
    else:
        _show(results, explain)


def _checked(file: str) -> dict[str, str]:
    texts = read_queries(file)
    for key, text in texts.items():
        try:
            check_query(text)
        except InputError as error:
            raise InputError(f"{file}: query {key!r}: {error}") from None
    return texts


def _write_run(
    searcher: Searcher, texts: dict[str, str], size: int, strict: bool, run: str
) -> None:
    with write_atomically(run) as out:
        rankings = searcher.rank(list(texts.values()), size, strict)
        for key, ranking in zip(texts, rankings, strict=True):
            out.writelines(trec_lines(key, ranking))
    click.echo(f"Ran {len(texts):,} queries, and wrote {printable(run)}.", err=True)


def trec_lines(query: str, ranking: list[tuple[str, float]]) -> list[str]:
    """Return one query's lines of a TREC run. The format has no room for a space in an id."""

    def one_word(text: str) -> str:
        return re.sub(r"\s", lambda space: f"%{ord(space[0]):02X}", text)

    # Evaluators sort by score and settle ties in their own way, so scores are made to fall.
    lines, last = [], float("inf")
    for rank, (name, score) in enumerate(ranking, 1):
        last = min(score, last - 1e-4)
        lines.append(f"{one_word(query)} Q0 {one_word(name)} {rank} {last:.4f} anylipi\n")
    return lines


def _as_json(results: Results) -> str:
    """JSON that is readable, and that has nothing in it which a terminal would obey."""
    text = json.dumps(asdict(results), ensure_ascii=False)
    return re.sub("[\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]", _escape, text)


def _escape(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0]):04x}"


def _show(results: Results, explain: bool) -> None:
    for rank, hit in enumerate(results.hits, 1):
        click.echo(click.style(f"{rank}. {_line(hit.id)}", bold=True) + f"  ({hit.score:.2f})")
        for field, fragments in hit.highlights.items():
            for fragment in fragments:
                click.echo(f"   {click.style(_line(field) + ':', dim=True)} {_styled(fragment)}")
        for match in hit.matches if explain else ():
            why = f"{match.query} → {match.word} ({match.kind}, tier {match.tier}, {match.weight})"
            click.secho(f"   {_line(why)}", dim=True)
    click.echo(f"{results.total:,} {'hit' if results.total == 1 else 'hits'}", err=True)


def _line(text: str) -> str:
    return printable(" ".join(text.split()))


def _styled(fragment: str) -> str:
    """Matches stand in brackets, which last through a pipe, and on a terminal in colour."""
    parts = [printable(html.unescape(part)) for part in _MARKED.split(" ".join(fragment.split()))]
    parts[1::2] = [click.style(f"[{part}]", fg="yellow", bold=True) for part in parts[1::2]]
    return "".join(parts)
