"""`anylipi search`."""

import html
import math
import re
from collections.abc import Sequence
from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.search import search_options
from anylipi.errors import InputError
from anylipi.files import read_queries
from anylipi.index import Index, searcher_of
from anylipi.index.health import current_lag
from anylipi.mappings.fields import PAGE_NUMBER, is_passage, leaves
from anylipi.messages import counted
from anylipi.relevance.runs import write_run
from anylipi.search.hits import Hit, Match, Results, to_json
from anylipi.search.parsing.parse import check_query
from anylipi.terminal import printable, printable_json

_MARKED = re.compile("</?mark>")
_WORDS = re.compile(r"(?:^|\s)[^\s\d]{3,}(?:\s|$)")
_FILTER_ADVICE = (
    "A filter on text needs the whole value, in the same case. --facet lists the values."
)
# Limits of plain output: values of a facet, fields of a hit with no highlights, and their length.
_VALUES_SHOWN, _FIELDS_SHOWN, _LONGEST = 20, 2, 160


@click.command("search", context_settings={"allow_extra_args": True})
@click.argument("query", required=False)
@index_option("The index to search.")
@click.option("--size", default=10, metavar="N", show_default=True, help="Hits for each query.")
@click.option("--offset", default=0, metavar="N", help="Hits to skip.")
@search_options
@click.option(
    "--sort", multiple=True, metavar="F[:desc]", help="Sort by this field. May be repeated."
)
@click.option(
    "--facet",
    "facets",
    multiple=True,
    metavar="F",
    help="Count this field's values. May be repeated.",
)
@click.option("--explain", is_flag=True, help="Say which query word matched which word.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
@click.option("--queries", metavar="FILE", help="Run a file of queries instead of QUERY.")
@click.option("--run", metavar="OUT", help="Where --queries writes its TREC run.")
@cluster_options
def command(
    query: str | None,
    name: str,
    size: int,
    offset: int,
    sort: tuple[str, ...],
    facets: tuple[str, ...],
    explain: bool,
    as_json: bool,
    queries: str | None,
    run: str | None,
    client: Any,
    **matching: Any,
) -> None:
    """Search an index for QUERY, in any script. "Phrases" and -exclusions work too.

    With --filter, --sort or --facet, an empty QUERY lists documents.

    \b
    Examples:
      anylipi search "mahatma gandhi" --index news
      anylipi search "atta 5kg" --index shop --all-words --sort price --facet brand
      anylipi search "basmati chawal" --index shop --field 'name^3' --field description
      anylipi search "pension kab milegi" --index files --min-match 0.6 --group document
      anylipi search --index shop --filter brand:Tata --filter 'price<=500'
      anylipi search --queries queries.jsonl --index news --run run.trec
    """
    if extra := click.get_current_context().args:
        raise click.UsageError(
            f"Unexpected {printable(extra[0])!r}. Put a query of several words in quotation marks."
        )
    if query is None and queries is None and (matching["filters"] or sort or facets):
        query = ""
    if (query is None) == (queries is None):
        raise click.UsageError("Give either QUERY or --queries FILE.")
    if (queries is None) != (run is None):
        raise click.UsageError("--queries and --run go together.")
    if queries is not None and (sort or facets or offset):
        raise click.UsageError("A run is ranked by relevance, with no --sort, --facet or --offset.")
    index = Index(client, name)
    if queries is not None and run is not None:
        texts = _checked(queries)
        rankings = index.rank(list(texts.values()), size=size, **matching)
        write_run(run, zip(texts, rankings, strict=True))
        click.echo(
            f"Ran {counted(len(texts), 'query', 'queries')}, and wrote {printable(run)}.", err=True
        )
        return
    results = index.search(
        query or "", size=size, offset=offset, sort=sort, facets=facets, **matching
    )
    lag = current_lag(searcher_of(index))
    if lag and lag.documents and (lag.is_long or not results.total):
        click.echo(printable(lag.warning()), err=True)
    if as_json:
        click.echo(printable_json(to_json(results)))
    else:
        _show(results, offset, sort, explain, searcher_of(index).state(math.inf).metadata.searched)
        if matching["filters"] and not results.total:
            click.echo(_FILTER_ADVICE, err=True)


def _checked(file: str) -> dict[str, str]:
    texts = read_queries(file)
    for key, text in texts.items():
        try:
            check_query(text)
        except InputError as error:
            raise InputError(f"{file}: query {key!r}: {error}") from None
    return texts


def _show(
    results: Results, offset: int, sort: Sequence[str], explain: bool, searched: Sequence[str]
) -> None:
    if results.approximate:
        click.echo("Nothing matches for sure. These results are approximate.", err=True)
    for rank, hit in enumerate(results.hits, offset + 1):
        page = is_passage(hit.source, None) and hit.source.get(PAGE_NUMBER)
        name = _line(f"{hit.id}, page {page}" if page else hit.id)
        click.echo(click.style(f"{rank}. {name}", bold=True) + f"  ({hit.score:.2f})")
        for field, fragments in hit.highlights.items():
            for fragment in fragments:
                click.echo(f"   {click.style(_line(field) + ':', dim=True)} {_styled(fragment)}")
        for field, value in _unmarked(hit, sort, searched).items():
            click.echo(f"   {click.style(_line(field) + ':', dim=True)} {_line(value)}")
        for why in dict.fromkeys(map(_why, hit.matches)) if explain else ():
            click.secho(f"   {_line(why)}", dim=True)
    for field, values in results.facets.items():
        shown = [f"{_line(_text(x['value']))} ({x['count']:,})" for x in values[:_VALUES_SHOWN]]
        more = len(values) - len(shown)
        rest = f", and {more:,} more" if more else ""
        click.echo(f"{click.style(_line(field) + ':', bold=True)} {', '.join(shown)}{rest}")
    total = counted(results.total, "hit") + ", approximate" * results.approximate
    click.echo(total if results.total else f"No results: {total}", err=True)


def _unmarked(hit: Hit, sort: Sequence[str], searched: Sequence[str]) -> dict[str, str]:
    """Return the values that a hit is sorted by, plus a few fields if it has no highlights."""
    values: dict[str, list[str]] = {}
    stored = [(field, value) for field, value in leaves(hit.source) if field not in hit.decoded]
    for field, value in [*stored, *leaves(hit.decoded)]:
        if value not in (None, "", hit.id) and field not in hit.highlights:
            values.setdefault(field, []).append(_text(value))
    names = {name for order in sort for name in (order, order.rpartition(":")[0])}
    # Searched fields with words come first, as a name says more than a serial number.
    telling = sorted(values, key=lambda f: (f not in searched, not _WORDS.search(values[f][0])))
    names.update(telling[: 0 if hit.highlights else _FIELDS_SHOWN])
    # A passage is the answer, so it is shown even if only its title matched.
    names.update(("title", "text") if is_passage(hit.source, None) else ())
    joined = {field: ", ".join(found) for field, found in values.items() if field in names}
    return {field: text[:_LONGEST] + "…" * (len(text) > _LONGEST) for field, text in joined.items()}


def _text(value: Any) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def _why(match: Match) -> str:
    kind = match.kind + ", a guess" * match.approximate
    return f"{match.query} → {match.word} ({kind}, tier {match.tier}, weight {match.weight})"


def _line(text: str) -> str:
    return printable(" ".join(text.split()))


def _styled(fragment: str) -> str:
    """Show matches in brackets, which survive a pipe, and on a terminal also in colour."""
    parts = [printable(html.unescape(part)) for part in _MARKED.split(" ".join(fragment.split()))]
    parts[1::2] = [click.style(f"[{part}]", fg="yellow", bold=True) for part in parts[1::2]]
    return "".join(parts)
