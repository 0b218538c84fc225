"""How many documents hold each word."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Statistics:
    """`counts` gives a word's documents by field. Unless `is_exact`, one shard stood for several.

    `fields` are those in which a search need look. `unlisted` says that some documents went in
    without adding their words to the vocabulary.
    """

    documents: int
    counts: dict[str, dict[str, int]]
    fields: tuple[str, ...]
    is_exact: bool
    unlisted: bool

    @cached_property
    def _most(self) -> dict[str, int]:
        return {word: max(counts.values()) for word, counts in self.counts.items()}

    def count(self, word: str, field: str | None = None) -> int:
        """Return about how many documents hold the word; 0 only if it is certain that none do."""
        found = (
            self._most.get(word, 0) if field is None else self.counts.get(word, {}).get(field, 0)
        )
        return found or int(not self.is_exact)

    def fields_with(self, word: str) -> Collection[str]:
        """Return the fields that may hold the word."""
        return self.counts.get(word, ()) if self.is_exact else self.fields
