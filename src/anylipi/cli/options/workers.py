"""The `--workers` option."""

import click

from anylipi.cli.options import Decorator
from anylipi.cores import available_cores


def option_for_workers(purpose: str, most: int) -> Decorator:
    """Return `--workers`, whose default is one process per core, up to `most`."""
    return click.option(
        "--workers",
        type=click.IntRange(1),
        default=lambda: min(available_cores(), most),
        metavar="N",
        help=f"Processes {purpose}. Default: one per core, up to {most}.",
    )
