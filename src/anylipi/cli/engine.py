"""`anylipi engine`: the local OpenSearch node."""

import click

from anylipi.engine.local import LocalEngine, running_notice

# What init scripts and systemctl answer for a service that is not running.
NOT_RUNNING = 3


@click.group("engine")
def command() -> None:
    """Start, stop or inspect the local engine.

    It is a real OpenSearch node on this machine, which commands use when they are given no URL.
    ANYLIPI_HOME moves its files.

    \b
    Example:
      curl "$(anylipi engine start)/_cat/indices"
      anylipi engine stop
    """


@command.command()
@click.option(
    "--docker/--no-docker",
    default=None,
    help="Run it in Docker, or as a plain process. Default: the last choice, or else a process.",
)
def start(docker: bool | None) -> None:
    """Start the engine if need be, and print its URL."""
    url = LocalEngine().start(docker)
    click.echo(running_notice(url), err=True)
    click.echo(url)


@command.command()
def stop() -> None:
    """Stop the engine. Its indices are kept."""
    stopped = LocalEngine().stop()
    click.echo(f"The local engine {'has stopped' if stopped else 'was not running'}.", err=True)


@command.command()
@click.pass_context
def status(context: click.Context) -> None:
    """Say whether the engine runs, and where. Exits with 3 unless it is ready."""
    engine = LocalEngine()
    url = engine.url()
    if url is not None:
        click.echo(f"running at {url}")
    elif engine.is_alive():
        click.echo("starting")
        click.echo("`anylipi engine start` waits until it is ready.", err=True)
    else:
        click.echo("stopped")
    click.echo(f"Its files are in {engine.home}.", err=True)
    if url is None:
        context.exit(NOT_RUNNING)
