"""Reads an HTML file: its title, and the paragraphs that a browser would show."""

import codecs
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import IO, Any, NamedTuple, cast

from lxml import etree

from anylipi.analyzer.markup import is_inline
from anylipi.errors import InputError
from anylipi.files.limits import MAX_HTML_NESTING
from anylipi.files.prose.content import Content, Run, as_text, first_title, read_markup
from anylipi.files.text.damage import find_damage

_UNSEEN = {"script", "style", "template", "noscript", "nav", "svg", "select", "iframe", "title"}
_HEADINGS = {"h1", "h2", "h3", "h4", "h5", "h6"}
# These leave a space, and not a new line, so that a table's row stays together.
_IN_LINE = {"td", "th", "img", "label", "input", "button"}
_CHARSET = re.compile(rb"<meta[^>]{0,200}?charset\s*=\s*[\"']?([\w-]+)", re.IGNORECASE)
_FAMILY = re.compile(r"(?<![\w-])font-family\s*:\s*([^;,!}]+)", re.IGNORECASE)
_HIDDEN = re.compile(r"display\s*:\s*none", re.IGNORECASE)
# The start of a page, in which it must declare its encoding.
_HEAD = 4096


def read(stream: IO[bytes], encoding: str | None) -> Content:
    """Read a page. Its title is its `<title>`, or else its first heading."""
    data = read_markup(stream)
    return parse(as_text(data, encoding or _declared(data)))


def parse(markup: str) -> Content:
    """Return the content of a page, or of a part of one."""
    if damage := find_damage(re.sub("[^\ud800-\udfff]+", "", markup)):
        raise InputError(damage)
    page = _Page()
    # The parser makes no tree, and loads nothing.
    parser = etree.HTMLParser(target=cast(Any, page), encoding="utf-8", huge_tree=True)
    parser.feed(f"<html>{markup}".encode())
    return cast(Content, parser.close())


def _declared(data: bytes) -> str | None:
    """Return the encoding that a page declares, unless it is UTF-8 whatever it says."""
    with suppress(UnicodeDecodeError):
        data.decode()
        return None
    with suppress(LookupError):
        name = (
            codecs.lookup(found[1].decode()).name
            if (found := _CHARSET.search(data[:_HEAD]))
            else ""
        )
        # Browsers read Latin-1 as Windows-1252, and so must we for a legacy font's glyphs.
        if name and not name.startswith("utf"):
            return "cp1252" if name in ("iso8859-1", "ascii") else name
    return None


class _Open(NamedTuple):
    """An element that has started, with what it inherits."""

    tag: str = ""
    font: str = ""
    is_seen: bool = True
    is_preformatted: bool = False


class _Page:
    """Collects a page's text from the parser's events."""

    def __init__(self) -> None:
        self._content, self._open = Content(), [_Open()]
        self._runs, self._lines = list[Run](), list[str]()
        self._title, self._style, self._heading = list[str](), list[str](), ""
        self._families: dict[str, str] = {}

    def start(self, tag: str, attributes: Mapping[str, str]) -> None:
        if len(self._open) > MAX_HTML_NESTING:
            raise InputError(
                f"the page is nested deeper than the limit of {MAX_HTML_NESTING:,} tags"
            )
        self._separate(tag)
        outer, style = self._open[-1], attributes.get("style", "")
        is_hidden = tag in _UNSEEN or "hidden" in attributes or bool(_HIDDEN.search(style))
        font = self._font(tag, attributes) or outer.font
        is_seen = outer.is_seen and not is_hidden
        self._open.append(_Open(tag, font, is_seen, outer.is_preformatted or tag == "pre"))
        if tag == "img":
            self.data(f"{attributes.get('alt', '')} ")

    def end(self, tag: str) -> None:
        self._separate(tag)
        if len(self._open) > 1:
            self._open.pop()
        if tag == "style":
            self._read_style()

    def data(self, text: str) -> None:
        inner = self._open[-1]
        if inner.is_seen:
            self._runs.append(
                Run(text if inner.is_preformatted else text.replace("\n", " "), inner.font)
            )
        elif inner.tag == "style":
            self._style.append(text)
        elif inner.tag == "title" and self._open[-2].is_seen:
            self._title.append(text)

    def close(self) -> Content:
        self._separate("html")
        self._content.text = "\n".join(self._lines)
        self._content.title = first_title("".join(self._title), self._heading)
        return self._content

    def _separate(self, tag: str) -> None:
        if tag in _IN_LINE:
            self._runs.append(Run(" ", self._open[-1].font))
        elif self._runs and not is_inline(tag):
            text, self._runs = self._content.in_unicode(self._runs), []
            self._lines += filter(None, (" ".join(line.split()) for line in text.split("\n")))
            if not self._heading and any(each.tag in _HEADINGS for each in self._open):
                self._heading = text.strip()

    def _font(self, tag: str, attributes: Mapping[str, str]) -> str:
        """Return the font that an element names, or that a simple rule of CSS gives it."""
        if own := _FAMILY.search(attributes.get("style", "")):
            return own[1].strip(" '\"")
        names = [
            f"#{attributes.get('id')}",
            *(f".{x}" for x in attributes.get("class", "").split()),
        ]
        selectors = (x for name in (*names, "") for x in (tag + name, name))
        styled = next(filter(None, map(self._families.get, selectors)), "")
        return styled or attributes.get("face", "").partition(",")[0].strip(" '\"")

    def _read_style(self) -> None:
        for rule in "".join(self._style).split("}"):
            selectors, _, declarations = rule.rpartition("{")
            if family := _FAMILY.search(declarations):
                names = (each.split()[-1] for each in selectors.split(",") if each.strip())
                self._families |= dict.fromkeys(names, family[1].strip(" '\"\n"))
        self._style = []
