"""The `anylipi` command. Each subcommand is the `command` of the module of the same name."""

import gc
import importlib
import os
import sys

import click

from anylipi.errors import AnylipiError
from anylipi.terminal import printable

# The summaries are kept here so that `--help` need not import the commands.
COMMANDS = {
    "index": "Add documents to an index.",
    "attach": "Make an index that others write searchable as it is.",
    "detach": "Remove what attach stored.",
    "search": "Search an index in any script.",
    "match": "Look a list of people up in an index, with a confidence.",
    "serve": "Serve a search page and an HTTP API.",
    "delete": "Delete documents, or a whole index.",
    "reindex": "Build a cross-script index from an existing one.",
    "mappings": "Print templates for cross-script search without Python.",
    "engine": "Start, stop or inspect the local engine.",
    "evaluate": "Measure relevance on saved queries.",
    "tune": "Find better weights from saved queries.",
    "weights": "Show, store or roll back an index's weights.",
    "known-pairs": "Show or store words that always or never match.",
    "judgments": "Convert saved queries between formats, or make them from clicks.",
    "misses": "List a log's failed queries, and propose synonyms.",
    "analyze": "Show the words and keys of a text.",
    "compare": "Say whether two words are the same word.",
    "transliterate": "Write a text in another script.",
    "lookup": "Find corrections, variants, rhymes or cognates in a word list.",
    "mine": "Mine spelling pairs from two aligned files.",
    "train": "Train a spelling model on pairs of words.",
}
# The package to install for a missing module, where the two names differ.
_PACKAGES = {"opensearchpy": "opensearch-py", "starlette": "fastapi", "pydantic": "fastapi"}
INTERRUPTED = 130
PIPE_CLOSED = 141


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{cmd_name.replace('-', '_')}")
        command: click.Command = module.command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> None:
        try:
            super().invoke(ctx)
            sys.stdout.flush()
        except KeyboardInterrupt:
            ctx.exit(INTERRUPTED)
        except BrokenPipeError:
            # Python flushes once more at exit, and would complain of the same pipe.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(PIPE_CLOSED)
        except AnylipiError as error:
            raise click.ClickException(printable(str(error))) from error
        except ModuleNotFoundError as error:
            module = str(error.name).partition(".")[0]
            package = _PACKAGES.get(module, module)
            raise click.ClickException(f"this needs a package: pip install {package}") from error
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(printable(f"{place}{error.strerror or error}")) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="anylipi")
def cli() -> None:
    """Search across Indic scripts and any romanization.

    \b
    Example:
      anylipi index articles.jsonl --index news
      anylipi search "lakshmi" --index news
    """


def collect_garbage_seldom() -> None:
    """Run the garbage collector less often: commands make many tuples and almost no cycles."""
    gc.set_threshold(50_000)


def main() -> None:
    """Run the command line."""
    if sys.argv[1:2] != ["train"]:
        # The model's matrices are small, and more threads would only spin beside the engine's.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    collect_garbage_seldom()
    cli(prog_name="anylipi")
