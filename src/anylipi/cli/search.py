"""`anylipi search`."""

import html
import re
from collections.abc import Callable
from dataclasses import asdict
from typing import Any

import click

from anylipi.cli.connection import cluster_options
from anylipi.errors import InputError
from anylipi.files import read_queries
from anylipi.index import Index
from anylipi.relevance.runs import write_run
from anylipi.search.hits import Match, Results
from anylipi.search.parse import check_page, check_query
from anylipi.terminal import printable, printable_json

_MARKED = re.compile("</?mark>")


@click.command("search")
@click.argument("query", required=False)
@click.option("--index", "name", required=True, metavar="NAME", help="The index to search.")
@click.option("--size", default=10, metavar="N", show_default=True, help="Hits for each query.")
@click.option("--all-words", is_flag=True, help="Keep only hits that match every content word.")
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
    all_words: bool,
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
      anylipi search "atta 5kg" --index shop --all-words
      anylipi search --queries queries.jsonl --index news --run run.trec
    """
    if (query is None) == (queries is None):
        raise click.UsageError("Give either QUERY or --queries FILE.")
    if (queries is None) != (run is None):
        raise click.UsageError("--queries and --run go together.")
    check_page(size, 0)
    if queries is not None and run is not None:
        texts = _checked(queries)
        index = Index(connect(), name)
        rankings = index.rank(list(texts.values()), size=size, strict=strict, all_words=all_words)
        write_run(run, zip(texts, rankings, strict=True))
        click.echo(f"Ran {len(texts):,} queries, and wrote {printable(run)}.", err=True)
        return
    check_query(query or "")
    results = Index(connect(), name).search(
        query or "", size=size, strict=strict, all_words=all_words
    )
    if as_json:
        click.echo(printable_json(asdict(results)))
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


def _show(results: Results, explain: bool) -> None:
    for rank, hit in enumerate(results.hits, 1):
        click.echo(click.style(f"{rank}. {_line(hit.id)}", bold=True) + f"  ({hit.score:.2f})")
        for field, fragments in hit.highlights.items():
            for fragment in fragments:
                click.echo(f"   {click.style(_line(field) + ':', dim=True)} {_styled(fragment)}")
        for why in dict.fromkeys(map(_why, hit.matches)) if explain else ():
            click.secho(f"   {_line(why)}", dim=True)
    click.echo(f"{results.total:,} {'hit' if results.total == 1 else 'hits'}", err=True)


def _why(match: Match) -> str:
    return f"{match.query} → {match.word} ({match.kind}, tier {match.tier}, weight {match.weight})"


def _line(text: str) -> str:
    return printable(" ".join(text.split()))


def _styled(fragment: str) -> str:
    """Matches stand in brackets, which last through a pipe, and on a terminal in colour."""
    parts = [printable(html.unescape(part)) for part in _MARKED.split(" ".join(fragment.split()))]
    parts[1::2] = [click.style(f"[{part}]", fg="yellow", bold=True) for part in parts[1::2]]
    return "".join(parts)
