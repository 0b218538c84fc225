"""Detects text that an earlier encoding mistake damaged, and describes the cause.

Damage is mojibake (UTF-8 decoded with the wrong code page), letters replaced by `?` or U+FFFD, or
bytes that do not decode.

ftfy's `is_bad` was measured as a replacement for the mojibake patterns. Of 9,000 Urdu, Sindhi and
Kashmiri words misread as Mac Roman it missed 400, where these patterns miss 22. It also takes 20
times as long on an undamaged sentence, and cannot name the code page. It does find mojibake of
Latin accents ("cafÃ©"), which these patterns ignore.
"""

import re
from typing import Any

from anylipi.files.limits import find_exceeded_limit
from anylipi.files.records import Damaged, Place, Record, Rejected

# The code pages that UTF-8 is wrongly decoded with: by Windows, by web software, by Excel on a Mac
# and by a Windows console.
_WRONG_CODE_PAGES = {
    "cp1252": "Windows-1252",
    "latin-1": "Latin-1",
    "mac-roman": "Mac Roman",
    "cp437": "code page 437",
}


def _mojibake(codec: str) -> re.Pattern[str]:
    """Return a pattern for two or three Indic or Arabic letters whose UTF-8 was read as `codec`."""

    def seen(first: int, last: int) -> str:
        return f"[{re.escape(bytes(range(first, last + 1)).decode(codec, 'ignore'))}]"

    # Five bytes are undefined in Windows-1252. Tools drop or replace them, so a letter's last byte
    # may be missing.
    brahmic = f"{seen(0xE0, 0xE0)}{seen(0xA4, 0xB5)}.?"
    ol_chiki = f"{seen(0xE1, 0xE1)}{seen(0xB1, 0xB1)}.?"
    meetei = f"{seen(0xEA, 0xEA)}{seen(0xAF, 0xAF)}.?"
    arabic = f"{seen(0xD8, 0xDB)}(?:{seen(0x80, 0xBF)}|[\x81-\x9d\ufffd?])"
    return re.compile(f"(?:{brahmic}|{ol_chiki}|{meetei}){{2}}|(?:{arabic}){{3}}")


_MOJIBAKE = {name: _mojibake(codec) for codec, name in _WRONG_CODE_PAGES.items()}
_MOJIBAKE["Windows-1252, twice"] = re.compile("(?:Ã[\xa0 ]Â[¤-µ].{1,4}){2}")

# For the fast check: all damage but question marks contains one of these characters, and most
# undamaged text does not.
_SUSPECT_CHARACTERS = re.compile(
    "[\ud800-\udfff\ufffdÃ"
    + "".join(b"\xd8\xd9\xda\xdb\xe0\xe1\xea".decode(codec) for codec in _WRONG_CODE_PAGES)
    + "]"
)
_UNDECODED = re.compile("[\ud800-\udfff]")

# Two runs of question marks in a row are lost words. One run is something that people type, as in
# "what????" or "kya ???".
_LOST_WORDS = re.compile(r"(?<![^\s(\"'])(?:\?{3,}+[,.]? \?{2,}+|\?\? \?{3,}+)(?!\w)")
# A value with four question marks in a row and no letters. Three are allowed, because people type
# "???" for "unknown".
_LOST_VALUE = re.compile(r"(?=.*?\?{4})[\W\d]*+", re.DOTALL)

_SAVE_AGAIN = "save it again from the original as UTF-8"
LOST = f"was turned into question marks by an encoding that lacks its script; {_SAVE_AGAIN}"


def may_be_damaged(text: str) -> bool:
    """Check quickly for damage. False means undamaged; True needs the full check."""
    return "???" in text or (not text.isascii() and _SUSPECT_CHARACTERS.search(text) is not None)


def find_text_damage(text: str) -> str | None:
    """Describe the damage in a text, or return None if there is none.

    The description completes a sentence such as "the line ...": "is mojibake", "has a byte ...".
    """
    if not may_be_damaged(text):
        return None
    if found := _UNDECODED.search(text):
        code = ord(found[0])
        if 0xDC80 <= code <= 0xDCFF:
            return f"has a byte (0x{code - 0xDC00:02X}) that is not valid in the file's encoding"
        return f"has half of a character (the lone surrogate U+{code:04X})"
    for name, pattern in _MOJIBAKE.items():
        if found := pattern.search(text):
            return f"is mojibake ({found[0]!r}): UTF-8 that was once read as {name}; {_SAVE_AGAIN}"
    if "\ufffd" * 3 in text:
        return f"was turned into replacement characters (U+FFFD); {_SAVE_AGAIN}"
    return LOST if _LOST_WORDS.search(text) else None


def find_value_damage(text: str) -> str | None:
    """Describe the damage in a whole cell or JSON string, where a lone `????` counts too."""
    if not may_be_damaged(text):
        return None
    return find_text_damage(text) or (LOST if _LOST_VALUE.fullmatch(text) else None)


def find_damage(value: Any, field: str = "") -> str | None:
    """Describe the first damaged text in a cell or JSON value, with its field, or return None."""
    if isinstance(value, str):
        damage = find_value_damage(value)
        return damage and (f"the text of {field!r} {damage}" if field else f"the text {damage}")
    if isinstance(value, dict):
        for key, item in value.items():
            if damage := find_text_damage(key):
                return f"a field's name {damage}"
            if damage := find_damage(item, f"{field}.{key}" if field else key):
                return damage
    elif isinstance(value, list):
        for item in value:
            if damage := find_damage(item, field):
                return damage
    return None


def record_of(place: Place, data: dict[str, Any], raw: str | dict[str, Any]) -> Record | Rejected:
    """Check a parsed row, and return it as a `Record`, `Damaged` or `Rejected`.

    A row that only lost some text is `Damaged`, and `salvage` decides later whether to keep it. Any
    other problem gives a `Rejected` that carries `raw`.
    """
    if reason := find_exceeded_limit(data):
        return Rejected(place, reason, raw)
    if not (reason := find_damage(data)):
        return Record(place, data)
    if problem := _find_fatal_damage(data, ""):
        return Rejected(place, problem, raw)
    return Damaged(place, reason, data)


def _find_fatal_damage(value: Any, field: str) -> str | None:
    """Describe damage that always rejects a document, or return None.

    A cluster refuses an undecodable byte, and would add a damaged field name to its mapping.
    """
    if isinstance(value, str):
        return find_damage(value, field) if _UNDECODED.search(value) else None
    if isinstance(value, dict):
        problems = (
            find_damage({key: None}) or _find_fatal_damage(item, f"{field}.{key}" if field else key)
            for key, item in value.items()
        )
    elif isinstance(value, list):
        problems = (_find_fatal_damage(item, field) for item in value)
    else:
        return None
    return next(filter(None, problems), None)


def is_mojibake(text: str) -> bool:
    """Return whether any part of a text is UTF-8 that was decoded with a code page."""
    return any(pattern.search(text) for pattern in _MOJIBAKE.values())


def writable(text: str) -> str:
    """Replace undecodable bytes with backslash escapes, so that the text can be saved as UTF-8."""
    return text.encode("utf-8", "backslashreplace").decode()
