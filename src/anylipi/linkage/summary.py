"""Counts the rows of a `match` run by the confidence of their best match."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from anylipi.linkage.linker import Link

# The suggested cut-offs: accept a match from the first, and review it from the second.
_ACCEPT, _REVIEW = 0.9, 0.3


class Summary:
    """The counts of one run. A row's own record does not count as its match."""

    def __init__(self) -> None:
        self._rows = self._accepted = self._to_review = self._own = self._identical = 0

    def add(self, row: Mapping[str, Any], links: Sequence[Link]) -> None:
        """Count one row."""
        # Only a row's own record has a confidence of 1.
        best = next((each.confidence for each in links if each.confidence < 1), 0)
        self._rows += 1
        self._accepted += best >= _ACCEPT
        self._to_review += _REVIEW <= best < _ACCEPT
        self._own += any(each.confidence == 1 for each in links)
        self._identical += any(each.source == row for each in links)

    def lines(self, top: int) -> Iterator[str]:
        """Yield the counts, and advice if a list seems to have been matched against itself."""
        rest = self._rows - self._accepted - self._to_review
        yield (
            f"Rows by best confidence: {self._accepted:,} at {_ACCEPT} or more, "
            f"{self._to_review:,} from {_REVIEW} to {_ACCEPT}, {rest:,} lower or with no match."
        )
        if self._own:
            advice = " To see their duplicates, add --top 10." if top == 1 else ""
            yield f"Not counted: the own records of {self._own:,} rows.{advice}"
        elif self._rows > 1 and 2 * self._identical > self._rows:
            yield (
                "These rows seem to be the index's own records, but have no id, so duplicates "
                "score too low. Index the list under a new name, with an id column as --id-field."
            )
