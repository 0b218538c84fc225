"""The names of a table's columns: each its own, and spelt as the caller expects."""

import logging
import re
from collections import Counter
from collections.abc import Collection, Sequence

from anylipi.files.notices import some_of
from anylipi.files.records import Place
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

_SEPARATORS = re.compile(r"[\s_-]+")


def fold(name: str) -> str:
    """What is left of a column's name without case, spaces, hyphens and underscores."""
    return _SEPARATORS.sub("", name).casefold()


def column_names(names: Sequence[str], expect: Collection[str], place: Place | str) -> list[str]:
    """Return a header's names, with a repeated one numbered: `name`, `name_2`. It warns of that."""
    numbered = _number_repeats(names)
    final = _rename(numbered, expect)
    changes = [
        f"{given!r} in column {column + 1} is read as {final[column]!r}"
        for column, given in enumerate(names)
        if given != numbered[column]
    ]
    if changes:
        _log.warning("%s", printable(f"{place}: columns share a name, so {some_of(changes)}"))
    return final


def _number_repeats(names: Sequence[str]) -> list[str]:
    taken = set(map(fold, names))
    copies: Counter[str] = Counter()
    numbered = []
    for name in names:
        copies[name] += 1
        if name and copies[name] > 1:
            # A cluster reads a dot as a path into an object.
            stem = "_".join(filter(None, map(str.strip, name.split(".")))) or "column"
            while fold(f"{stem}_{copies[name]}") in taken:
                copies[name] += 1
            name = f"{stem}_{copies[name]}"
            taken.add(fold(name))
        numbered.append(name)
    return numbered


def _rename(names: Sequence[str], expect: Collection[str]) -> list[str]:
    """Give each column the expected name that it resembles, unless another column has that name."""
    renamed = list(names)
    for column, name in enumerate(names):
        alike = sorted(wanted for wanted in expect if fold(wanted) == fold(name))
        if alike and name not in alike:
            # "ID" is `id` and "_ID" is `_id` where both are expected.
            wanted = min(alike, key=lambda it: it.startswith("_") != name.startswith("_"))
            if wanted not in renamed:
                renamed[column] = wanted
    return renamed
