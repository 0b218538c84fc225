"""Cuts a long text at spaces, so that it can be read a piece at a time."""

import re
from collections.abc import Iterator

_SPACE = re.compile(r"\s")


def chunk_end(text: str, start: int, size: int) -> int:
    """Return the offset after the first space past `size` characters. Give up after as many."""
    space = _SPACE.search(text, start + size, start + 2 * size)
    return space.end() if space else min(start + 2 * size, len(text))


def chunks(text: str, size: int) -> Iterator[str]:
    """Yield pieces of about `size` characters, which together are the text."""
    start = 0
    while start < len(text):
        yield text[start : (start := chunk_end(text, start, size))]
