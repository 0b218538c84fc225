"""What all readers of prose share: their result, and the reading of text by its font's name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import groupby
from pathlib import PurePosixPath
from typing import IO, Any, NamedTuple

from anylipi.errors import InputError
from anylipi.files.limits import MAX_MARKUP_SIZE
from anylipi.files.text.decoding import decode_chunks
from anylipi.fonts import font_named, is_unread_font

# Word and PDF store the characters of a symbol font at U+F020 and up.
_FROM_SYMBOLS = {0xF000 + n: bytes([n]).decode("cp1252", "ignore") for n in range(0x20, 0x100)}
# What programs put in the metadata of a file that nobody gave a title.
_NO_TITLE = re.compile(
    r"\W*"
    r"|(?:(?:untitled|unknown|none|null|title|slide|new|word|page|document|doc|print)[\s\d-]*)+"
    r"|microsoft \w+ - .*|\w+://\S*|about:blank|.*\.(?:docx?|odt|rtf|txt|pdf|html?|cdr|indd|p65|pmd)",
    re.IGNORECASE,
)
_LONGEST_TITLE = 300


class Run(NamedTuple):
    """A piece of text in one font."""

    text: str
    font: str = ""


@dataclass
class Content:
    """A file's text, its title if it has one, other `fields`, and `problems` to warn of."""

    text: str = ""
    title: str = ""
    fields: dict[str, Any] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    unread_fonts: set[str] = field(default_factory=set)

    def in_unicode(self, runs: Iterable[Run]) -> str:
        """Join runs, converting those in Kruti Dev or Preeti, and noting other legacy fonts."""
        parts = []
        for font, alike in groupby(runs, lambda run: font_named(run.font)):
            texts = []
            for run in alike:
                texts.append(run.text)
                if is_unread_font(run.font) and run.text.strip():
                    self.unread_fonts.add(run.font.rpartition("+")[2])
            text = "".join(texts)
            parts.append(font.decode(text.translate(_FROM_SYMBOLS)) if font else text)
        return "".join(parts)


def first_title(*candidates: str | None) -> str:
    """Return the first candidate that is a real title, or an empty string."""
    titles = (" ".join((each or "").split()) for each in candidates)
    return next((x for x in titles if len(x) <= _LONGEST_TITLE and not _NO_TITLE.fullmatch(x)), "")


def title_from_name(name: str) -> str:
    """Return a title for a file: `notes/annual_report.pdf.gz` gives `annual report`."""
    return " ".join(PurePosixPath(name.removesuffix(".gz")).stem.replace("_", " ").split())


def read_markup(stream: IO[bytes]) -> bytes:
    """Return the bytes of an HTML or Markdown file, unless it is too large."""
    if len(data := stream.read(MAX_MARKUP_SIZE + 1)) > MAX_MARKUP_SIZE:
        raise InputError(
            f"the file is larger than the limit of {MAX_MARKUP_SIZE:,} bytes; split it"
        )
    return data


def as_text(data: bytes, encoding: str | None) -> str:
    """Decode a file's bytes as any other text file's are."""
    try:
        return "".join(decode_chunks(iter([data] if data else []), "", encoding))
    except InputError as error:
        raise InputError(re.sub(r"^(:\d+)?: ", "", str(error))) from None
