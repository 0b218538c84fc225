"""The first pass over a JSON file, which finds the lists that hold its rows."""

from dataclasses import dataclass, field
from typing import NamedTuple

from anylipi.errors import InputError
from anylipi.files.json.cursor import Cursor
from anylipi.files.json.outline import Outline, Path, dotted
from anylipi.files.json.wrappers import dump_entry, find_rows, table_name
from anylipi.messages import counted

# An array with more elements is not treated as a dump. This bounds the outlines in memory.
_MAX_DUMP_ENTRIES = 2000


class RowList(NamedTuple):
    """A list in the file. `element` is the position of its table in a dump, or 0 in a wrapper."""

    element: int
    path: str
    name: str  # What `--rows` calls it: its path, or its table's name.
    size: int
    columns: list[str]

    def __str__(self) -> str:
        return f"{self.name!r} ({counted(self.size, 'row')})"


@dataclass
class JsonSurvey:
    """The result of the first pass.

    `lists` has every list of objects or arrays. Of those, `rows` are the ones to read as documents,
    and `doubtful` ones might be rows but are left inside their document. `left_out` names what
    reading `rows` discards. `is_broken` means that the pass ended at an error.
    """

    lists: list[RowList] = field(default_factory=list)
    rows: list[RowList] = field(default_factory=list)
    doubtful: list[RowList] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    is_broken: bool = False


def survey_json(cursor: Cursor, *, in_folder: bool) -> JsonSurvey:
    """Find the lists of rows in a JSON file.

    A wrapper or dump is read to its end, and any other file only until it is clearly neither. A
    truncated file is classified by the part before the break.
    """
    outlines: list[Outline] = []
    is_array = cursor.peek() == "["
    survey, is_alone = JsonSurvey(), True
    try:
        is_alone = _read_outlines(cursor, outlines) and not cursor.peek()
    except InputError:
        survey.is_broken = True
    for element, outline in enumerate(outlines):
        rows: list[Path] = []
        doubtful: list[Path] = []
        if is_alone and is_array:
            rows = dump_entry(outline) or []
        elif is_alone:
            rows, doubtful = find_rows(outline, in_folder=in_folder)
        elif is_array:
            # The array starts like a dump, but a later element does not fit.
            doubtful = dump_entry(outline) or []
        else:
            # Several top-level objects are documents, but they might be saved pages of a response.
            doubtful = find_rows(outline, in_folder=True).rows
        table = table_name(outline) if is_array and len(rows) == 1 else None
        for path, items in outline.lists.items():
            if items.objects or items.arrays or path in rows:
                name = table if table and path in rows else dotted(path)
                found = RowList(element, dotted(path), name, items.count, outline.columns(path))
                if path in rows:
                    found = _rows_of_tables(found, items.tables) or found
                survey.lists.append(found)
                survey.rows += [found] * (path in rows)
                survey.doubtful += [found] * (path in doubtful)
        survey.left_out += _other_members(outline, rows)
    others = [str(found) for found in survey.lists if found not in survey.rows]
    survey.left_out = list(dict.fromkeys(others + survey.left_out))
    return survey


def _read_outlines(cursor: Cursor, outlines: list[Outline]) -> bool:
    """Append the outline of an object, or of each element of a dump. Return False if neither."""
    is_array = cursor.peek() == "["
    for first in cursor.elements() if is_array else [cursor.peek()]:
        if first != "{" or len(outlines) == _MAX_DUMP_ENTRIES:
            return False
        outlines.append(outline := Outline())
        outline.read(cursor)
        if is_array and dump_entry(outline) is None:
            return False
    return True


def _rows_of_tables(outer: RowList, tables: list[Outline]) -> RowList | None:
    """Return the rows of `{"tables": [{"rows": [...]}, ...]}` if all tables use the same path."""
    places = {tuple(dump_entry(table) or ()) for table in tables}
    if len(tables) != outer.size or len(places) != 1 or len(inner := places.pop()) != 1:
        return None
    path, columns = f"{outer.path}.{dotted(inner[0])}", tables[0].columns(inner[0])
    # If the tables' columns differ, use no names: array rows are then rejected, not mislabelled.
    is_shared = all(table.columns(inner[0]) == columns for table in tables)
    size = sum(table.lists[inner[0]].count for table in tables)
    return RowList(outer.element, path, path, size, columns if is_shared else [])


def _other_members(outline: Outline, rows: list[Path]) -> list[str]:
    """Name the members that unwrapping discards, other than lists of objects or arrays.

    A discarded object is named as a whole: `meta`, not `meta.page`.
    """
    ancestors = {path[:length] for path in rows for length in range(len(path) + 1)}
    plain = [path for path, items in outline.lists.items() if not items.objects + items.arrays]
    names = []
    for path in (*outline.values, *plain):
        starts = (path[:length] for length in range(1, len(path) + 1))
        if start := next((start for start in starts if start not in ancestors), None):
            names.append(repr(dotted(start)))
    return names
