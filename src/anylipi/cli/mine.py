"""`anylipi mine`."""

from collections.abc import Iterator

import click

from anylipi.errors import InputError
from anylipi.messages import counted
from anylipi.terminal import progress
from anylipi.transliteration.mining import mine, read_aligned


@click.command()
@click.argument("first")
@click.argument("second")
def command(first: str, second: str) -> None:
    """Find the names and other words that two aligned files spell in two scripts.

    Each line of FIRST translates the same line of SECOND; records with a `text` field serve too.
    The output has two tab-separated words a line, as `anylipi train` reads them.

    \b
    Example:
      anylipi mine news.en.txt news.hi.txt > names.tsv
    """

    def sentences() -> Iterator[tuple[str, str]]:
        with progress("Aligning", "sentences") as advance:
            for pair in read_aligned(first, second):
                advance(1)
                yield pair

    pairs = mine(sentences())
    if not pairs:
        raise InputError(
            "no pairs were found; the files must translate one another line by line, in two scripts"
        )
    for pair in pairs:
        click.echo("\t".join(pair))
    click.echo(f"Found {counted(len(pairs), 'pair')}.", err=True)
