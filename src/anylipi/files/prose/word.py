"""Reads a Word file: its paragraphs, tables, text boxes and footnotes, with changes accepted."""

import zipfile
from collections.abc import Iterator
from typing import IO, Any

import docx
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml.ns import qn
from docx.oxml.parser import parse_xml

from anylipi.errors import InputError
from anylipi.files.limits import MAX_EXPANSION, MAX_MARKUP_SIZE, MAX_WORD_SIZE, max_unpacked_size
from anylipi.files.prose.content import Content, Run, first_title
from anylipi.files.workbooks.sheets import PROTECTED
from anylipi.files.workbooks.xls import COMPOUND_MAGIC

_PARAGRAPH, _RUN, _ROW, _TEXT, _VALUE = map(qn, ["w:p", "w:r", "w:tr", "w:t", "w:val"])
_CHARACTERS = {qn("w:tab"): " ", qn("w:br"): "\n", qn("w:cr"): "\n", qn("w:noBreakHyphen"): "‐"}
# Text that was moved away, and the copy of a text box that is kept for old programs.
_UNSEEN = (
    qn("w:moveFrom"),
    "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback",
)
_FONT = f"{qn('w:rPr')}/{qn('w:rFonts')}"
_LOCKED = "EncryptedPackage".encode("utf-16-le")


def read(stream: IO[bytes], _: str | None) -> Content:
    """Read a file. Its title is that of its properties, or else its first heading."""
    _check(stream)
    document, content = docx.Document(stream), Content()
    styles, roots = _Styles(document.styles.element), [document.element.body]
    for relation in document.part.rels.values():
        if relation.reltype in (RELATIONSHIP_TYPE.FOOTNOTES, RELATIONSHIP_TYPE.ENDNOTES):
            roots.append(parse_xml(relation.target_part.blob))
    lines, heading, last_row = list[str](), "", None
    for paragraph in (each for root in roots for each in _paragraphs(root)):
        style = _value(paragraph, "w:pPr", "w:pStyle")
        if text := content.in_unicode(_runs(paragraph, style, styles)).strip():
            heading = heading or text * styles.is_heading(style)
            # A table's row is one line.
            row = next(paragraph.iterancestors(_ROW), None)
            lines += [" " if row is not None and row is last_row else "\n", text]
            last_row = row
    content.text = "".join(lines[1:])
    if not content.text and document.element.xpath("//w:drawing | //w:pict"):
        raise InputError("the file has only pictures; run OCR on it first")
    content.title = first_title(document.core_properties.title, heading)
    return content


def _check(stream: IO[bytes]) -> None:
    if stream.read(len(COMPOUND_MAGIC)) == COMPOUND_MAGIC:
        is_locked = _LOCKED in stream.read(MAX_MARKUP_SIZE)
        raise InputError(PROTECTED if is_locked else "this is an old .doc file; save it as .docx")
    parts = zipfile.ZipFile(stream).infolist()
    if any(part.flag_bits & 1 for part in parts):
        raise InputError(PROTECTED)
    markup = sum(part.file_size for part in parts if part.filename.endswith((".xml", ".rels")))
    if (
        markup > MAX_MARKUP_SIZE
        or sum(part.file_size for part in parts) > MAX_WORD_SIZE
        or any(part.file_size > max_unpacked_size(part.compress_size) for part in parts)
    ):
        raise InputError(
            f"the file unpacks to more than the limit of {MAX_WORD_SIZE:,} bytes, "
            f"{MAX_MARKUP_SIZE:,} of XML, or {MAX_EXPANSION} times its size; split it"
        )


class _Styles:
    """Looks up what a style, or one that it is based on, says."""

    def __init__(self, root: Any) -> None:
        self._styles = {each.get(qn("w:styleId")): each for each in root.iter(qn("w:style"))}
        usual = root.xpath("w:style[@w:type='paragraph'][@w:default='1']/@w:styleId")
        self._usual = next(iter(usual), None)
        self._default_font = next(iter(root.xpath("w:docDefaults//w:rFonts/@w:ascii")), "")

    def font(self, run: Any, paragraph_style: str | None) -> str:
        """Return the font of a run's Latin characters, which is where a legacy font's are."""
        named = _value(run, "w:rPr", "w:rStyle"), paragraph_style or self._usual
        for element in (run, *(each for name in named for each in self._with_bases(name))):
            fonts = element.find(_FONT)
            if fonts is not None and (
                name := fonts.get(qn("w:asciiTheme")) or fonts.get(qn("w:ascii"))
            ):
                return str(name)
        return str(self._default_font)

    def is_heading(self, name: str | None) -> bool:
        """Say whether a style is a title's or a heading's. Those names are English in any file."""
        names = (_value(each, "w:name") or "" for each in self._with_bases(name))
        return any(each.lower().startswith(("title", "heading")) for each in names)

    def _with_bases(self, name: str | None) -> Iterator[Any]:
        seen = set()
        while name and name in self._styles and name not in seen:
            seen.add(name)
            yield self._styles[name]
            name = _value(self._styles[name], "w:basedOn")


def _paragraphs(root: Any) -> Iterator[Any]:
    for unseen in list(root.iter(*_UNSEEN)):
        unseen.getparent().remove(unseen)
    yield from root.iter(_PARAGRAPH)


def _runs(paragraph: Any, style: str | None, styles: _Styles) -> Iterator[Run]:
    """Yield a paragraph's own runs. Those of a text box inside it have paragraphs of their own."""
    for run in paragraph.iter(_RUN):
        if next(run.iterancestors(_PARAGRAPH)) is paragraph:
            parts = (x.text or "" if x.tag == _TEXT else _CHARACTERS.get(x.tag, "") for x in run)
            if text := "".join(parts):
                yield Run(text, styles.font(run, style))


def _value(element: Any, *path: str) -> str | None:
    found = element.find("/".join(map(qn, path)))
    return None if found is None else found.get(_VALUE)
