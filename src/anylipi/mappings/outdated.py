"""Tells whether a document's derived words are still those of its text."""

from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.analyzer import tokenize_literally
from anylipi.analyzer.tokens import tokenize_expecting, without_signs
from anylipi.fonts import FONTS, readings
from anylipi.mappings.fields import FONT, PAGE, ROOT, UNLISTED, Derived, leaves

# The query for documents that have no derived object.
NOT_DERIVED = {
    "bool": {
        "must_not": [{"exists": {"field": f"{ROOT}.{x}"}} for x in (PAGE, UNLISTED, Derived.WORD)]
    }
}
# The parts of the derived object that the check needs.
CHECKED = (f"{ROOT}.{Derived.WORD}", f"{ROOT}.{FONT}")


def stored_words(source: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the derived words of each field of a document."""
    derived, found = source.get(ROOT), dict[str, list[str]]()
    for field, text in leaves(
        derived.get(Derived.WORD, {}) if isinstance(derived, Mapping) else {}
    ):
        found.setdefault(field, []).extend(str(text).split())
    return found


def has_words_of(texts: Sequence[str], stored: list[str], source: Mapping[str, Any]) -> bool:
    """Say whether these are the words of a field of the source, as any format tokenizes them."""
    derived = source.get(ROOT)
    font = FONTS.get(str(derived.get(FONT))) if isinstance(derived, Mapping) else None
    for read in zip(*(readings(text, font) for text in texts), strict=True):
        tokens = tokenize_expecting(" ".join(read), stored)
        if stored == [x.word for x in tokens] or stored == [x.word for x in without_signs(tokens)]:
            return True
    return stored == [token.word for text in texts for token in tokenize_literally(text)]
