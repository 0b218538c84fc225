"""Phrases that many messages share."""

from collections.abc import Collection
from itertools import islice

# Enough for a user to find the name of a field among, or to see a pattern in.
MANY, FEW = 30, 3


def counted(count: int, noun: str, plural: str = "") -> str:
    """Return `1 document` or `1,200 documents`."""
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"


def short_list(names: Collection[str], most: int = 10) -> str:
    """Join names with commas. A long list is shortened, and ends like `and 12 more`."""
    more = len(names) - most
    return ", ".join(islice(names, most)) + (f" and {more:,} more" if more > 0 else "")
