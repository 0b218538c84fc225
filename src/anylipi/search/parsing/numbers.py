"""Matches a number however its digits are grouped: 125500 and 1,25,500, or 560034 and 560 034."""

from collections.abc import Iterator, Sequence

# The usual group sizes of PIN codes, telephone numbers and identity numbers, by total length.
_SPACED: dict[int, list[tuple[int, ...]]] = {
    6: [(3, 3), (2, 4)],
    7: [(3, 4)],
    8: [(4, 4)],
    10: [(5, 5), (3, 3, 4), (4, 3, 3), (2, 4, 4), (4, 6), (3, 7), (2, 8)],
    11: [(3, 8), (3, 4, 4), (4, 7), (4, 3, 4), (5, 6), (6, 5)],
    12: [(4, 4, 4), (2, 10), (2, 5, 5)],
}
_THOUSANDS, _LAKHS = 3, 2
_LONGEST, _MOST_GROUPS = 13, 6
_FRACTION_SLASH = "\u2044"
_JOINED_BY = {"/": _FRACTION_SLASH, ":": ".", ",": "."}


def groupings(word: str) -> list[str]:
    """Return the ways a number may be tokenized: `150 000`, `1 50 000` and so on for `150000`."""
    if _FRACTION_SLASH in word:
        return [word.replace(_FRACTION_SLASH, " ").strip()]
    if not (word.isdecimal() and _THOUSANDS < len(word) <= _LONGEST):
        return []
    sizes = [_from_the_right(len(word), size) for size in (_THOUSANDS, _LAKHS)]
    sizes += _SPACED.get(len(word), [])
    return list({" ".join(_cut(word, row)): None for row in sizes})


def digit_group_runs(words: Sequence[str]) -> Iterator[tuple[str, ...]]:
    """Yield each run of query words that may be the digit groups of one number."""
    for start, first in enumerate(words):
        for end in range(start + 2, min(start + _MOST_GROUPS, len(words)) + 1):
            row = tuple(words[start:end])
            if first.isdecimal() and " ".join(row) in groupings("".join(row)):
                yield row


def joined(first: str, gap: str, second: str) -> str:
    """Return two numbers as the one word that they may be, or `""`: ¾ for 3/4, 2.47 for 2:47."""
    return first + _JOINED_BY[gap] + second if gap in _JOINED_BY else ""


def _from_the_right(length: int, size: int) -> tuple[int, ...]:
    count, first = divmod(length - _THOUSANDS, size)
    return *[first] * bool(first), *[size] * count, _THOUSANDS


def _cut(word: str, sizes: Sequence[int]) -> Iterator[str]:
    start = 0
    for size in sizes:
        yield word[start : (start := start + size)]
