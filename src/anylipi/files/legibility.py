"""How much of a damaged document can still be read."""

import re
from collections.abc import Iterator
from enum import Enum, auto
from typing import Any

from anylipi.files.damage import find_value_damage, is_mojibake

# A long text that lost four characters for each letter that it kept is as good as gone.
_MIN_LONG_LOSS, _MAX_LOST_PER_LETTER = 40, 4

# Ids are no text to read. Nor is the note that a file of rejects keeps under "anylipi".
_ID_NAME = re.compile(r"(?:.*[ _.-])?(?i:id)|.*[a-z]I[dD]")
OWN_FIELD = "anylipi"

# A letter that no Western code page has, so that neither it nor its mojibake could hold one.
_NON_LATIN = re.compile(
    r"(?=[^\W\d_])[\u0400-\u1cff\u3040-\ud7ff\ufb50-\ufdff\ufe70-\ufefc\U00010000-\U0001cfff]"
)
_LATIN_WORD = re.compile("[A-Za-z]{2,}")
_CODE = re.compile(r"\d|://|\w@\w")
_LOST_CHARACTER = re.compile("[?\ufffd]")


class Legibility(Enum):
    NON_LATIN = auto()  # It has readable text in another script, whatever else it lost.
    LATIN = auto()  # It is sound, and has none.
    DOUBTFUL = auto()  # The same, but for a value such as "???", which people also type.
    MARKED = auto()  # Each damaged value still has Latin words.
    WIPED = auto()  # Some value has none.


def legibility_of(data: dict[str, Any]) -> Legibility:
    """Say what a document shows of its file's encoding."""
    texts = []
    for _, text in _texts(data):
        if not text.isascii() and _NON_LATIN.search(text):
            return Legibility.NON_LATIN
        texts.append(text)
    if (joined := "".join(texts)).isascii() and "??" not in joined:
        return Legibility.LATIN
    if damaged := list(filter(find_value_damage, texts)):
        return Legibility.WIPED if any(map(_is_wiped, damaged)) else Legibility.MARKED
    return Legibility.LATIN if doubtful_field(data) is None else Legibility.DOUBTFUL


def doubtful_field(data: dict[str, Any]) -> str | None:
    """Name a field that has question marks, however few, and no word."""
    marked = (field for field, text in _texts(data) if "??" in text and not _latin_letters(text))
    return next(marked, None)


def _is_wiped(text: str) -> bool:
    kept, lost = _latin_letters(text), len(_LOST_CHARACTER.findall(text))
    if is_mojibake(text):
        lost += sum(not character.isascii() for character in text) // 3  # Three bytes a letter.
    return not kept or (lost >= _MIN_LONG_LOSS and lost > _MAX_LOST_PER_LETTER * kept)


def has_words(data: dict[str, Any]) -> bool:
    """Whether a Latin word is left in a field that is not an id."""
    # Two letters are a word among the marks, as in "ok ???? ????", but alone they are a code.
    return any(
        _latin_letters(text) >= (2 if find_value_damage(text) else 3)
        for field, text in _texts(data)
        if not _ID_NAME.fullmatch(field)
    )


def _latin_letters(text: str) -> int:
    """Count the letters of words, leaving out codes, dates and addresses."""
    words = (word for word in text.split() if not _CODE.search(word))
    return sum(len(found) for word in words for found in _LATIN_WORD.findall(word))


def _texts(value: Any, field: str = "") -> Iterator[tuple[str, str]]:
    """Yield each string of a document with its field."""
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
