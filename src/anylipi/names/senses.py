"""Finds the words of a name that count by their sense, not their sound: S/O, East, B and II."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from fractions import Fraction

from anylipi.analyzer import Token, tokenize
from anylipi.conventions import Column, Convention, mentions, numerals
from anylipi.conventions.numerals import in_digits, in_roman
from anylipi.names.parts import Part, is_dotted_in

_Sense = Convention | Fraction
_LABEL, _LETTER, _NUMBER = "label", "letter", "number"
_OPENING = re.compile(r"[-(\[]\s*$")


def split_relation(text: str, has_relatives: bool) -> tuple[str, Convention | None, str]:
    """Split a text into a name, a word such as S/O, and the relative's name that follows it."""
    tokens = tokenize(text)
    for start, end, entry, _ in mentions([token.word for token in tokens], "relations"):
        first, last = tokens[start], tokens[end - 1]
        # Without its slash, S O is initials.
        are_initials = len(first.word) == 1 and first.word.isascii()
        are_initials &= "/" not in text[first.start : last.end]
        if not (entry.kind or are_initials) and end < len(tokens):
            before, after = text[: first.start], text[tokens[end].start :]
            return (before, entry, after) if start and has_relatives else (before + after, None, "")
    return text, None, ""


def with_senses(
    parts: Sequence[Part], text: str, tokens: Sequence[Token], off: Collection[str]
) -> list[Part]:
    """Give qualifiers and numbers their senses. One of several words becomes a single part."""
    words = [part.word for part in parts]
    found = defaultdict[tuple[int, int], dict[_Sense, bool]](dict)
    for start, end, entry, column in () if "qualifiers" in off else mentions(words, "qualifiers"):
        found[start, end][entry] = column is Column.WRITTEN
        # Lists in English often number what others letter.
        if entry.value and not words[start].isascii():
            found[start, end][entry.value] = False
    for number in () if "numbers" in off else numerals(words):
        if number.column is not Column.COUNTING:
            is_sure = not number.is_word and (number.column is Column.WRITTEN or number.start > 0)
            found[number[:2]][number.value] = is_sure and words[number.start] not in ("i", "v", "x")
    read, end = list[Part](), 0
    for start, stop in sorted(found, key=lambda span: (span[0], -span[1])):
        # A name is more than its qualifier, and a letter at its start or with a dot is an initial.
        is_letter = len(words[start]) == 1 or parts[start].letters
        is_initial = is_letter and (not start or is_dotted_in(text, tokens[start]))
        is_initial = is_initial and not (words[start].isdecimal() or stop - start > 1)
        if start >= end and stop - start < len(parts) and not is_initial:
            is_apart = bool(_OPENING.search(text, 0, tokens[start].start))
            is_second = bool(is_letter) and (start, stop) == (1, len(parts))
            read += [
                *parts[end:start],
                _with(parts[start], found[start, stop], is_apart, is_second),
            ]
            end = stop
    return [*read, *parts[end:]]


def _with(part: Part, senses: dict[_Sense, bool], is_apart: bool, is_second: bool) -> Part:
    """Return a part with its senses, each of which says whether it is certain.

    It `is_apart` after a bracket or a hyphen, and `is_second` if it is a letter after one word.
    """
    kinds = {each.kind if isinstance(each, Convention) else _NUMBER for each in senses}
    if kinds == {_LABEL}:
        return Part(part.word, is_rank=True, senses=frozenset(senses))
    is_sure = any(senses.values()) or is_apart or (is_second and _LETTER in kinds)
    letters = part.letters if _LETTER in kinds or not is_sure else ()
    # The K of Gaudgaon (K) may be Khurd or anything else, so a name can omit it.
    is_optional = is_apart and not (any(senses.values()) or kinds & {_LETTER, _NUMBER})
    is_initial = part.is_initial and bool(letters)
    return Part(part.word, letters, is_initial, False, is_optional, frozenset(senses), is_sure)


def forms_of(part: Part) -> list[str]:
    """Return the single words that have one of a part's senses."""
    forms = (
        x.of() if isinstance(x, Convention) else in_digits(x)[:1] + in_roman(x) for x in part.senses
    )
    return sorted({form for row in forms for form in row if " " not in form})
