"""Makes column names unique and valid, and spells them as the caller expects."""

import logging
import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any

from anylipi.files.records import Place, Record, Rejected
from anylipi.messages import short_list
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

_SEPARATORS = re.compile(r"[\s_-]+")


def fold(name: str) -> str:
    """Normalize a column name for comparison: `Doc ID`, `doc_id` and `doc-id` give `docid`."""
    return _SEPARATORS.sub("", name).casefold()


def column_names(names: Sequence[str], expect: Collection[str], place: Place | str) -> list[str]:
    """Return the final names of a header's columns.

    A repeated name is numbered (`name`, `name_2`), with a warning that cites `place`. A name whose
    dots a cluster would refuse gets underscores, and one that folds to the same as a name in
    `expect` takes that spelling, each also with a warning.
    """
    numbered = _number_repeats(names)
    valid = _without_clashing_dots(numbered)
    if undotted := [
        f"{a!r} is read as {b!r}" for a, b in zip(numbered, valid, strict=True) if a != b
    ]:
        message = (
            f"{place}: a cluster takes a dot for a path into an object, so {short_list(undotted)}"
        )
        _log.warning("%s", printable(message))
    final = _rename(valid, expect)
    changes = [
        f"{given!r} in column {column + 1} is read as {final[column]!r}"
        for column, given in enumerate(names)
        if given != numbered[column]
    ]
    if changes:
        _log.warning("%s", printable(f"{place}: columns share a name, so {short_list(changes)}"))
    # `id` is expected by default, and not because the user typed it so.
    pairs = zip(valid, final, strict=True)
    if respelt := [f"{a!r} is read as {b!r}" for a, b in pairs if b not in (a, "id", "_id")]:
        message = f"{place}: to agree with the name that you gave, the column {short_list(respelt)}"
        _log.warning("%s", printable(message))
    return final


def with_valid_keys(items: Iterable[Record | Rejected]) -> Iterator[Record | Rejected]:
    """Rename a JSON key such as `votes.1` where `votes` is a plain value too, as in a table."""
    names: dict[tuple[str, ...], dict[str, str]] = {}
    for item in items:
        if isinstance(item, Record) and "." in "".join(data := item.data):
            plain = tuple(key for key in data if not isinstance(data[key], dict | list))
            if any(key.rstrip(".").rpartition(".")[0] in filter(None, plain) for key in plain):
                if plain not in names:
                    names[plain] = dict(
                        zip(plain, column_names(plain, (), item.place), strict=True)
                    )
                item = Record(item.place, {names[plain].get(k, k): v for k, v in data.items()})
        yield item


def with_fields(own: Mapping[str, Any], others: Mapping[str, Any]) -> dict[str, Any]:
    """Return a document's `own` fields and the others. One whose name is taken becomes `name_2`."""
    taken = list(dict.fromkeys([*own, "_id", "_routing", "anylipi"]))
    names = _number_repeats([*taken, *others])[len(taken) :]
    return {**own, **dict(zip(names, others.values(), strict=True))}


def _number_repeats(names: Sequence[str]) -> list[str]:
    taken = set(map(fold, names))
    copies: Counter[str] = Counter()
    numbered = []
    for name in names:
        copies[name] += 1
        if name and copies[name] > 1:
            stem = _undotted(name)
            while fold(f"{stem}_{copies[name]}") in taken:
                copies[name] += 1
            name = f"{stem}_{copies[name]}"
            taken.add(fold(name))
        numbered.append(name)
    return numbered


def _without_clashing_dots(names: Sequence[str]) -> list[str]:
    """Rename `votes.1` beside `votes`, which cannot be both an object and a value, and `a..b`."""
    paths = {name.rstrip(".") for name in names}
    taken, valid = set(names), []
    for name in names:
        steps = name.rstrip(".").split(".")
        is_inside = any(".".join(steps[:n]) in paths for n in range(1, len(steps)))
        is_twin = name.endswith(".") and name.rstrip(".") in names
        if name and (is_inside or is_twin or not all(map(str.strip, steps))):
            name = _undotted(name)
            while name in taken:
                name += "_"
            taken.add(name)
        valid.append(name)
    return valid


def _undotted(name: str) -> str:
    return "_".join(filter(None, map(str.strip, name.split(".")))) or "column"


def _rename(names: Sequence[str], expect: Collection[str]) -> list[str]:
    """Rename each column to the expected name that folds the same, unless that name is taken."""
    renamed = list(names)
    for column, name in enumerate(names):
        alike = sorted(wanted for wanted in expect if fold(wanted) == fold(name))
        if alike and name not in alike:
            # If both `id` and `_id` are expected, "ID" becomes `id` and "_ID" becomes `_id`.
            wanted = min(alike, key=lambda it: it.startswith("_") != name.startswith("_"))
            if wanted not in renamed:
                renamed[column] = wanted
    return renamed
