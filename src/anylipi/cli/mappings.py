"""`anylipi mappings`."""

import json
import re
from typing import Any

import click

from anylipi.cluster.names import check_index_name
from anylipi.errors import InputError
from anylipi.mappings import in_cluster

# Characters that are escaped in the output, since they are invisible or look like line ends.
_UNSEEN = re.compile("[\x7f-\xa0\u2028\u2029\ud800-\udfff]")


@click.command("mappings")
@click.argument(
    "part",
    type=click.Choice(["index-template", "search-template", "analysis"]),
    default="index-template",
)
@click.option(
    "--field",
    "fields",
    multiple=True,
    default=("title", "text"),
    metavar="F",
    help="A text field to search. Give both templates the same fields. Default: title and text.",
)
@click.option(
    "--index",
    "patterns",
    multiple=True,
    default=("anylipi-*",),
    metavar="NAME",
    help="An index pattern that the index template applies to. Default: anylipi-*.",
)
def command(part: str, fields: tuple[str, ...], patterns: tuple[str, ...]) -> None:
    """Print templates that let a stock cluster search across scripts without Python.

    \b
    index-template   the default; for PUT /_index_template/NAME
    search-template  for PUT /_scripts/NAME; takes q, size and from
    analysis         only the analyzers, for mappings of your own

    \b
    Example:
      anylipi mappings index-template --field body --index 'news-*' > index.json
      anylipi mappings search-template --field body > search.json
    """
    for pattern in patterns:
        _check_pattern(pattern)
    if part == "index-template":
        _print(in_cluster.index_template(fields, patterns))
    elif part == "search-template":
        _print(in_cluster.search_template(fields))
    else:
        _print(in_cluster.analysis_settings())


def _check_pattern(pattern: str) -> None:
    name = pattern.replace("*", "x")
    try:
        check_index_name(name)
    except InputError as error:
        raise InputError(str(error).replace(repr(name), repr(pattern), 1)) from None


def _print(body: dict[str, Any]) -> None:
    text = json.dumps(body, ensure_ascii=False, indent=2)
    # As bytes, because the cluster reads UTF-8 whatever the terminal's encoding is.
    click.echo(_UNSEEN.sub(lambda found: f"\\u{ord(found[0]):04x}", text).encode())
