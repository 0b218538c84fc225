"""`anylipi serve`."""

import io
import socket
from collections.abc import Mapping
from contextlib import redirect_stderr
from functools import partial
from typing import Any

import click

from anylipi.cli import collect_garbage_seldom
from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.workers import option_for_workers
from anylipi.errors import InputError
from anylipi.index import Index, searcher_of
from anylipi.terminal import printable
from anylipi.web import create_app, guards, processes, writes
from anylipi.web.layout import Layout

# Each takes up to 250 MB, and more would mostly wait for the cluster.
_MOST_WORKERS = 8
_FIRST_QUERY = "anylipi लिपि"


@click.command("serve")
@index_option("The index to serve.")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8000,
    metavar="N",
    help="The port, or 0 for any free one. Default: 8000.",
)
@click.option(
    "--host", default="127.0.0.1", metavar="ADDRESS", help="Where to listen. Default: 127.0.0.1."
)
@click.option(
    "--allow-host",
    "hosts",
    multiple=True,
    metavar="NAME",
    help="Also accept this Host header, as behind a reverse proxy.",
)
@click.option(
    "--allow-origin",
    "origins",
    multiple=True,
    metavar="ORIGIN",
    help="Let pages from this origin call the API (CORS).",
)
@click.option("--judgments", metavar="FILE", help="Let readers rate hits, into this CSV file.")
@click.option("--log", metavar="FILE", help="Append searches and clicks to this file.")
@click.option(
    "--heading", metavar="F", help="The field to show as a hit's heading. Default: guessed."
)
@click.option(
    "--text",
    multiple=True,
    metavar="F",
    help="A field to show under the heading. Default: guessed.",
)
@click.option(
    "--facet",
    "facets",
    multiple=True,
    metavar="F",
    help="A field to offer as a facet. Default: guessed.",
)
@click.option(
    "--sort",
    multiple=True,
    metavar="F[:desc]",
    help="A field to offer in the sort menu. Default: guessed.",
)
@click.option(
    "--group",
    metavar="F",
    help="Show only the best hit for each value of this field. Default: document, for passages.",
)
@option_for_workers("that answer requests", _MOST_WORKERS)
@cluster_options
def command(
    name: str,
    port: int,
    host: str,
    hosts: tuple[str, ...],
    origins: tuple[str, ...],
    judgments: str | None,
    log: str | None,
    workers: int,
    client: Any,
    **named: Any,
) -> None:
    """Serve a search page and an HTTP API for one index, until Ctrl-C. Print the page's URL.

    If ANYLIPI_WRITE_TOKEN is set, the API also writes and deletes documents for whoever has it.

    \b
    Examples:
      anylipi serve --index news
      anylipi serve --index news --port 8080 --judgments judgments.csv
      anylipi serve --index shop --heading product --facet brand --sort price
    """
    can_write = writes.read_token() is not None
    # An option that is left out is guessed, and an empty one means none.
    named = {key: None if value == () else value for key, value in named.items()}
    with _bind(host, port) as listener:
        files = {"judgments": judgments, "log": log}
        given = {"allow_origins": origins, "allow_hosts": hosts, **files, **named}
        app = create_app(client, name, **given)
        # This fails if the index is missing, and loads the model before the first request.
        (index := Index(client, name)).search(_FIRST_QUERY)
        Layout.named(**named).check(searcher_of(index).state())
        another = partial(_app, client, name, given)
        server = processes.Server(app, listener, another, workers - 1)
        server.start_workers()
        _announce(listener, name, judgments, log, can_write)
        server.run([listener])


def _app(client: Any, name: str, options: Mapping[str, Any]) -> Any:
    """Return the app for a worker process, silently: the main process has printed any warnings."""
    collect_garbage_seldom()
    with redirect_stderr(io.StringIO()):
        Index(client, name).search(_FIRST_QUERY)
    return create_app(client, name, **options)


def _bind(host: str, port: int) -> socket.socket:
    """Take the port before the slow work, so that one which is in use is refused at once."""
    listener = None
    try:
        # The protocol must be named, or asyncio leaves Nagle's delay on every answer.
        family, kind, protocol, _, address = socket.getaddrinfo(
            host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP
        )[0]
        listener = socket.socket(family, kind, protocol)
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        # Until it listens, another socket with SO_REUSEADDR can bind the same port.
        listener.listen()
    except (OSError, UnicodeError) as error:
        if listener:
            listener.close()
        cause = getattr(error, "strerror", None) or "that is no address"
        raise InputError(
            f"cannot listen on {host!r}, port {port}: {cause}; choose with --host and --port"
        ) from None
    return listener


def _announce(
    listener: socket.socket, name: str, judgments: str | None, log: str | None, can_write: bool
) -> None:
    address, port = listener.getsockname()[:2]
    is_everywhere = address in ("0.0.0.0", "::")
    notes = [f"Serving {name}, with its API described at /docs. Ctrl-C stops it."]
    if judgments is not None:
        notes.append(f"Ratings are saved to {judgments}.")
    if log is not None:
        notes.append(f"Searches and clicks are logged to {log}.")
    if can_write:
        notes.append(f"Whoever has {writes.TOKEN_VARIABLE} can write and delete documents.")
    if is_everywhere or not guards.is_local(address):
        notes.append("There is no login: anyone who can reach this port can read the whole index.")
    click.echo(printable("\n".join(notes)), err=True)
    shown = "localhost" if is_everywhere else f"[{address}]" if ":" in address else address
    click.echo(f"http://{shown}:{port}/")
