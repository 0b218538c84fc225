"""Estimates how common a word is in names, for when there is no index to count it in."""

from functools import cache, lru_cache
from pathlib import Path

from anylipi.analyzer import repair
from anylipi.analyzer.tables import read_table
from anylipi.names.short_forms import entries_of, table_key


def share_of(word: str) -> float:
    """Return the fraction of names that contain a repaired word, or 0 if it is not in the table."""
    return float(_row_of(word).get("share", 0))


def is_filler(word: str) -> bool:
    """Return whether people often leave this repaired word out of their name, as with Kumar."""
    return _row_of(word).get("role") == "filler"


@lru_cache(maxsize=1 << 16)
def _row_of(word: str) -> dict[str, str]:
    names = [table_key(word), *(entry.full[0] for entry in entries_of(word))]
    return next((_rows()[name] for name in names if name in _rows()), {})


@cache
def _rows() -> dict[str, dict[str, str]]:
    rows = read_table("common_words", Path(__file__).parent)
    return {table_key(repair(word)): row for row in rows for word in row["words"].split()}
