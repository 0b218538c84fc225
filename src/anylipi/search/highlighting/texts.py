"""Reads the texts of a hit as they were read when it was indexed."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from anylipi.analyzer import Token, tokenize_literally
from anylipi.analyzer.chunks import chunks
from anylipi.analyzer.tokens import tokenize_expecting, without_signs
from anylipi.fonts import FONTS, Font, read_document, read_in, readings
from anylipi.mappings.fields import FONT, Derived
from anylipi.mappings.metadata import has_word_pages, reads_literally
from anylipi.search.highlighting.excerpts import Tokenizer
from anylipi.search.highlighting.stored_keys import stored_items
from anylipi.search.parameters import LONGEST_HIGHLIGHTED


def font_in(derived: Mapping[str, Any], texts: Mapping[str, Sequence[str]]) -> Font | None:
    """Return a hit's legacy font. If a search left its derived object out, detect it again."""
    return FONTS.get(derived.get(FONT, "")) if derived else read_document(texts)[1]


def as_indexed(
    values: Sequence[str], font: Font | None, derived: Mapping[str, Any], field: str, version: int
) -> tuple[Sequence[str], Tokenizer]:
    """Return a field's texts as they were tokenized, and the tokenizer.

    The stored words, if they were fetched, show which that was. The index's format does not: one
    alias can cover several formats, and a `Processor` writes the newest format to any index.
    """
    if not any(stored_items(derived, Derived.WORD, field)):
        if reads_literally(version):
            return values, tokenize_literally
        texts: Sequence[str] = [read_in(value, font) for value in values]
        return texts, _tokenize if has_word_pages(version) else _tokenize_without_signs
    for texts in zip(*(readings(value, font) for value in values), strict=True):
        for tokenize in (_tokenize, _tokenize_without_signs):
            if _starts_alike(" ".join(texts), stored_items(derived, Derived.WORD, field), tokenize):
                return texts, tokenize
    return values, tokenize_literally


def _starts_alike(text: str, stored: Iterator[str], tokenize: Tokenizer) -> bool:
    """Say whether a text has the stored words. Of a long one, only the start is compared."""
    start = next(chunks(text, LONGEST_HIGHLIGHTED), "")
    words = [token.word for token in tokenize(start)]
    return words == list(islice(stored, len(words) + (start == text)))


def _tokenize(text: str) -> list[Token]:
    return tokenize_expecting(text, ())


def _tokenize_without_signs(text: str) -> list[Token]:
    return without_signs(_tokenize(text))
