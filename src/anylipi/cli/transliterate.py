"""`anylipi transliterate`."""

import os
import stat
import sys
from itertools import islice

import click

from anylipi.files import read_lines
from anylipi.terminal import printable, progress
from anylipi.transliteration import alternatives, load_model

_LINES_AT_ONCE = 256


@click.command("transliterate")
@click.argument("text", required=False)
@click.option(
    "--to", required=True, metavar="CODE", help="A language code, `latin`, or `iso` for ISO 15919."
)
@click.option("--from", "source", metavar="CODE", help="The text's language. Default: detected.")
@click.option("--top", default=1, metavar="N", help="Give N alternatives, separated by tabs.")
@click.option("--model", metavar="FILE", help="A model from `anylipi train`.")
def command(text: str | None, to: str, source: str | None, top: int, model: str | None) -> None:
    """Write TEXT, or each line of standard input, in another script.

    \b
    Examples:
      anylipi transliterate "mahatma gandhi" --to tam
      anylipi transliterate "कानपुर" --to latin --top 3
    """
    loaded = load_model(model) if model else None

    def convert(lines: list[str]) -> None:
        for found in alternatives(lines, to, top=top, source=source, model=loaded):
            click.echo(printable("\t".join(found)))

    if text is not None:
        if not text.strip():
            raise click.UsageError("TEXT is empty.")
        convert([text])
        return
    convert([])  # A wrong option is refused before any input is awaited.
    lines = (line for _, line in read_lines("-"))
    with progress("transliterating", "lines") as advance:
        while batch := list(islice(lines, _batch_size())):
            convert(batch)
            advance(len(batch))


def _batch_size() -> int:
    """Read a file in batches, but a pipe or terminal by lines: its writer may await each answer."""
    try:
        return _LINES_AT_ONCE if stat.S_ISREG(os.fstat(sys.stdin.fileno()).st_mode) else 1
    except OSError:
        return _LINES_AT_ONCE
