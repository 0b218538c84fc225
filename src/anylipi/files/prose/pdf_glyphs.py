"""Lists the glyphs of a PDF's pages in the order in which they are drawn, within limits.

The usual extractors sort glyphs by position and guess at spaces, which cuts an Indic word at each
vowel sign. Yet browsers and word processors draw their spaces, and give each reordered syllable its
`ActualText`. So this module takes only the glyphs from pdfminer.
"""

import math
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import IO, Any, BinaryIO, cast

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdffont import PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import (
    LITERALS_FLATE_DECODE,
    LITERALS_LZW_DECODE,
    LITERALS_RUNLENGTH_DECODE,
    PDFStream,
    resolve1,
    stream_value,
)
from pdfminer.psparser import literal_name
from pdfminer.utils import decode_text

from anylipi.errors import InputError
from anylipi.files.limits import MAX_EXPANSION, MAX_NESTING, TOO_DEEP, max_unpacked_size
from anylipi.files.workbooks.sheets import PROTECTED

_TOO_LARGE = f"the file unpacks to more than the limit of {MAX_EXPANSION} times its size"
_COMPRESSIONS = (*LITERALS_FLATE_DECODE, *LITERALS_LZW_DECODE, *LITERALS_RUNLENGTH_DECODE)
# Starting on a stream takes as long as reading this many bytes of it.
_STREAM_COST = 2000


@dataclass(slots=True)
class Glyph:
    """A glyph, or several that stand for one piece of `text`, which is empty if it is unknown.

    `start` and `end` are along the direction of writing, and `height` is across it.
    """

    text: str
    font: str
    size: float
    start: float
    end: float
    height: float


@dataclass
class DrawnPage:
    """A page's glyphs, and whether it has a picture."""

    glyphs: list[Glyph] = field(default_factory=list)
    has_image: bool = False


class PdfFile:
    """An open PDF. One that only forbids copying is read, and one that needs a password is not."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._allowed = max_unpacked_size(stream.seek(0, 2))
        try:
            self._document = PDFDocument(_Parser(cast(BinaryIO, stream)))
        except PDFEncryptionError:
            raise InputError(PROTECTED) from None

    def title(self) -> str:
        """Return the title in the metadata, if any."""
        return next(filter(None, (_text(each.get("Title")) for each in self._document.info)), "")

    def pages(self) -> Iterator[DrawnPage]:
        """Yield each page."""
        device = _Device(resources := PDFResourceManager(), self._allowed)
        for page in PDFPage.create_pages(self._document):
            _Interpreter(resources, device).process_page(page)
            yield device.page


def _text(value: Any) -> str:
    if not isinstance(value := resolve1(value), bytes):
        return ""
    is_utf8 = value.startswith(b"\xef\xbb\xbf")
    return (value.decode("utf-8-sig", "replace") if is_utf8 else decode_text(value)).strip("\0")


class _Stream(PDFStream):
    """Checks what a stream unpacks to before it is unpacked."""

    def decode(self) -> None:
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        self.rawdata, self.decipher = data, None
        filters, limit = [name for name, _ in self.get_filters()], max_unpacked_size(len(data))
        if sum(name in _COMPRESSIONS for name in filters) > 1:
            raise InputError(_TOO_LARGE)
        if filters and filters[-1] in LITERALS_FLATE_DECODE:
            packed = PDFStream({"Filter": filters[:-1]}, data).get_data()
            with suppress(zlib.error):
                if len(zlib.decompressobj().decompress(packed, limit + 1)) > limit:
                    raise InputError(_TOO_LARGE)
        super().decode()


class _Parser(PDFParser):
    def push(self, *entries: Any) -> None:
        for position, value in entries:
            if isinstance(value, PDFStream):
                value = _Stream(value.attrs, value.rawdata or b"", value.decipher)
            super().push((position, value))


class _Interpreter(PDFPageInterpreter):
    def execute(self, streams: Sequence[object]) -> None:
        """Count each stream as often as it is drawn, and skip drawings, which can be large."""
        device = cast(_Device, self.device)
        contents = [stream_value(each).get_data() for each in streams]
        if any(operator in data for data in contents for operator in (b"BT", b"Do", b"BI")):
            device.allowed -= _STREAM_COST + sum(map(len, contents))
            if device.allowed < 0:
                raise InputError(_TOO_LARGE)
            super().execute(streams)


class _Device(PDFTextDevice):
    """Collects one page at a time. `allowed` is how many more bytes may be interpreted."""

    def __init__(self, resources: PDFResourceManager, allowed: int) -> None:
        super().__init__(resources)
        self.allowed, self.page = allowed, DrawnPage()
        self._depth = 0
        # For each open tag, the text that stands for all that is drawn inside it, if any.
        self._tags: list[str | None] = []
        self._actual: str | None = None
        self._joined: Glyph | None = None

    def begin_page(self, *_: Any) -> None:
        self.page, self._tags, self._actual, self._joined = DrawnPage(), [], None, None

    def begin_figure(self, *_: Any) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(f"the file {TOO_DEEP}")

    def end_figure(self, *_: Any) -> None:
        self._depth -= 1

    def render_image(self, *_: Any) -> None:
        self.page.has_image = True

    def begin_tag(self, tag: Any, props: Any = None) -> None:
        properties = props if isinstance(props, dict) else {}
        self._tags.append(self._actual)
        if self._actual is None and "ActualText" in properties:
            self._actual = _text(properties["ActualText"])
        elif literal_name(properties.get("Type", "")) == "Pagination":
            # A running header or footer.
            self._actual = ""

    def end_tag(self) -> None:
        self._actual = self._tags.pop() if self._tags else None
        self._joined = None if self._actual is None else self._joined

    def render_char(
        self, matrix: Any, font: Any, size: float, scaling: float, _: float, cid: int, *__: Any
    ) -> float:
        advance = float(font.char_width(cid)) * size * scaling
        a, b, c, d, x, y = matrix
        if self._actual == "" or not (scale := math.hypot(a, b)):
            return advance
        start, height = (x * a + y * b) / scale, (y * a - x * b) / scale
        end = start + advance * scale
        if joined := self._joined:
            joined.start, joined.end = min(joined.start, start), max(joined.end, end)
            return advance
        try:
            text = self._actual or font.to_unichr(cid).strip("\0\ufffd")
        except PDFUnicodeNotDefined:
            text = ""
        glyph = Glyph(text, str(font.fontname), abs(size) * math.hypot(c, d), start, end, height)
        self.page.glyphs.append(glyph)
        self._joined = glyph if self._actual else None
        return advance
