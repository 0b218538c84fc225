"""Converts text in a legacy font to Unicode, by the font's table of glyphs."""

import re
from functools import cache, lru_cache
from pathlib import Path

from anylipi.analyzer.tables import Rule, read_table, rewrite

_TABLES = Path(__file__).with_name("tables")
_CLASSES = {"{C}": "[क-ह]", "{V}": "ा-ौ", "{N}": "ँं"}
# What is left of a reph, a pre-base sign or a hook that found no letter.
_UNATTACHED = str.maketrans({"Δ": "र्", "Γ": "ि", "Ω": "फ"})
# A PDF names the subset of a font that it embeds like ABCDEF+Preeti.
_NOT_IN_NAME = re.compile(r"^[A-Z]{6}\+|[\s_'\"-]|(?i:bold|italic|regular|normal)|,.*")


class Font:
    """A legacy font. `key` names its table, and `name` is what people call it."""

    def __init__(self, key: str, name: str) -> None:
        self.key, self.name = key, name
        rows = read_table(key, _TABLES)
        self._glyphs = {int(row["code"].removeprefix("U+"), 16): row["text"] for row in rows}
        self.danda = next(chr(code) for code, text in self._glyphs.items() if text == "।")

    def decode(self, text: str) -> str:
        """Return what a text looks like in this font: in Kruti Dev, `xzke` is ग्राम."""
        return rewrite(text.translate(self._glyphs), _rules()).translate(_UNATTACHED)

    def draws(self, character: str) -> bool:
        """Say whether the font has a glyph for a character. Any font has a space."""
        return character.isspace() or character < "\x80" or ord(character[0]) in self._glyphs


FONTS = {font.key: font for font in (Font("krutidev", "Kruti Dev"), Font("preeti", "Preeti"))}


def font_named(name: str) -> Font | None:
    """Return the font that has this name or its layout, such as `Kruti Dev 010`, or None."""
    return FONTS.get(_layout(name) or "")


def is_unread_font(name: str) -> bool:
    """Say whether this is the name of a legacy font that has no table here."""
    return _layout(name) == ""


@lru_cache(maxsize=1024)
def _layout(name: str) -> str | None:
    plain = _NOT_IN_NAME.sub("", name).lower()
    rows = read_table("names", _TABLES)
    return next((row["layout"] for row in rows if re.match(row["pattern"], plain)), None)


@cache
def _rules() -> list[Rule]:
    rules = []
    for row in read_table("rules", _TABLES):
        pattern = row["pattern"]
        for name, members in _CLASSES.items():
            pattern = pattern.replace(name, members)
        rules.append((re.compile(pattern), row["replacement"]))
    return rules
