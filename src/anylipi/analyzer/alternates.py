"""Finds alternate readings of tokens where the text is ambiguous.

दु:ख is one word with a colon typed for its visarga, but नाम:राम is two words. No rule can tell them
apart, so the tokens stay as written, and an alternate records the other reading.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import regex

from anylipi.analyzer import schemes
from anylipi.analyzer.repair import is_repaired, repair
from anylipi.analyzer.scripts import INDIC_SCRIPTS, LATIN
from anylipi.analyzer.tables import compile_rules, read_table
from anylipi.analyzer.tokens import Token
from anylipi.analyzer.visual_order import has_stray_sign, in_logical_order

_ROWS = read_table("alternates")
_RULES = compile_rules(_ROWS)
_HAS_RULE = re.compile("|".join(pattern.pattern for pattern, _ in _RULES))
_VISARGAS = {unicodedata.name(sign).split()[0].title(): sign for sign in "ःঃਃઃଃఃಃഃඃ"}
_APOSTROPHES = ("'", "’", "`", "´")
# Punctuation that can occur inside a brand name (T-Shirt), and inside an ITRANS word (yAj~na).
_IN_NAMES = ("", "-", "‐", "‑", ".", "&", *_APOSTROPHES)
_IN_ITRANS = ("~", "^", ".")
# In characters. A longer run of tokens is an address or a code, and would not fit a vocabulary id.
_MAX_LENGTH = 60


class Alternate(NamedTuple):
    """Another reading of `tokens[start:end]`, as the single repaired `word`.

    `is_doubtful` is true if text of this shape is usually correct as written.
    """

    start: int
    end: int
    word: str
    is_doubtful: bool = False


def alternates(text: str, tokens: Sequence[Token]) -> list[Alternate]:
    """Return the alternate readings of a text's tokens. No alternate spans a space."""
    found = [
        each for position, token in enumerate(tokens) for each in _of_one_word(position, token)
    ]
    if len(tokens) > 1 or ":" in text:
        gaps = [text[a.end : b.start] for a, b in pairwise(tokens)]
        found += [*_with_visarga(text, tokens), *_of_latin_runs(tokens, gaps)]
    return [
        each
        for each in dict.fromkeys(found)
        if tokens[each.end - 1].end - tokens[each.start].start <= _MAX_LENGTH
        and each.word != tokens[each.start].word
    ]


def is_plain_word(text: str) -> bool:
    """Say whether a text is one repaired word with no alternates, sooner than `tokenize` would.

    It says no to numbers and to some other words that are plain.
    """
    if text.isascii():
        return text.isalpha() and text.islower() and len(text) <= _MAX_LENGTH
    return (
        bool(_one_script().fullmatch(text))
        and not (_HAS_RULE.search(text) or in_logical_order(text) or has_stray_sign(text))
        and is_repaired(text)
    )


@cache
def _one_script() -> regex.Pattern[str]:
    """Compile it on first use, since only `attach` needs it."""
    branches = (
        rf"[\p{{{x}}}&&\p{{Lo}}][\p{{{x}}}&&[\p{{Lo}}\p{{M}}]]{{0,{_MAX_LENGTH}}}+"
        for x in sorted(INDIC_SCRIPTS)
    )
    return regex.compile("|".join(branches), regex.V1)


def _of_one_word(position: int, token: Token) -> Iterator[Alternate]:
    word = token.word
    if word.isascii():
        for spelt in () if token.text == word else schemes.in_devanagari(token.text):
            yield Alternate(position, position + 1, spelt)
        return
    if moved := in_logical_order(word):
        yield Alternate(position, position + 1, repair(moved), is_doubtful=True)
    if _HAS_RULE.search(word):
        for (pattern, replacement), row in zip(_RULES, _ROWS, strict=True):
            yield Alternate(
                position, position + 1, pattern.sub(replacement, word), bool(row["doubtful"])
            )


def _with_visarga(text: str, tokens: Sequence[Token]) -> Iterator[Alternate]:
    for position, token in enumerate(tokens):
        if text.startswith(":", token.end) and (visarga := _VISARGAS.get(token.script)):
            after = [t for t in tokens[position + 1 : position + 2] if t.start == token.end + 1]
            rest = [t.word for t in after if t.script == token.script]
            yield Alternate(
                position, position + 1 + len(rest), visarga.join([token.word, "".join(rest)])
            )


def _of_latin_runs(tokens: Sequence[Token], gaps: list[str]) -> Iterator[Alternate]:
    def runs(is_inside: Callable[[str], bool]) -> Iterator[tuple[int, int]]:
        start = 0
        for end in range(1, len(tokens) + 1):
            is_latin = [token.script for token in tokens[end - 1 : end + 1]] == [LATIN, LATIN]
            if not (is_latin and is_inside(gaps[end - 1])):
                if end - start > 1:
                    yield start, end
                start = end

    for marks in (_IN_NAMES, ("",), _APOSTROPHES):
        for start, end in runs(marks.__contains__):
            yield Alternate(start, end, "".join(token.word for token in tokens[start:end]))
    for start, end in runs(_APOSTROPHES.__contains__):
        # The D' of D'Souza is pronounced as a syllable, and Indic scripts write it as one.
        if tokens[start].word == "d" and end - start == 2:
            yield from (Alternate(start, end, d + tokens[start + 1].word) for d in ("di", "de"))
    for start, end in runs(_IN_ITRANS.__contains__):
        typed = "".join(
            gaps[position - 1] * (position > start) + tokens[position].text
            for position in range(start, end)
        )
        for spelt in schemes.in_devanagari(typed):
            yield Alternate(start, end, spelt)
