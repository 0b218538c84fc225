"""Letting in documents that are partly readable, unless their file is garbled throughout.

A comment that lost its emoji and a row that lost its Hindi can look the same. What tells them apart
is the documents around them: an encoding that lacks a script leaves none of its letters anywhere.
"""

from collections import Counter, deque
from collections.abc import Iterator
from itertools import groupby

from anylipi.errors import InputError
from anylipi.files.damage import LOST, find_damage
from anylipi.files.legibility import OWN_FIELD, Legibility, doubtful_field, has_words, legibility_of
from anylipi.files.notices import Warnings
from anylipi.files.records import Damaged, Record, Rejected

# Damage is judged among so many documents before it and after it, which wait in memory.
_NEIGHBOURS = 100
_MOST_HELD = 2_000_000  # In characters.
# With no other script around, so many documents with an unreadable value mean a lost column,
_MIN_WIPED, _MIN_WIPED_SHARE = 2, 0.1
# and so do so many with marks among their Latin words. Fewer are comments that lost their emoji.
_MIN_MARKED, _MIN_MARKED_SHARE = 3, 0.7

# An item with its state, or with None if it is rejected already.
_Judged = tuple[Record | Rejected, Legibility | None]


def salvage(items: Iterator[Record | Rejected], warnings: Warnings) -> Iterator[Record | Rejected]:
    """Turn each `Damaged` item into a record and a warning, or into a plain rejection."""
    # Each sheet of a workbook is judged on its own.
    for _, table in groupby(items, lambda item: item.place.file):
        before: deque[Legibility] = deque(maxlen=_NEIGHBOURS)
        for batch in _batches(table):
            states = [state for _, state in batch if state]
            garbled = _needs_neighbours(*batch[0]) and _is_garbled(Counter([*before, *states]))
            for item, state in batch:
                yield _settle(item, state, garbled, warnings)
            before.extend(states)


def _batches(items: Iterator[Record | Rejected]) -> Iterator[list[_Judged]]:
    """Yield items one by one as they come, but a damaged one together with those after it."""
    batch: list[_Judged] = []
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
                if len(batch) <= _NEIGHBOURS and size <= _MOST_HELD:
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
    wiped, total = states[Legibility.WIPED], states.total()
    if wiped:
        wiped += states[Legibility.DOUBTFUL]
    damaged = wiped + states[Legibility.MARKED]
    return damaged > states[Legibility.NON_LATIN] and (
        wiped >= max(min(_MIN_WIPED, total), _MIN_WIPED_SHARE * total)
        or damaged >= max(_MIN_MARKED, _MIN_MARKED_SHARE * total)
    )


def _settle(
    item: Record | Rejected, state: Legibility | None, garbled: bool, warnings: Warnings
) -> Record | Rejected:
    if isinstance(item, Record) and garbled and state is Legibility.DOUBTFUL:
        # Where all else was lost, "???" is a short name and not a person's way to say "unknown".
        return Rejected(item.place, f"the text of {doubtful_field(item.data)!r} {LOST}", item.data)
    if not isinstance(item, Damaged):
        return item
    if reason := find_damage({key: value for key, value in item.raw.items() if key != OWN_FIELD}):
        if state is not Legibility.NON_LATIN and (garbled or not has_words(item.raw)):
            return Rejected(item.place, reason, item.raw)
        warnings.add(f"{item.place}: kept, though part of {reason.partition('; ')[0]}")
    return Record(item.place, item.raw)
