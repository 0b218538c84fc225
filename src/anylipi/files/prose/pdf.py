"""Reads a PDF's text, page by page."""

import statistics
import unicodedata
from collections import Counter
from typing import IO

from anylipi.analyzer.visual_order import in_logical_order_throughout
from anylipi.errors import InputError
from anylipi.files.limits import MAX_DOCUMENT_SIZE, TOO_LARGE
from anylipi.files.prose.content import Content, first_title
from anylipi.files.prose.pdf_glyphs import PdfFile
from anylipi.files.prose.pdf_lines import Line, lines_of, paragraphs_of
from anylipi.messages import short_list

PAGE_END = "\f"
# A heading's letters are this many times the usual size, and it is among the first few paragraphs.
_HEADING_SIZE, _HEADING_WITHIN = 1.15, 5
# The shares of glyphs with no text that get a warning, and a rejection.
_SOME_UNKNOWN, _MOST_UNKNOWN = 0.02, 0.8
# Ligatures such as ﬁ, and the shapes of Arabic letters, become their letters.
_PRESENTATION_FORMS = {
    code: unicodedata.normalize("NFKC", chr(code))
    for code in (*range(0xFB00, 0xFB07), *range(0xFB50, 0xFDF0), *range(0xFE70, 0xFEFD))
}


def read(stream: IO[bytes], _: str | None) -> Content:
    """Read a file. Its title is that of its metadata, or else the large text at its start."""
    file, content = PdfFile(stream), Content()
    pages, scans, counts = list[list[Line]](), list[str](), Counter[bool]()
    for number, page in enumerate(file.pages(), 1):
        pages.append(paragraphs_of(lines_of(page.glyphs, content)))
        counts.update(bool(glyph.text) for glyph in page.glyphs)
        scans += [str(number)] * (page.has_image and not pages[-1])
        if counts.total() > MAX_DOCUMENT_SIZE:
            raise InputError(f"the document {TOO_LARGE}")
    if not pages:
        raise InputError("the file is damaged or cut short (it has no pages)")
    unknown = counts[False] / max(counts.total(), 1)
    if unknown > _MOST_UNKNOWN:
        raise InputError("its fonts do not say which letters they draw; run OCR on it first")
    if not any(pages):
        raise InputError("the file has no text, as a scan has none; run OCR on it first")
    if unknown > _SOME_UNKNOWN:
        content.problems.append(f"{unknown:.0%} of its glyphs have no text, so words lack letters")
    if scans:
        content.problems.append(f"these pages have pictures and no text: {short_list(scans)}")
    text = "".join("\n".join(line.text for line in page) + PAGE_END for page in pages)
    content.text = in_logical_order_throughout(text.translate(_PRESENTATION_FORMS))
    paragraphs = content.text.replace(PAGE_END, "\n").split("\n")
    content.title = first_title(file.title(), _heading(pages, list(filter(None, paragraphs))))
    return content


def _heading(pages: list[list[Line]], texts: list[str]) -> str:
    """Return the largest of the first paragraphs, if it is large. `texts` are all of theirs."""
    lines = [line for page in pages for line in page]
    usual = statistics.median(x.size for x in lines for _ in range(1 + len(x.text) // 20))
    sizes = [line.size for line in lines[:_HEADING_WITHIN]]
    return texts[sizes.index(max(sizes))] if max(sizes) >= _HEADING_SIZE * usual else ""
