"""Extracts the visible text from a field of HTML or Markdown. Plain text keeps its `<` and `&`.

It uses regular expressions because `html.parser` takes `a<b and c>d` for a tag, and fails or takes
quadratic time on some broken markup.
"""

import html
import re
from collections.abc import Callable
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
is_inline = frozenset(_INLINE.split()).__contains__
# The semicolon is required, or `?a=1&copy=2` would lose the word "copy".
_REFERENCE = re.compile(r"&(#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|[a-zA-Z][a-zA-Z0-9]{1,31});")
# A single space is not matched, since replacing each would take much memory in a long text.
_SPACES = re.compile(r"[ \t\r\n]{2,}|[\t\r\n]")
# A link's target has a dot, a slash or a hash, which `a[i](x)` and a clause's `[1](क)` do not.
_LINK = re.compile(
    r"""!?\[((?:[^\[\]\n]|\[[^\[\]\n]{0,300}+\]){0,300}+)\]"""
    r"""\((?=[^\s()]{0,300}?(?:[/#:]|\.[a-zA-Z]))(?:[^\s()]|\([^\s()]{0,300}+\)){1,2000}+"""
    r"""(?: "[^"\n]{0,300}+")?\)"""
)
_FRONT_MATTER = re.compile(
    r"\A---\r?\n([\w-]++:.*+\n(?:(?:[\w-]++:|[ \t#]|- ).*+\n|\r?\n){0,200}+)---(?:\r?\n|\Z)"
)
# The part of front matter that a site shows.
_SHOWN = re.compile(r"^(?:title|description|summary|author|tags):(.*(?:\n[ -].*)*)", re.MULTILINE)


def visible_text(text: str, is_drawn: Callable[[str], bool] = bool) -> str:
    """Return the text without HTML, and without Markdown's link targets and front matter."""
    if text.startswith("---"):
        text = _FRONT_MATTER.sub(lambda found: "\n".join([*_SHOWN.findall(found[1]), ""]), text)
    # Twice, for an image inside a link.
    for _ in range(2 * ("](" in text)):
        text = _LINK.sub(r"\1", text)
    return without_html(text, is_drawn)


def without_html(text: str, is_drawn: Callable[[str], bool] = bool) -> str:
    """Return the text without tags, comments, scripts and styles, and with its entities decoded.

    An entity is left as it is unless its character `is_drawn`.
    """

    def character(reference: re.Match[str]) -> str:
        is_known = reference[1].startswith("#") or f"{reference[1]};" in html5
        found = html.unescape(reference[0]) if is_known else reference[0]
        return found if not found or is_drawn(found) else reference[0]

    if "<" in text and _IS_HTML.search(text):
        text = _SPACES.sub(" ", _MARKUP.sub(_gap, text)).strip()
    return _REFERENCE.sub(character, text) if "&" in text else text


def _gap(markup: re.Match[str]) -> str:
    return "" if is_inline((markup[2] or "").lower()) else " "
