"""The options that `index` and `reindex` share."""

import functools
from typing import Any

import click

from anylipi.cli.options import Command
from anylipi.cli.options.workers import option_for_workers
from anylipi.ingest_pipeline.opening import Options

# More than four would only wait for the one process that reads the input and sends the batches.
workers_option = option_for_workers("to analyse a large input", most=4)


def creation_options(command: Command) -> Command:
    """Add the options for creating an index, and pass them to the command as one `options`."""

    @click.option(
        "--field",
        multiple=True,
        metavar="F",
        help="A field to search. May be repeated. Default: every text field.",
    )
    @click.option("--id-field", metavar="F", help="The field with the id. Default: _id or id.")
    @click.option(
        "--language",
        metavar="CODE",
        help="The documents' language, such as hin. Default: each word is read by its script.",
    )
    @click.option(
        "--model", metavar="FILE", help="A model from `anylipi train`. The index keeps a copy."
    )
    @functools.wraps(command)
    def with_options(**given: Any) -> Any:
        asked = [given.pop(name) for name in ("field", "id_field", "language", "model")]
        return command(options=Options.checked(*asked), **given)

    return with_options
