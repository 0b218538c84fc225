"""Classifies each word of a name as a title, initials, or an ordinary word."""

import re
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from anylipi.analyzer import Token
from anylipi.analyzer.stems import respectful_endings
from anylipi.conventions import Convention
from anylipi.names import initials, short_forms
from anylipi.names.initials import Letters

# Abbreviation marks. Devanagari's ॰ is often typed as a zero.
_DOT = re.compile("[.॰۔]|[०0](?!\\d)")
# Initials that are written as one word. The first pattern is for capitals, and accepts AK but not
# DAS. The second is for any case, and accepts only consonants.
_GLUED_CAPITALS = re.compile("[a-z]{2}|[a-z][b-df-hj-np-tv-z]{2}")
_GLUED = re.compile("[b-df-hj-np-tv-z]{2,3}")


class Part(NamedTuple):
    """A repaired word of a name, classified by its position, capitals and punctuation.

    - `letters` has an item for each initial that the word may be: two for RK.
    - `is_initial` is true if it is certainly an initial.
    - `is_title` is true for a title (Smt), and for an honorific written as a separate word (ji).
    - `is_rank` is true for a title that is also an ordinary word (doctor).
    - `senses` has what it may mean by convention, as East or II does: table rows, and numbers.
    - `is_qualifier` is true if it certainly has one of those senses.
    """

    word: str
    letters: tuple[Letters, ...] = ()
    is_initial: bool = False
    is_title: bool = False
    is_rank: bool = False
    senses: frozenset[Convention | Fraction] = frozenset()
    is_qualifier: bool = False

    @property
    def is_optional(self) -> bool:
        """Whether this is a title or a rank, which a name can omit."""
        return self.is_title or self.is_rank


def parts_of(text: str, tokens: Sequence[Token]) -> list[Part]:
    """Return a part for each token of a text."""
    named = [bool(initials.named_by(token.word)) for token in tokens]
    parts, has_case = [], not text.isupper()
    for position, token in enumerate(tokens):
        is_dotted = is_dotted_in(text, token)
        # The MS of MS Dhoni is initials, not a title.
        is_spelt = has_case and token.text.isupper() and len(token.word) == 2 and not is_dotted
        is_among_letters = any(
            named[max(position - 1, 0) : position] + named[position + 1 : position + 2]
        )
        if _is_ending(tokens, position) and not (
            named[position] and (is_dotted or is_among_letters)
        ):
            parts.append(Part(token.word, tuple(initials.glued(token.word, 1)), is_title=True))
        elif not is_spelt and (role := _title(tokens, position, is_dotted)):
            is_title = role == short_forms.TITLE
            letters = _letters(token.word, False) if is_dotted else ()
            parts.append(Part(token.word, letters, is_title=is_title, is_rank=not is_title))
        elif text.startswith(("-", "'", "’", "&"), token.end) and not is_among_letters:
            parts.append(Part(token.word))
        else:
            letters = _letters(token.word, token.text.isupper())
            # Only Tamil uses an undotted syllable as a later initial. Elsewhere it is a name: झा.
            if (
                len(letters) == 1
                and position
                and not (named[position] or is_dotted or token.script == "Tamil")
            ):
                letters = ()
            is_marked = is_dotted or token.text.isupper() or (named[position] and is_among_letters)
            is_short_form = bool(short_forms.shortened_to(token.word))
            is_sure = len(letters) == 1 and is_marked and not is_short_form
            parts.append(Part(token.word, letters, is_sure))
    return parts


def is_dotted_in(text: str, token: Token) -> bool:
    """Return whether an abbreviation mark follows the token in the text."""
    return bool(_DOT.match(text, token.end))


@lru_cache(maxsize=1 << 16)
def _letters(word: str, in_capitals: bool) -> tuple[Letters, ...]:
    if word.isascii() and len(word) > 1:
        is_glued = (_GLUED_CAPITALS if in_capitals else _GLUED).fullmatch(word)
        return tuple(map(Letters, word)) if is_glued else ()
    if not initials.is_syllable(word):
        return tuple(initials.glued(word))
    # सी is the name of C, and less often the first syllable of Sita.
    name, first = initials.named_by(word), initials.first_letters(word)
    letters = Letters(name.usual, first.usual) if name else first
    return (letters,) if letters else ()


def _is_ending(tokens: Sequence[Token], position: int) -> bool:
    """Return whether a token is an honorific after a name. In last position, Rao is a surname."""
    may_be_last = respectful_endings().get(tokens[position].word)
    if may_be_last is None or not position or initials.named_by(tokens[position - 1].word):
        return False
    return may_be_last or any(not initials.named_by(each.word) for each in tokens[position + 1 :])


def _title(tokens: Sequence[Token], position: int, is_dotted: bool) -> str | None:
    """Return TITLE or RANK if the token is one and another word follows it, or else None."""
    token = tokens[position]
    if position + 1 == len(tokens) or (position and tokens[position - 1].word.isdecimal()):
        return None
    is_after_name = position and not short_forms.entries_of(tokens[position - 1].word)
    for entry in short_forms.entries_of(token.word):
        if entry.role == short_forms.WORD:
            # After a name, कु. is Kumar.
            if position:
                return None
        elif token.word not in entry.short:
            return None if is_after_name and entry.role == short_forms.RANK else entry.role
        elif token.word not in entry.doubtful or is_dotted or _is_short_and_titled(token.text):
            return short_forms.TITLE
        else:
            return None if is_after_name else short_forms.RANK
    return None


def _is_short_and_titled(text: str) -> bool:
    return text.istitle() and len(text) <= 3
