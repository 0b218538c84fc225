"""`anylipi index`."""

import functools
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

import click

from anylipi.cli.options import index_option
from anylipi.cli.options.cluster import cluster_options
from anylipi.cli.options.indexing import creation_options, workers_option
from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.files import STANDARD_STREAM, Record, Rejected
from anylipi.files.documents import read_with_empty_files
from anylipi.files.records import EmptyFile
from anylipi.ingest_pipeline.ingester import Ingester
from anylipi.ingest_pipeline.inputs.passages import Passages
from anylipi.ingest_pipeline.inputs.rejects import Rejects, keeps_reason
from anylipi.ingest_pipeline.inputs.sampling import precheck
from anylipi.ingest_pipeline.opening import Options
from anylipi.mappings.fields import DOCUMENT
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.properties import mapping_at
from anylipi.messages import counted
from anylipi.terminal import printable

_REJECTS_SHOWN = 50


@click.command("index")
@click.argument("files", nargs=-1, required=True, metavar="FILE...")
@index_option("The index. It is created if need be.")
@creation_options
@click.option(
    "--passages",
    is_flag=True,
    help="Cut each text into passages of a few sentences, and index each as a document.",
)
@click.option(
    "--rows",
    metavar="PATH",
    help="Where JSON keeps its documents, such as result.records, or . to keep the file whole. "
    "Default: detected.",
)
@click.option(
    "--encoding", metavar="NAME", help="The files' encoding, such as cp1256. Default: detected."
)
@click.option(
    "--rejects", metavar="OUT", help="Where rejected documents go. Default: NAME.rejects.jsonl."
)
@workers_option
@cluster_options
def command(
    files: tuple[str, ...],
    name: str,
    options: Options,
    passages: bool,
    rows: str | None,
    encoding: str | None,
    rejects: str | None,
    workers: int,
    client: Any,
) -> None:
    """Add the documents of FILEs to an index, replacing those that have the same ids.

    A FILE is JSON Lines, JSON, CSV, TSV, a workbook (.xlsx, .xls, .ods), Parquet, PDF, Word, HTML,
    Markdown, text, a folder of them, or - for standard input. After a crash, run the same command
    again: it makes no duplicates.

    \b
    Examples:
      anylipi index articles.jsonl --index news --field title --field body
      anylipi index circulars/ --index circulars --passages
    """
    _check_files(files, rejects)
    ingester = Ingester(Cluster(client), name)
    found = ingester.find(options)
    wanted = found.metadata if found else options.applied_to(IndexMetadata(name))
    source = _Input(files, [*(wanted.fields or ()), wanted.id_field or "id"], encoding, rows)
    had_passages = found is not None and mapping_at(found.member.mappings, DOCUMENT)
    with (
        closing(Rejects(rejects, name)) as rejected,
        closing(Passages(passages, wanted.id_field, bool(had_passages))) as cutter,
    ):

        def reject(item: Rejected) -> None:
            rejected.add(item)
            if rejected.count <= _REJECTS_SHOWN or not keeps_reason(item):
                _say(f"{item.place}: {item.reason}")

        # Only a new index needs the named fields to occur. A later file may lack some.
        needed = [] if found else [*(options.fields or ()), options.id_field]
        items, sample, flaw, _ = precheck(cutter.cut(source.read()), list(filter(None, needed)))
        if flaw:
            for item in items:
                if isinstance(item, Rejected):
                    reject(item)
            _report(rejected)
            if (
                found
                and not (rejected.count or source.failed)
                and cutter.delete_old(ingester.delete)
            ):
                _say(f"Deleted the passages of the empty files from {name}.")
                return
            raise InputError(f"{flaw}. Nothing was written.")
        count = ingester.write(found or ingester.open(options), items, reject, workers)
        if found:
            cutter.delete_old(ingester.delete)
    what = (
        f"{counted(count, 'passage')} of {counted(cutter.count, 'document')}"
        if cutter.count
        else ""
    )
    _say(f"Indexed {what or counted(count, 'document')} into {name}.")
    if passages and not cutter.count:
        _say("None was cut into passages: --passages cuts the field `text`.")
    if _are_rows_without_ids(sample, wanted.id_field):
        _say(
            "They have no id, so a row that changes will be added again, not replaced. If a column "
            "is unique, index them under a new name with --id-field COLUMN."
        )
    _report(rejected)
    if source.failed or rejected.count:
        raise SystemExit(1)


def _are_rows_without_ids(sample: list[dict[str, Any]], id_field: str | None) -> bool:
    has_columns = any(len(each) > 1 for each in sample)
    return has_columns and not id_field and not any({"_id", "id"} & each.keys() for each in sample)


def _check_files(files: tuple[str, ...], rejects: str | None) -> None:
    for file in files:
        if file != STANDARD_STREAM:
            Path(file).stat()
            if rejects and Path(rejects).resolve().is_relative_to(Path(file).resolve()):
                raise InputError(f"{rejects}: the rejects cannot go into the input {file}")


class _Input:
    """Reads the files in turn. One that cannot be read does not stop the others."""

    def __init__(
        self, files: tuple[str, ...], expect: list[str], encoding: str | None, rows: str | None
    ) -> None:
        self._files = files
        self._read = functools.partial(
            read_with_empty_files, expect=expect, encoding=encoding, rows=rows
        )
        self.failed = False

    def read(self) -> Iterator[Record | Rejected]:
        for file in self._files:
            is_empty = True
            try:
                for item in self._read(file):
                    is_empty &= isinstance(item, EmptyFile)
                    yield item
                if is_empty:
                    _say(f"{file}: has no documents")
            except InputError as error:
                _say(str(error))
                self.failed = True


def _report(rejected: Rejects) -> None:
    if rejected.count:
        rest = ", which has the reasons not shown here" * (rejected.count > _REJECTS_SHOWN)
        advice = (
            "Fix and index" if rejected.has_rows else "Fix and index the files that are named in"
        )
        _say(f"Rejected {counted(rejected.count, 'document')}. {advice} {rejected.path}{rest}.")


def _say(message: str) -> None:
    click.echo(printable(message), err=True)
