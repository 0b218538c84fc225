"""Tells whether a document's derived words are still those of its text."""

from collections.abc import Mapping, Sequence
from typing import Any

from anylipi.analyzer import tokenize_literally, visible_text
from anylipi.analyzer.tokens import tokenize_expecting
from anylipi.mappings.fields import PAGE, ROOT, UNLISTED, Derived, leaves

# The query for documents that have no derived object.
NOT_DERIVED = {
    "bool": {
        "must_not": [{"exists": {"field": f"{ROOT}.{x}"}} for x in (PAGE, UNLISTED, Derived.WORD)]
    }
}


def stored_words(source: Mapping[str, Any]) -> dict[str, list[str]]:
    """Return the derived words of each field of a document."""
    derived, found = source.get(ROOT), dict[str, list[str]]()
    for field, text in leaves(
        derived.get(Derived.WORD, {}) if isinstance(derived, Mapping) else {}
    ):
        found.setdefault(field, []).extend(str(text).split())
    return found


def has_words_of(texts: Sequence[str], stored: list[str]) -> bool:
    """Say whether these are the words of a field's texts, as any format tokenizes them."""
    tokens = tokenize_expecting(" ".join(map(visible_text, texts)), stored)
    return [each.word for each in tokens] == stored or stored == [
        token.word for text in texts for token in tokenize_literally(text)
    ]
