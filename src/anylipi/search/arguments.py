"""Checks the arguments of a search, as the library's callers give them."""

from collections.abc import Iterable
from numbers import Real
from typing import Any

from anylipi.errors import InputError
from anylipi.search.ranking.terms import Mode

# One field's name, or several.
Names = Iterable[str] | str | None


def checked_mode(
    strict: bool, all_words: bool, prefix: bool, fields: Names, min_match: Any
) -> Mode:
    """Return the mode for these arguments of a search."""
    share = 0 if min_match is None else min_match
    if isinstance(share, bool) or not isinstance(share, Real) or not 0 <= float(share) <= 1:
        raise InputError(f"min_match is a share from 0 to 1, such as 0.6, and not {share!r}")
    return Mode(strict, all_words, prefix, listed_names(fields), float(share))


def checked_group(name: Any) -> str | None:
    """Return the field to group by, or None if the name is empty."""
    if not isinstance(name, str | None):
        raise InputError(f"group is the name of one field, such as 'document', and not {name!r}")
    return name or None


def listed_names(given: Names) -> tuple[str, ...]:
    """Return a field name, or several, as a tuple with no duplicates."""
    names = [given] if isinstance(given, str) else list(given or ())
    if wrong := [each for each in names if not isinstance(each, str)]:
        raise InputError(f"a field is given by its name, such as 'price', and not as {wrong[0]!r}")
    return tuple(dict.fromkeys(names))
