"""The options shared by every command that needs a cluster."""

import functools
from collections.abc import Callable
from typing import Any

import click

from anylipi import connection


def cluster_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the connection options, and hand the command a `connect` function in their place.

    The command calls it once it has checked its own arguments, so that a typo starts no engine.
    Unwrapped, it can be pickled, for another process to call.
    Passwords and keys have no option: a command line shows in `ps` and in the shell's history.
    """

    @click.option(
        "--url",
        metavar="URL",
        help="The cluster, or its nodes with commas between. Default: ANYLIPI_URL, or else the "
        "local engine. Credentials come from ANYLIPI_USERNAME and ANYLIPI_PASSWORD, "
        "ANYLIPI_API_KEY or ANYLIPI_AWS_REGION.",
    )
    @click.option(
        "--ca-file",
        metavar="FILE",
        help="The certificate of the cluster's own authority. Default: ANYLIPI_CA_FILE.",
    )
    @functools.wraps(command)
    def with_connect(*args: Any, url: str | None, ca_file: str | None, **kwargs: Any) -> Any:
        connect = functools.cache(functools.partial(connection.connect, url, ca_file=ca_file))
        return command(*args, connect=connect, **kwargs)

    return with_connect
