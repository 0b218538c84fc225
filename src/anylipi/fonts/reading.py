"""Reads a stored text as a person sees it: without its markup, and in its font."""

from collections.abc import Iterator, Mapping, Sequence

from anylipi.analyzer.markup import visible_text, without_html
from anylipi.fonts.detection import decoded, font_of
from anylipi.fonts.glyphs import Font


def read_document(texts: Mapping[str, Sequence[str]]) -> tuple[dict[str, list[str]], Font | None]:
    """Return the texts of a document's fields as they are searched, and its legacy font if any."""
    read = {field: list(map(visible_text, values)) for field, values in texts.items()}
    if font := font_of(text for values in read.values() for text in values):
        read = {field: [read_in(text, font) for text in values] for field, values in texts.items()}
    return read, font


def read_alone(text: str) -> str:
    """Return a text as it would be searched if its document had no other."""
    return read_document({"": [text]})[0][""][0]


def read_in(text: str, font: Font | None) -> str:
    """Return a text as it is searched in a document that has this font, or none."""
    # In Kruti Dev, `le;&le;` is समय-समय, and has no entity.
    return decoded(visible_text(text, font.draws), font) if font else visible_text(text)


def readings(text: str, font: Font | None) -> Iterator[str]:
    """Yield a text as it is searched, and then as release 0.2.0 indexed it."""
    yield read_in(text, font)
    yield without_html(text)
