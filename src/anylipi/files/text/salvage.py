"""Keeps partly readable documents, unless their whole file is garbled.

A comment that lost its emoji and a row that lost its Hindi can look the same. The neighbouring
documents tell them apart: if a file was saved in an encoding that lacks a script, no document in it
has any letter of that script left.
"""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import groupby

from anylipi.errors import InputError
from anylipi.files.notices import Warnings
from anylipi.files.records import Damaged, Record, Rejected
from anylipi.files.text.damage import LOST, find_damage
from anylipi.files.text.legibility import (
    OWN_FIELD,
    Legibility,
    doubtful_field,
    has_words,
    legibility_of,
)

# A damaged document is compared with this many documents before it and after it. Those after it are
# held in memory meanwhile.
_NEIGHBOURS = 100
_MAX_HELD = 2_000_000  # In characters.
# A file is garbled if damaged documents outnumber those with non-Latin text, and one of two
# thresholds is met. Lower ones reject more usable comments; higher ones index more garbled rows.
# First: this number and share of documents have a wholly lost value, which suggests a lost column.
_MIN_LOST, _MIN_LOST_SHARE = 2, 0.1
# Second: this number and share have any lost text. Fewer are probably comments that lost emoji.
_MIN_DAMAGED, _MIN_DAMAGED_SHARE = 3, 0.7

# An item with its legibility, or with None if it is already rejected.
_Classified = tuple[Record | Rejected, Legibility | None]


def salvage(items: Iterator[Record | Rejected], warnings: Warnings) -> Iterator[Record | Rejected]:
    """Yield the items, turning each `Damaged` into a `Record` with a warning, or a `Rejected`."""
    # Each sheet of a workbook is judged on its own.
    for _, table in groupby(items, lambda item: item.place.file):
        before: deque[Legibility] = deque(maxlen=_NEIGHBOURS)
        for batch in _batches(table):
            states = [state for _, state in batch if state]
            garbled = _needs_neighbours(*batch[0]) and _is_garbled(Counter([*before, *states]))
            for item, state in batch:
                yield _keep_or_reject(item, state, garbled, warnings)
            before.extend(states)


def _batches(items: Iterator[Record | Rejected]) -> Iterator[list[_Classified]]:
    """Yield each undamaged item alone, and a possibly damaged one with the items that follow it."""
    batch: list[_Classified] = []
    size = 0
    try:
        for item in items:
            data = item.data if isinstance(item, Record) else item.raw
            is_open = isinstance(item, (Record, Damaged))
            batch.append(
                (item, legibility_of(data) if is_open and isinstance(data, dict) else None)
            )
            if _needs_neighbours(*batch[0]):
                size += len(str(data))
                if len(batch) <= _NEIGHBOURS and size <= _MAX_HELD:
                    continue
            yield batch
            batch, size = [], 0
    except InputError:
        if batch:
            yield batch
        raise
    if batch:
        yield batch


def _needs_neighbours(item: Record | Rejected, state: Legibility | None) -> bool:
    return isinstance(item, Damaged) or state is Legibility.DOUBTFUL


def _is_garbled(states: Counter[Legibility]) -> bool:
    wholly_lost, total = states[Legibility.WHOLLY_LOST], states.total()
    if wholly_lost:
        wholly_lost += states[Legibility.DOUBTFUL]
    damaged = wholly_lost + states[Legibility.PARTLY_LOST]
    return damaged > states[Legibility.NON_LATIN] and (
        wholly_lost >= max(min(_MIN_LOST, total), _MIN_LOST_SHARE * total)
        or damaged >= max(_MIN_DAMAGED, _MIN_DAMAGED_SHARE * total)
    )


def _keep_or_reject(
    item: Record | Rejected, state: Legibility | None, garbled: bool, warnings: Warnings
) -> Record | Rejected:
    if isinstance(item, Record) and garbled and state is Legibility.DOUBTFUL:
        # In a garbled file, "???" is a lost short word, not someone's way to write "unknown".
        return Rejected(item.place, f"the text of {doubtful_field(item.data)!r} {LOST}", item.data)
    if not isinstance(item, Damaged):
        return item
    if reason := find_damage({key: value for key, value in item.raw.items() if key != OWN_FIELD}):
        if state is not Legibility.NON_LATIN and (garbled or not has_words(item.raw)):
            return Rejected(item.place, reason, item.raw)
        warnings.add(f"{item.place}: kept, though part of {reason.partition('; ')[0]}")
    return Record(item.place, item.raw)
