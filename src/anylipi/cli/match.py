"""`anylipi match`."""

import io
import sys
from collections.abc import Iterable
from itertools import tee
from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cluster import Cluster
from anylipi.files import Rejected
from anylipi.files.tables.writing import write_rows
from anylipi.files.text.damage import writable
from anylipi.linkage.columns import pairs_of
from anylipi.linkage.linker import Linker
from anylipi.linkage.lists import ListFile, row_of
from anylipi.linkage.summary import Summary
from anylipi.linkage.table import MatchTable
from anylipi.search.searcher import Searcher
from anylipi.terminal import printable, printable_json, progress

# Erases the progress bar before a row is written over it.
_CLEAR_LINE = "\r\x1b[K"


@click.command("match")
@click.argument("file")
@index_option("The index of records to look in.")
@click.option(
    "--on",
    multiple=True,
    required=True,
    metavar="COLUMN[=FIELD]",
    help="A column to compare, with its field if that has another name. May be repeated; give "
    "the person's own name first.",
)
@click.option("--top", default=1, metavar="N", show_default=True, help="Matches for each row.")
@click.option("--json", "as_json", is_flag=True, help="Print a line of JSON for each row.")
@click.option("--rows", metavar="PATH", help="Where JSON keeps its rows. Default: detected.")
@click.option(
    "--encoding", metavar="NAME", help="The file's encoding, such as cp1256. Default: detected."
)
@cluster_options
def command(
    file: str,
    name: str,
    on: tuple[str, ...],
    top: int,
    as_json: bool,
    rows: str | None,
    encoding: str | None,
    client: Any,
) -> None:
    """Look each row of FILE up in an index, and print its best records with a confidence.

    FILE is anything that `anylipi index` reads. The output is CSV, with the row's own columns. A
    confidence is evidence for a person to review, and not a reason by itself to act.

    \b
    Example:
      anylipi match applicants.csv --index voters --on applicant=name --on father > matches.csv
    """
    pairs = pairs_of(map(_pair, on))
    source = ListFile(file, [column for column, _ in pairs], encoding, rows)
    linker = Linker(Searcher(Cluster(client), name), pairs, top, [])
    table = MatchTable(source.columns, [each.field for each in linker.compared], top > 1)
    if not as_json:
        _write([table.header])
    items, ahead = tee(source)
    found = linker.link({} if isinstance(each, Rejected) else each.data for each in ahead)
    summary, unread = Summary(), 0
    with progress("matching", "rows", source.size) as advance:
        for item, links in zip(items, found, strict=True):
            if sys.stdout.isatty() and sys.stderr.isatty():
                click.echo(_CLEAR_LINE, nl=False, err=True)
            if isinstance(item, Rejected):
                click.echo(printable(f"{item.place}: {item.reason}"), err=True)
                unread += 1
            if as_json:
                click.echo(printable_json({"row": row_of(item), "matches": list(map(vars, links))}))
            else:
                _write(table.lines(row_of(item), links))
            summary.add(row_of(item), links)
            advance(1)
    click.echo("\n".join(summary.lines(top)), err=True)
    if unread:
        click.echo(f"{unread:,} could not be read, and have no match.", err=True)
    source.check_whole()
    if unread:
        raise SystemExit(1)


def _pair(given: str) -> tuple[str, str]:
    column, equals, field = given.rpartition("=")
    return (column, field) if equals else (given, given)


def _write(lines: Iterable[list[str]]) -> None:
    """Write CSV in UTF-8. On a terminal, control characters are escaped."""
    text = io.StringIO()
    write_rows(text, lines)
    if sys.stdout.isatty():
        click.echo(printable(text.getvalue()), nl=False)
    else:
        click.echo(writable(text.getvalue()).encode(), nl=False)
