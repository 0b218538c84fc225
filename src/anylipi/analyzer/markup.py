"""Extracts the visible text from a field that holds HTML. Plain text keeps its `<` and `&`.

It uses regular expressions because `html.parser` takes `a<b and c>d` for a tag, and fails or takes
quadratic time on some broken markup.
"""

import html
import re
from html.entities import html5

# Inline tags can occur inside a word. Every other tag separates words.
_INLINE = """a abbr b bdi bdo big cite code data del dfn em font i ins kbd mark nobr q s samp small
span strike strong sub sup time tt u var wbr"""
# These count as HTML on their own. Any other tag needs an end tag or a quoted attribute to count.
_OFTEN_UNCLOSED = "br|hr|li|p|td|tr|wbr"
_HIDDEN = "script|style|template"
_NAME = r"[a-z][\w:-]{0,40}+"
_ATTRIBUTES = r"""(?:\s(?:=\s*+"[^"]{0,100000}+"|=\s*+'[^']{0,100000}+'|[^<>])*+)?"""
_IS_HTML = re.compile(
    rf"""</{_NAME}\s*+>|<(?:{_OFTEN_UNCLOSED})\s*+/?>|<!--|<!doctype\s|<{_NAME}\s++{_NAME}=["']""",
    re.I,
)
_MARKUP = re.compile(
    rf"<!--.*?(?:-->|\Z)|<({_HIDDEN})(?![\w:-]){_ATTRIBUTES}>.*?(?:</\1\s*>|\Z)"
    rf"|<!\[CDATA\[|\]\]>|<[!?][^<>]*+>|</?({_NAME}){_ATTRIBUTES}/?>",
    re.I | re.S,
)
_IS_INLINE = frozenset(_INLINE.split()).__contains__
# The semicolon is required, or `?a=1&copy=2` would lose the word "copy".
_REFERENCE = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z][a-zA-Z0-9]{1,31});")
_SPACES = re.compile(r"[ \t\r\n]+")


def visible_text(text: str) -> str:
    """Return the text without tags, comments, scripts and styles, and with its entities decoded."""
    if "<" in text and _IS_HTML.search(text):
        text = _SPACES.sub(" ", _MARKUP.sub(_gap, text)).strip()
    return _REFERENCE.sub(_character, text) if "&" in text else text


def _gap(markup: re.Match[str]) -> str:
    return "" if _IS_INLINE((markup[2] or "").lower()) else " "


def _character(reference: re.Match[str]) -> str:
    is_known = reference[1].startswith("#") or f"{reference[1]};" in html5
    return html.unescape(reference[0]) if is_known else reference[0]
