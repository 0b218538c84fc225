"""Reads text in the legacy fonts Kruti Dev and Preeti, which draw Latin characters as Devanagari.

In Kruti Dev, ग्राम पंचायत is stored as `xzke iapk;r`.
"""

from anylipi.fonts.detection import decoded, font_of, looks_like_other_font
from anylipi.fonts.glyphs import FONTS, Font, font_named, is_unread_font
from anylipi.fonts.reading import read_alone, read_document, read_in, readings

__all__ = [
    "FONTS",
    "Font",
    "decoded",
    "font_named",
    "font_of",
    "is_unread_font",
    "looks_like_other_font",
    "read_alone",
    "read_document",
    "read_in",
    "readings",
]
