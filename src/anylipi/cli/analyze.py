"""`anylipi analyze`."""

import json
from dataclasses import asdict, fields

import click

from anylipi.analyzer import Analysis, analyze
from anylipi.errors import InputError
from anylipi.terminal import printable


@click.command()
@click.argument("text")
@click.option("--json", "as_json", is_flag=True, help="Print a JSON list, an object for each word.")
def command(text: str, as_json: bool) -> None:
    """Show the words of TEXT, with their offsets, scripts, romanizations and keys.

    \b
    Example:
      anylipi analyze "लक्ष्मी lakshmi லட்சுமி"
    """
    if not text.strip():
        raise InputError("the text is empty")
    rows = [asdict(analysis) for analysis in analyze(text)]
    if as_json:
        click.echo(json.dumps(rows, ensure_ascii=False))
        return
    click.echo("\t".join(field.name for field in fields(Analysis)))
    for row in rows:
        click.echo(printable("\t".join(map(str, row.values()))))
