"""The option of the commands that work on several cores."""

from collections.abc import Callable
from typing import Any

import click

from anylipi.cores import available_cores


def option_for_workers(
    purpose: str, most: int
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Return `--workers`, whose default is one process to a core, and `most` at the most."""
    return click.option(
        "--workers",
        type=click.IntRange(1),
        default=lambda: min(available_cores(), most),
        metavar="N",
        help=f"Processes {purpose}. Default: one to a core, up to {most}.",
    )
