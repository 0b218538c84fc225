"""The section on commands, from their `--help`."""

import inspect
import textwrap
from collections.abc import Iterator

import click

from anylipi.cli import cli
from reference.markdown import table

# Every command that needs a cluster has these, so they are described once.
_CONNECTION = ("url", "ca_file")
# The library call that does each command's work.
IN_PYTHON = {
    "index": "`Index.create`, `Index.add`, `read_records`",
    "search": "`Index.search`; for a file of queries, `read_queries`, `Index.rank`, `write_run`",
    "attach": "`Index.attach`",
    "detach": "`Index.detach`",
    "match": "`Index.match`",
    "serve": "`create_app`",
    "delete": "`Index.delete`, `Index.drop`",
    "reindex": "`Index.reindex`",
    "mappings": "`index_template`, `search_template`, `analysis_settings`",
    "engine": "`LocalEngine`",
    "evaluate": "`evaluate`",
    "tune": "`tune`",
    "weights": "`Index.weights`",
    "known-pairs": "`Index.known_pairs`",
    "judgments": "`convert_judgments`",
    "misses": "`find_misses`",
    "analyze": "`analyze`",
    "compare": "`compare`, `compare_all`",
    "transliterate": "`transliterate`, `alternatives`",
    "lookup": "`Lexicon`, `read_word_list`",
    "mine": "`mine`, `read_aligned`",
    "train": "`train_model`",
}
_EXIT_CODES = (
    "Results go to standard output, and progress and errors to standard error. The exit code is 0 "
    "if all of the work\nwas done, 1 if any of it failed, and 2 for wrong usage. `anylipi "
    "--version` prints the version."
)


def sections() -> Iterator[str]:
    """Yield the paragraphs of the section."""
    root = click.Context(cli, info_name="anylipi")
    names = cli.list_commands(root)
    yield from ("## Commands", _EXIT_CODES)
    rows = ([f"[`{name}`](#anylipi-{name})", IN_PYTHON[name]] for name in names)
    yield table(["command", "in Python"], rows)
    yield "Commands that use a cluster also take these options."
    shared = [each for each in cli.get_command(root, "search").params if each.name in _CONNECTION]
    yield _options(shared, root)
    for name in names:
        yield from _command(click.Context(cli.get_command(root, name), root, name), "###")


def _command(context: click.Context, heading: str) -> Iterator[str]:
    command = context.command
    yield f"{heading} `{context.command_path}`"
    usage = " ".join([context.command_path, *command.collect_usage_pieces(context)])
    yield f"```bash\n{usage}\n```"
    for paragraph in inspect.cleandoc(command.help).split("\n\n"):
        is_verbatim = paragraph.startswith("\b")
        yield f"```text\n{textwrap.dedent(paragraph[2:])}\n```" if is_verbatim else paragraph
    options = [each for each in command.params if isinstance(each, click.Option)]
    if own := [each for each in options if each.name not in _CONNECTION]:
        yield _options(own, context)
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(click.Context(inner, context, name), "####")


def _options(options: list[click.Option], context: click.Context) -> str:
    if undescribed := [each.name for each in options if not each.help]:
        raise ValueError(f"{context.command_path} has no help for {undescribed}")
    records = (each.get_help_record(context) for each in options)
    return table(["option", "meaning"], ([f"`{name}`", text] for name, text in records))
