"""The options that several commands share."""

from collections.abc import Callable
from typing import Any

import click

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]


def index_option(text: str = "The index.") -> Decorator:
    """Return `--index`, which a command gets as `name`."""
    return click.option("--index", "name", required=True, metavar="NAME", help=text)


def together(*options: Decorator) -> Decorator:
    """Return one decorator that adds these options, in this order."""

    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add
