"""Puts a page's glyphs together as lines and paragraphs, in logical order."""

import statistics
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

import regex

from anylipi.files.prose.content import Content, Run
from anylipi.files.prose.pdf_glyphs import Glyph

# All distances are in ems. A glyph starts a new line if it is this far above or below the last. The
# second is for Nastaliq, whose words slope. Half as far will do, if it also goes back.
_LINE_STEP, _SLOPING_STEP, _BACK = 0.9, 2.0, 2.0
# The gap that is a space in a line that draws none, and in one that draws its own.
_WORD_GAP, _WIDE_GAP = 0.15, 0.6
# A paragraph ends at a gap this many times the page's usual, or after a line that fills less than
# this share of the next one's width.
_PARAGRAPH_GAP, _SHORT_LINE = 1.25, 0.7

_RIGHT_TO_LEFT = regex.compile(r"[\p{Bidi_Class=AL}\p{Bidi_Class=R}]")
_LEFT_TO_RIGHT = regex.compile(r"[\p{Bidi_Class=L}\d]")
_HYPHENATED = regex.compile(r"\p{L}[-‐\xad]$")


class Line(NamedTuple):
    """A line of text, with its usual font `size` and its place."""

    text: str
    size: float
    width: float
    height: float


def lines_of(glyphs: Sequence[Glyph], content: Content) -> list[Line]:
    """Return a page's lines, in the order in which they are drawn."""
    lines = []
    for drawn in _rows(list(_without_overprinting(glyphs))):
        has_both = any(_RIGHT_TO_LEFT.match(each.text) for each in drawn)
        row = _spaced(_left_to_right(drawn, has_both))
        if text := " ".join(
            content.in_unicode(_in_logical_order(row) if has_both else row).split()
        ):
            width = max(each.end for each in drawn) - min(each.start for each in drawn)
            size = statistics.median(each.size for each in drawn)
            lines.append(Line(text, size, width, statistics.median(x.height for x in drawn)))
    return lines


def paragraphs_of(lines: Sequence[Line]) -> list[Line]:
    """Join the lines that were only wrapped."""
    gaps = sorted(abs(a.height - b.height) for a, b in pairwise(lines))
    usual = gaps[len(gaps) // 4] if gaps else 0
    rows = [[line] for line in lines[:1]]
    for last, line in pairwise(lines):
        is_near = abs(last.height - line.height) <= _PARAGRAPH_GAP * usual
        is_alike = abs(last.size - line.size) < line.size / 10
        if is_near and is_alike and last.width >= _SHORT_LINE * line.width:
            rows[-1].append(line)
        else:
            rows.append([line])
    # A hyphen stays, since `inter-national` is found by `international` too.
    texts = (
        "".join(x.text + " " * (not _HYPHENATED.search(x.text[-2:])) for x in row) for row in rows
    )
    return [row[0]._replace(text=text.strip()) for row, text in zip(rows, texts, strict=True)]


def _without_overprinting(glyphs: Sequence[Glyph]) -> Iterator[Glyph]:
    """Leave out a letter that is drawn again in nearly the same place, to look bold."""
    seen: dict[tuple[str, int], list[float]] = {}
    for glyph in glyphs:
        starts = seen.setdefault((glyph.text, round(glyph.height)), [])
        near = min(glyph.size / 10, (glyph.end - glyph.start) / 2)
        if not any(abs(start - glyph.start) < near for start in starts[-50:]):
            starts.append(glyph.start)
            yield glyph


def _rows(glyphs: Sequence[Glyph]) -> Iterator[list[Glyph]]:
    first = 0
    for position, (last, glyph) in enumerate(pairwise(glyphs), 1):
        size = max(last.size, glyph.size)
        step = abs(glyph.height - last.height)
        if step > _LINE_STEP * size / 2:
            slopes = _RIGHT_TO_LEFT.match(last.text) or _RIGHT_TO_LEFT.match(glyph.text)
            goes_back = glyph.start < last.start - _BACK * size
            if goes_back or step > (_SLOPING_STEP if slopes else _LINE_STEP) * size:
                yield list(glyphs[first:position])
                first = position
    if glyphs:
        yield list(glyphs[first:])


def _left_to_right(row: list[Glyph], has_both: bool) -> list[Glyph]:
    """Sort the pieces of a line, each of which is drawn from left to right.

    LibreOffice leaves a gap for the letters that a font lacks, and draws them afterwards. In a line
    of both directions, each change of direction is a jump.
    """
    pieces = [[row[0]]]
    for last, glyph in pairwise(row):
        jump = (glyph.start - last.end) / (glyph.size or 1)
        if abs(jump) > 1 if has_both else (jump > _WORD_GAP or glyph.font != last.font):
            pieces.append([])
        pieces[-1].append(glyph)
    return [glyph for piece in sorted(pieces, key=lambda x: x[0].start) for glyph in piece]


def _spaced(row: list[Glyph]) -> list[Run]:
    """Return a line's runs, with a space for each gap that is one."""
    gap = _WIDE_GAP if any(each.text == " " for each in row) else _WORD_GAP
    runs, edge = [], row[0].start
    for glyph in row:
        is_sign = glyph.text and unicodedata.category(glyph.text[0])[0] == "M"
        is_behind = glyph.end < edge - _BACK * glyph.size
        if (glyph.start - edge > gap * glyph.size or is_behind) and not is_sign:
            runs.append(Run(" ", glyph.font))
            edge = glyph.end
        runs.append(Run(glyph.text, glyph.font))
        edge = max(edge, glyph.end)
    return runs


def _in_logical_order(runs: list[Run]) -> list[Run]:
    """Undo the bidirectional algorithm, for the usual case of one direction inside the other."""
    signs = [bool(_LEFT_TO_RIGHT.match(x.text)) - bool(_RIGHT_TO_LEFT.match(x.text)) for x in runs]
    base = 1 if sum(signs) > 0 else -1
    # A space or a sign goes against the line's direction only between two letters that do.
    strong = [position for position, sign in enumerate(signs) if sign]
    for before, after in pairwise(strong):
        is_number = runs[before].text.isdigit() or runs[after].text.isdigit()
        has_space = any(each.text == " " for each in runs[before:after])
        if signs[before] == signs[after] == -base and not (is_number and has_space):
            signs[before:after] = [-base] * (after - before)
    pieces = [
        [run for run, _ in piece][::direction]
        for direction, piece in groupby(zip(runs, signs, strict=True), lambda x: x[1] or base)
    ]
    return [run for piece in pieces[::base] for run in piece]
