"""Finding text that was spoilt before it reached us, and naming the cause."""

import re
from typing import Any

from anylipi.files.limits import find_excess
from anylipi.files.records import Damaged, Place, Record, Rejected

# What UTF-8 gets mistaken for: by Windows, by the web, by Excel on a Mac and by a Windows console.
_MISTAKEN_FOR = {
    "cp1252": "Windows-1252",
    "latin-1": "Latin-1",
    "mac-roman": "Mac Roman",
    "cp437": "code page 437",
}


def _mojibake(codec: str) -> re.Pattern[str]:
    """Match a few letters of our scripts as they look when their UTF-8 is read in a code page."""

    def seen(first: int, last: int) -> str:
        return f"[{re.escape(bytes(range(first, last + 1)).decode(codec, 'ignore'))}]"

    # Windows-1252 lacks five bytes, which tools drop or replace: a letter's last byte may be gone.
    brahmic = f"{seen(0xE0, 0xE0)}{seen(0xA4, 0xB5)}.?"
    ol_chiki = f"{seen(0xE1, 0xE1)}{seen(0xB1, 0xB1)}.?"
    meetei = f"{seen(0xEA, 0xEA)}{seen(0xAF, 0xAF)}.?"
    arabic = f"{seen(0xD8, 0xDB)}(?:{seen(0x80, 0xBF)}|[\x81-\x9d\ufffd?])"
    return re.compile(f"(?:{brahmic}|{ol_chiki}|{meetei}){{2}}|(?:{arabic}){{3}}")


_MOJIBAKE = {name: _mojibake(codec) for codec, name in _MISTAKEN_FOR.items()}
_MOJIBAKE["Windows-1252, twice"] = re.compile("(?:Ã[\xa0 ]Â[¤-µ].{1,4}){2}")

# Every kind of mojibake above holds one of these, and most honest text none.
_SIGNS = re.compile(
    "[\ud800-\udfff\ufffdÃ"
    + "".join(b"\xd8\xd9\xda\xdb\xe0\xe1\xea".decode(codec) for codec in _MISTAKEN_FOR)
    + "]"
)
_UNDECODED = re.compile("[\ud800-\udfff]")

# Words of question marks side by side. People type one run, as in "what????" or "kya ???".
_LOST_WORDS = re.compile(r"(?<![^\s(\"'])(?:\?{3,}+[,.]? \?{2,}+|\?\? \?{3,}+)(?!\w)")
# A whole value with no letter left. Three marks are what people type for "unknown".
_LOST_VALUE = re.compile(r"(?=.*?\?{4})[\W\d]*+", re.DOTALL)

_SAVE_AGAIN = "save it again from the original as UTF-8"
LOST = f"was turned into question marks by an encoding that lacks its script; {_SAVE_AGAIN}"


def may_be_damaged(text: str) -> bool:
    """A quick test that passes over most honest text and never over damage."""
    return "???" in text or (not text.isascii() and _SIGNS.search(text) is not None)


def find_text_damage(text: str) -> str | None:
    """Say what happened to running text, in words that follow its name. None if it is sound."""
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
    """As `find_text_damage`, for the whole of a cell or a JSON string."""
    if not may_be_damaged(text):
        return None
    return find_text_damage(text) or (LOST if _LOST_VALUE.fullmatch(text) else None)


def find_damage(value: Any, field: str = "") -> str | None:
    """Name the first damaged text in a cell or in JSON data, with the field that holds it."""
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
    """Check parsed data. `raw` stands for it, if it is rejected for more than lost text."""
    if reason := find_excess(data):
        return Rejected(place, reason, raw)
    if not (reason := find_damage(data)):
        return Record(place, data)
    if flaw := _find_beyond_repair(data, ""):
        return Rejected(place, flaw, raw)
    return Damaged(place, reason, data)


def _find_beyond_repair(value: Any, field: str) -> str | None:
    """Name an undecodable byte, which no cluster takes, or a damaged name, which it would map."""
    if isinstance(value, str):
        return find_damage(value, field) if _UNDECODED.search(value) else None
    if isinstance(value, dict):
        flaws = (
            find_damage({key: None})
            or _find_beyond_repair(item, f"{field}.{key}" if field else key)
            for key, item in value.items()
        )
    elif isinstance(value, list):
        flaws = (_find_beyond_repair(item, field) for item in value)
    else:
        return None
    return next(filter(None, flaws), None)


def is_mojibake(text: str) -> bool:
    """Whether any of a text is UTF-8 that was read in a code page."""
    return any(pattern.search(text) for pattern in _MOJIBAKE.values())


def writable(text: str) -> str:
    """Return the text with undecodable bytes as visible escapes, so that it can be saved."""
    return text.encode("utf-8", "backslashreplace").decode()
