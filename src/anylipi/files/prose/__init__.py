"""Reads a PDF, Word, HTML or Markdown file as one document, with an `id`, a `title` and a `text`.

The text has a line for each paragraph. In a PDF's text, a form feed ends each page.
"""

import importlib
import logging
from pathlib import Path
from typing import IO, NamedTuple, cast

from anylipi.errors import InputError
from anylipi.files.limits import TOO_DEEP
from anylipi.files.notices import Warnings
from anylipi.files.prose.content import Content, title_from_name
from anylipi.files.records import Place, Record, Rejected
from anylipi.files.tables.columns import with_fields
from anylipi.files.text.damage import record_of
from anylipi.files.text.streams import name_of, read_chunks, seekable
from anylipi.messages import short_list

# The libraries log what they get past in a damaged file, which a user can do nothing about.
logging.getLogger("pdfminer").setLevel(logging.ERROR)


class ProseFormat(NamedTuple):
    """A kind of file: its `name` for messages, its reader's `module`, and what that imports."""

    name: str
    module: str
    packages: str

    def missing(self) -> str | None:
        """Return what to install to read it, or None if nothing is missing."""
        try:
            importlib.import_module(f"{__name__}.{self.module}")
        except ModuleNotFoundError:
            return self.packages
        return None


_EXTRA = "the extra `documents`: pip install pdfminer.six python-docx"
PDF = ProseFormat("PDF", "pdf", _EXTRA)
MARKDOWN = ProseFormat("Markdown", "markdown", "packages: pip install lxml markdown-it-py pyyaml")
PROSE_FORMATS = {
    ".pdf": PDF,
    ".docx": ProseFormat("Word", "word", _EXTRA),
    **dict.fromkeys([".html", ".htm"], ProseFormat("HTML", "web_page", "lxml: pip install lxml")),
    **dict.fromkeys([".md", ".markdown"], MARKDOWN),
}


def read_prose(
    path: str | Path, kind: ProseFormat, name: str, encoding: str | None, warnings: Warnings
) -> Record | Rejected:
    """Return the file's document, whose id is `name`. A file that cannot be read is `Rejected`."""
    place = Place(name_of(path), 1)
    if not Path(path).is_file():
        # This raises the usual error for a file that is not there.
        read_chunks(path)
    if packages := kind.missing():
        raise InputError(f"{place.file}: reading {kind.name} needs {packages}")
    own = {"id": name, "title": title_from_name(name), "text": ""}
    try:
        with seekable(path, read_chunks(path)) as stream:
            content = _read(stream, kind, encoding)
    except InputError as error:
        return Rejected(place, str(error).removeprefix(f"{place.file}: "), own)
    if fonts := short_list(sorted(content.unread_fonts)):
        content.problems.append(f"its text in {fonts} is in a legacy font that cannot be searched")
    for problem in content.problems:
        warnings.add(f"{place.file}: {problem}")
    own |= {"title": " ".join(content.title.split()) or own["title"], "text": content.text}
    document = with_fields(own, content.fields)
    return record_of(place, document, document)


def _read(stream: IO[bytes], kind: ProseFormat, encoding: str | None) -> Content:
    try:
        reader = importlib.import_module(f"{__name__}.{kind.module}")
        return cast(Content, reader.read(stream, encoding))
    except InputError:
        raise
    except RecursionError:
        raise InputError(f"the file {TOO_DEEP}") from None
    except Exception as error:  # The libraries raise many types: zip's, XML's and their own.
        cause = str(error)[:200] or type(error).__name__
        if cause.startswith("Excessive depth"):
            raise InputError("its XML is nested deeper than the limit of 256 levels") from None
        raise InputError(f"the file is damaged, cut short or not {kind.name} ({cause})") from error
