"""Decodes bytes into lines of text, detecting the encoding, byte-order mark and line ends.

A byte that does not decode becomes a lone surrogate. `damage` then rejects that one row, and the
rest of the file is still read.

Two detection libraries were measured on small files, each limited to the encodings read here.
charset-normalizer refused every UTF-8 file with one stray byte, and a third of Indic word lists in
UTF-16 with no byte-order mark. chardet 7 failed on over half of the CSV files in such UTF-16. This
module read them all.
"""

import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain

from anylipi.errors import InputError
from anylipi.files.limits import MAX_DOCUMENT_SIZE
from anylipi.files.text.streams import peek

BYTE_ORDER_MARK = "\ufeff"

# UTF-32 comes first because its little-endian mark starts with that of UTF-16.
_BOM_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")

_CONTROLS = re.compile("[\x00-\x08\x0e-\x19\x1c-\x1f]")
_MAX_CONTROL_SHARE = 0.04  # Random bytes have 0.09, and text has almost none.
_MIN_ASCII_SHARE = 0.05  # In any script, spaces and line ends are ASCII.

# In Windows-1252 text, accented letters are scattered among ASCII ones. A run of high bytes, or one
# of its five undefined bytes, suggests another code page such as ISCII. That is an error, because a
# wrong guess would corrupt the text silently.
_NOT_WESTERN = re.compile(
    rb"[\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{3}"
    rb"|[^\x00-\x7f\x85\x91-\x97\xa0]{4}"  # Runs of dots, quotes, dashes or spaces are fine.
)


def decode_chunks(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    """Yield a file's text in chunks, with no byte-order mark and "\\n" for every line end."""
    newlines = io.IncrementalNewlineDecoder(None, translate=True)
    started = False
    for text in _decode(chunks, name, encoding):
        if not started:
            text = text.lstrip(BYTE_ORDER_MARK)
            started = bool(text)
        yield newlines.decode(text)
    yield newlines.decode("", final=True)


def split_lines(text: Iterator[str]) -> Iterator[str]:
    """Yield lines without their line ends.

    An oversized line is truncated to bound memory, but stays over the limit so that callers notice.
    """
    pieces: list[str] = []
    size = 0
    for chunk in text:
        *lines, rest = chunk.split("\n")
        if lines:
            lines[0] = "".join([*pieces, lines[0]])
            pieces, size = [], 0
            yield from lines
        if size <= MAX_DOCUMENT_SIZE:
            pieces.append(rest)
            size += len(rest)
    # Old Windows tools end a file with Ctrl-Z.
    if last := "".join(pieces).removesuffix("\x1a"):
        yield last


def _decode(chunks: Iterator[bytes], name: str, encoding: str | None) -> Iterator[str]:
    head, chunks = peek(chunks, 1)
    start = b"".join(head)
    marked = (codec for codec in _BOM_ENCODINGS if start.startswith(BYTE_ORDER_MARK.encode(codec)))
    encoding = next(marked, None) or encoding or _unmarked_utf16(start)
    if encoding is None:
        if len(_CONTROLS.findall(start.decode("latin-1"))) > 2 + _MAX_CONTROL_SHARE * len(start):
            raise InputError(f"{name}: this is binary data, not text, a table or JSON")
        # ASCII is the same in UTF-8 and Windows-1252, so decide at the first non-ASCII byte.
        line = 1
        for chunk in chunks:
            if not chunk.isascii():
                # The chunk may end inside its only non-ASCII character, so read one more.
                head, chunks = peek(chain([chunk], chunks), 1 if chunk[-1:].isascii() else 2)
                encoding = _utf8_or_western(b"".join(head), name, line)
                break
            line += chunk.count(b"\n")
            yield chunk.decode("ascii")
        else:
            return
    yield from _decode_as(chunks, name, encoding)


def _decode_as(chunks: Iterator[bytes], name: str, encoding: str) -> Iterator[str]:
    try:
        wide = len("aa".encode(encoding)) - len("a".encode(encoding)) > 1
    except (LookupError, UnicodeError) as error:
        raise InputError(f"{encoding!r} is not a known encoding; try utf-8 or cp1252") from error
    decoder = codecs.getincrementaldecoder(encoding)("surrogatepass" if wide else "surrogateescape")
    try:
        for chunk in chunks:
            yield decoder.decode(chunk)
        yield decoder.decode(b"", final=True)
    except UnicodeError as error:
        raise InputError(f"{name}: the file is cut short, or is not {encoding}") from error


def _unmarked_utf16(start: bytes) -> str | None:
    """Return the codec if the bytes look like UTF-16 without a byte-order mark, or else None."""
    if b"\0" not in start:
        return None
    shares = {}
    for codec in ("utf-16-le", "utf-16-be"):
        text = start.decode(codec, "replace")
        if not _CONTROLS.search(text):
            shares[codec] = sum(map(str.isascii, text)) / len(text)
    best = max(shares, key=shares.__getitem__, default=None)
    return best if best and shares[best] >= _MIN_ASCII_SHARE else None


def _utf8_or_western(sample: bytes, name: str, line: int) -> str:
    """Choose UTF-8 if at least half of the non-ASCII bytes are valid in it, else Windows-1252."""
    high = len(sample) - len(sample.decode("ascii", "ignore"))
    invalid = len(sample) - len(sample.decode("utf-8", "ignore").encode())
    if invalid * 2 <= high:
        return "utf-8"
    if found := _NOT_WESTERN.search(sample):
        line += sample.count(b"\n", 0, found.start())
        raise InputError(
            f"{name}:{line}: the encoding is not UTF-8, UTF-16 or Windows-1252; "
            "save the file as UTF-8, or name its encoding"
        )
    return "cp1252"
