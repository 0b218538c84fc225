"""The options shared by every command that needs a cluster."""

import functools
from typing import Any

import click

from anylipi import connection
from anylipi.cli.options import Command
from anylipi.cluster import Cluster, faults
from anylipi.cluster.lazy_client import LazyClient
from anylipi.errors import ClusterError
from anylipi.messages import short_list
from anylipi.storage import catalog


def cluster_options(command: Command) -> Command:
    """Add the connection options, and pass them to the command as a `client`.

    It connects at its first request, so that a typo starts no engine. Passwords and keys have no
    option, since a command line shows in `ps` and in the shell's history.
    """

    @click.option(
        "--url",
        metavar="URL",
        help="The cluster's URL, or several separated by commas. Default: ANYLIPI_URL, or else the "
        "local engine. Credentials come from ANYLIPI_USERNAME and ANYLIPI_PASSWORD, "
        "ANYLIPI_API_KEY or ANYLIPI_AWS_REGION.",
    )
    @click.option(
        "--ca-file",
        metavar="FILE",
        help="A PEM file with the cluster's CA certificate. Default: ANYLIPI_CA_FILE.",
    )
    @functools.wraps(command)
    def with_client(*args: Any, url: str | None, ca_file: str | None, **kwargs: Any) -> Any:
        client = LazyClient(functools.partial(connection.connect, url, ca_file=ca_file))
        try:
            return command(*args, client=client, **kwargs)
        except ClusterError as error:
            if error.kind == faults.NOT_FOUND and (names := _indices(client)):
                message = f"{error}. anylipi's indices are: {names}"
                raise ClusterError(message, error.status, error.kind) from None
            raise

    return with_client


def _indices(client: Any) -> str:
    """List the indices for an error message. The library does not, as a web page may show it."""
    try:
        return short_list(catalog.list_names(Cluster(client)))
    except ClusterError:
        return ""
