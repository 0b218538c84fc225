"""Builds the character filters that do the work of `tokenize_literally` and `repair`.

Only a character filter can apply a table. But it runs before the tokenizer, and deleting a
character at the edge of a word shifts the word's highlight. So the first filters "fence" each word
of the original text between two marker characters. The later filters change only what is inside the
fences, and a token runs from fence to fence, so its offsets are those of the original word.
"""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, product

import regex

from anylipi.analyzer.repair import INVISIBLE
from anylipi.analyzer.sounds import letters
from anylipi.analyzer.tables import compile_rules, read_table
from anylipi.analyzer.tokens import MAX_WORD_LENGTH, WORD
from anylipi.mappings.in_cluster.filters import Filter, character_filters, mapping, replace

# The fences. Java treats both as line ends, so `^`, `$` and `.` in a rule stop at them.
OPEN, CLOSE = "\u2028", "\u2029"
TOKENIZER = {"type": "pattern", "pattern": f"{OPEN}.*+[^{CLOSE}]?{CLOSE}", "group": 0}

# A stock cluster has no Unicode normalization, so a mapping table does it for these blocks only.
_NORMALIZED_BLOCKS = (
    range(0x00A0, 0x0700),  # Latin, Greek, Cyrillic and Arabic
    range(0x0900, 0x0E00),  # Devanagari to Sinhala
    range(0x1E00, 0x1F00),  # more Latin, with the letters of ISO 15919
    range(0x2070, 0x20A0),  # superscripts and subscripts
    range(0xFB00, 0xFE00),  # the ligatures and joined forms that come out of PDF files
    range(0xFE70, 0xFF5F),  # more of those, and full-width Latin
)
# Java has emoji properties only from version 21. These whole blocks are listed, because Unicode
# still adds emoji to them.
_PICTOGRAPHS = range(0x1F300, 0x1FB00)


def characters() -> Iterator[str]:
    """Yield the characters that the cluster normalizes, where they can be part of a word."""
    for character in map(chr, chain(*_NORMALIZED_BLOCKS)):
        if unicodedata.category(character)[0] in "LMN":
            yield character


def _having(unicode_property: str, last: int) -> list[int]:
    everything = "".join(map(chr, range(last + 1)))
    return [ord(found) for found in regex.findall(unicode_property, everything)]


def _java_class(codes: Iterable[int]) -> str:
    ranges = []
    for _, run in groupby(enumerate(codes), key=lambda pair: pair[1] - pair[0]):
        first, *rest = (rf"\x{{{code:x}}}" for _, code in run)
        ranges.append(f"{first}-{rest[-1]}" if rest else first)
    return f"[{''.join(ranges)}]"


def _java(pattern: str) -> str:
    """Translate the `regex` package's properties and set differences into Java's."""
    emoji = r"\p{Emoji_Presentation}"
    pattern = pattern.replace(INVISIBLE, _java_class(_having(INVISIBLE, sys.maxunicode)))
    pattern = pattern.replace(emoji, _java_class([*_having(emoji, 0xFFFF), *_PICTOGRAPHS]))
    pattern = re.sub(r"\\p\{(\w{3,})\}", r"\\p{Is\1}", pattern).replace(r"\d", r"\p{Nd}")
    return re.sub(r"--(\\u\w{4})", r"--[\1]", pattern).replace("--[", "&&[^")


def _cut(length: int) -> Filter:
    return replace(f"({OPEN}.{{{length}}}).++", "$1")


def fences() -> list[Filter]:
    """Return the filters that fence each word, and replace the text between words with a space."""
    return [
        replace(f"[{OPEN}{CLOSE}]", " "),
        replace(_java(WORD.pattern), f"{OPEN}$0{CLOSE}"),
        replace(rf"(?<={CLOSE}|\A)[^{OPEN}]++", " "),
        # Truncate, to bound the time and Java's stack depth on a word of a million letters.
        _cut(4 * MAX_WORD_LENGTH),
    ]


def _nfkc(text: str) -> str:
    return unicodedata.normalize("NFKC", text)


def _folded() -> dict[str, str]:
    """Map single characters to NFKC in lower case."""
    folded = {old: _nfkc(_nfkc(old).casefold()).replace(" ", "") for old in characters()}
    capitals = {chr(code): chr(code).lower() for code in range(ord("A"), ord("Z") + 1)}
    return capitals | {old: new for old, new in folded.items() if old != new}


def _composed() -> dict[str, str]:
    """Map letters typed in parts, and pairs of marks typed out of order, to NFKC."""
    spellings = []
    for character in characters():
        parts = unicodedata.normalize("NFD", character)
        if character == character.casefold():
            spellings += [parts, _nfkc(parts[:-1]) + parts[-1]]
    marks = [glyph for glyph in letters() if len(glyph) == 1 and unicodedata.combining(glyph)]
    arabic = [mark for mark in marks if unicodedata.name(mark).startswith("ARABIC")]
    spellings += map("".join, product(arabic, repeat=2))
    return {old: _nfkc(old) for old in spellings if len(old) > 1 and old != _nfkc(old)}


def repairs() -> list[Filter]:
    """Return the filters that normalize each fenced word to its canonical encoding."""
    rows = read_table("repairs")
    joined = compile_rules(row for row in rows if row["stage"] == "joined")
    bare = compile_rules(row for row in rows if row["stage"] == "bare")
    compose = mapping(_composed())
    return [
        mapping(_folded()),
        *character_filters(joined),
        replace(_java(INVISIBLE)),
        compose,
        *character_filters(bare),
        # A repair can bring together the parts of a letter.
        compose,
        _cut(MAX_WORD_LENGTH),
    ]
