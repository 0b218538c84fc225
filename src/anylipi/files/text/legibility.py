"""Classifies a document by how much of its text is still readable."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import Any

from anylipi.files.text.damage import find_value_damage, is_mojibake

# A value counts as wholly lost if it lost at least 40 characters, and more than four for each Latin
# letter that is left.
_MIN_LONG_LOSS, _MAX_LOST_PER_LETTER = 40, 4

# Ids do not count as readable text. Nor does the note that a rejects file adds under "anylipi".
_ID_NAME = re.compile(r"(?:.*[ _.-])?(?i:id)|.*[a-z]I[dD]")
OWN_FIELD = "anylipi"

# Letters that no Western code page has. One of them proves that its text was not saved in such a
# code page.
_NON_LATIN = re.compile(
    r"(?=[^\W\d_])[\u0400-\u1cff\u3040-\ud7ff\ufb50-\ufdff\ufe70-\ufefc\U00010000-\U0001cfff]"
)
_LATIN_WORD = re.compile("[A-Za-z]{2,}")
_CODE = re.compile(r"\d|://|\w@\w")
_LOST_CHARACTER = re.compile("[?\ufffd]")


class Legibility(Enum):
    NON_LATIN = auto()  # It has readable non-Latin text, whatever else it lost.
    LATIN = auto()  # It is undamaged, and has no non-Latin text.
    DOUBTFUL = auto()  # As LATIN, but a value such as "???" may be lost text or typed.
    PARTLY_LOST = auto()  # It is damaged, but each damaged value still has Latin words.
    WHOLLY_LOST = auto()  # Some damaged value has no Latin words left, or very few.


def legibility_of(data: dict[str, Any]) -> Legibility:
    """Classify a document by its damage and by the readable text that it has left."""
    texts = []
    for _, text in _texts(data):
        if not text.isascii() and _NON_LATIN.search(text):
            return Legibility.NON_LATIN
        texts.append(text)
    if (joined := "".join(texts)).isascii() and "??" not in joined:
        return Legibility.LATIN
    if damaged := list(filter(find_value_damage, texts)):
        return (
            Legibility.WHOLLY_LOST if any(map(_is_wholly_lost, damaged)) else Legibility.PARTLY_LOST
        )
    return Legibility.LATIN if doubtful_field(data) is None else Legibility.DOUBTFUL


def doubtful_field(data: dict[str, Any]) -> str | None:
    """Return the first field that has `??` and no Latin word, or None."""
    marked = (field for field, text in _texts(data) if "??" in text and not _latin_letters(text))
    return next(marked, None)


def _is_wholly_lost(text: str) -> bool:
    kept, lost = _latin_letters(text), len(_LOST_CHARACTER.findall(text))
    if is_mojibake(text):
        lost += sum(not character.isascii() for character in text) // 3  # Three bytes a letter.
    return not kept or (lost >= _MIN_LONG_LOSS and lost > _MAX_LOST_PER_LETTER * kept)


def has_words(data: dict[str, Any]) -> bool:
    """Return whether any field other than an id still has a Latin word."""
    # Two letters count as a word in damaged text ("ok ???? ????"). Elsewhere they are probably a
    # code, such as "hi".
    return any(
        _latin_letters(text) >= (2 if find_value_damage(text) else 3)
        for field, text in _texts(data)
        if not _ID_NAME.fullmatch(field)
    )


def _latin_letters(text: str) -> int:
    """Count the letters in Latin words, ignoring codes, dates, URLs and email addresses."""
    words = (word for word in text.split() if not _CODE.search(word))
    return sum(len(found) for word in words for found in _LATIN_WORD.findall(word))


def _texts(value: Any, field: str = "") -> Iterator[tuple[str, str]]:
    """Yield `(field path, text)` for each string in a document."""
    if isinstance(value, dict):
        for key, item in value.items():
            if isinstance(item, str):
                yield f"{field}.{key}" if field else key, item
            elif field or key != OWN_FIELD:
                yield from _texts(item, f"{field}.{key}" if field else key)
    elif isinstance(value, list):
        for item in value:
            yield from _texts(item, field)
    elif isinstance(value, str):
        yield field, value
