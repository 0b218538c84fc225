"""Decides whether a JSON object is a wrapper around rows, or a document that contains a list.

A wrapper's other members describe its rows: a status, a count, a source. These are its envelope. A
document has content of its own, such as an id or a body. Member names are compared ignoring case,
spaces, hyphens and underscores.
"""

import re
from typing import NamedTuple

from anylipi.files.json.outline import SCHEMA_NAMES, Outline, Path
from anylipi.files.tables.columns import fold

SEARCH_HITS = ("hits", "hits")

# The names of lists that are rows, even if the object also has a title.
_ROWS = re.compile("data|rows|records|hits|docs|documents")
# The names of lists that are preferred as the rows when an object has several lists.
_LIKELY_ROWS = re.compile(f"{_ROWS.pattern}|results?|items|entries|features|values?")
# The names of lists that are part of a document, if the object has any content of its own.
_PARTS = re.compile(
    "(?:author|comment|review|tag|keyword|reference|citation|image|photo|attachment|section|chapter"
    "|paragraph|verse|sentence|message|answer|translation|ingredient|step|revision|annotation)s?"
    "|replies|categories|entities|media|likes|reactions"
)
# The names of envelope members, which describe a file or response. Their children count too.
_ENVELOPE = re.compile(
    "[$@].*|meta(?:data)?|info|.*header|pag(?:e|einfo|esize|ing|ination)|count|total.*|numfound.*"
    "|links|next.*|previous|.*(?:cursor|token)|scrollid|limit|offset|start|size|perpage|hasmore"
    "|status.*|success|ok|code|message|msg|errors?|warnings?|took|timedout|shards|maxscore"
    "|request(?:id)?|params|parameters|facets|aggregations|included|type|kind|format|crs|help"
    "|query|.*version|.*url|source|licen[cs]e|copyright|lang(?:uage)?|timestamp|date"
    "|(?:generated|exported|created|updated|lastupdated)(?:at|on|by|date)?"
)
_COUNT = re.compile("count|total(?:count|rows|records|results|items)?|numfound")
_IDENTITY = re.compile("id|uuid|guid|slug|isbn|doi|text|body|content|abstract|transcript|lyrics")
_TITLE = re.compile(".*(?:title|name)|headline|subject|desc|description|summary|word|question")
_TABLE_NAMES = (("table",), ("table_name",), ("tableName",))
_DUMP_ENTRIES = ("header", "database", "table", "view", "raw", "footer")

# A list with this many elements is taken as rows even if the object has a title. A lower number
# would split a poem into its stanzas.
_MANY_ROWS = 20
# Whatever its name, a string longer than this is a body of text, and one with this many words is a
# title.
_BODY_LENGTH, _TITLE_WORDS = 200, 4


class RowPaths(NamedTuple):
    """The paths of the lists to read as `rows`, or else of `doubtful` lists that might be rows."""

    rows: list[Path]
    doubtful: list[Path]


def find_rows(outline: Outline, *, in_folder: bool = False) -> RowPaths:
    """Find the lists that hold an object's rows.

    A file in a folder is usually one document of many, so with `in_folder` an unclear case is kept
    whole.
    """
    if SEARCH_HITS in outline.lists:
        return RowPaths([SEARCH_HITS], [])
    lists = _candidate_lists(outline)
    own = _own_values(outline)
    if not lists:
        # The only list of objects may have an envelope name, such as `errors`.
        others = [path for path, items in outline.lists.items() if items.objects]
        return RowPaths([], [] if any(own.values()) else others)
    if not outline.is_complete:
        return RowPaths([], lists)
    longest = max(outline.lists[path].count for path in lists)
    named = any(_is(_ROWS, path) for path in lists)
    described = any(_is(_COUNT, path) for path in outline.values) or any(
        map(outline.columns, lists)
    )
    # Next to `replies`, a `message` of several words is content and not a server's status.
    has_words = any(len(path) == 1 and _is_title(path, it) for path, it in outline.values.items())
    has_identity = any(_is_identity(path, text) for path, text in own.items())
    if all(_is(_PARTS, path) for path in lists) and (own or has_words):
        return RowPaths([], lists if longest >= _MANY_ROWS and not has_identity else [])
    if not own or (named and described):
        return RowPaths(lists, [])
    if not longest:
        return RowPaths([], [])
    if has_identity:
        likely = any(_is(_LIKELY_ROWS, path) for path in lists)
        return RowPaths([], lists if likely or longest >= _MANY_ROWS else [])
    titled = any(_is_title(path, text) for path, text in own.items())
    if in_folder or (titled and not named and not described and longest < _MANY_ROWS):
        return RowPaths([], lists)
    return RowPaths(lists, [])


def dump_entry(outline: Outline) -> list[Path] | None:
    """Return the paths of the rows in one element of a database dump, or None if it is not one."""
    own = _own_values(outline)
    if any(_is_identity(path, text) for path, text in own.items()):
        return None
    lists = [path for path in _candidate_lists(outline) if _is(_LIKELY_ROWS, path)]
    if outline.values.get(("type",)) in _DUMP_ENTRIES:
        return lists
    is_named = outline.is_table or any(path in own for path in _TABLE_NAMES)
    return lists if lists and (is_named or not own or any(map(outline.columns, lists))) else None


def table_name(outline: Outline) -> str | None:
    """Return the name of the table in an element of a dump, or None."""
    return next(filter(None, map(outline.values.get, [*_TABLE_NAMES, ("name",)])), None)


def _candidate_lists(outline: Outline) -> list[Path]:
    """Return the lists that could be rows.

    This excludes column schemas, envelope lists, and lists no longer than one with a preferred
    name.
    """
    has_envelope = any(_is(_ENVELOPE, path[:1]) for path in outline.values)
    counts = {}
    for path, items in outline.lists.items():
        likely = _is(_LIKELY_ROWS, path)
        if fold(path[-1]) in SCHEMA_NAMES or (_in_envelope(path) and not likely):
            continue
        rows = items.objects + (items.arrays if likely or outline.columns(path) else 0)
        if rows * 2 >= items.count and (rows or likely or has_envelope):
            counts[path] = items.count
    if any(counts.values()):
        counts = {path: count for path, count in counts.items() if count}
    likely_size = max(
        (count for path, count in counts.items() if _is(_LIKELY_ROWS, path)), default=-1
    )
    return [
        path for path, count in counts.items() if count > likely_size or _is(_LIKELY_ROWS, path)
    ]


def _own_values(outline: Outline) -> dict[Path, str | None]:
    """Return the object's scalars that are not part of an envelope."""
    return {path: text for path, text in outline.values.items() if not _in_envelope(path)}


def _is_identity(path: Path, text: str | None) -> bool:
    """Return whether a value is an id or a body of text, which marks its object as a document."""
    return _is(_IDENTITY, path) or (len(text or "") > _BODY_LENGTH and not _is(_TITLE, path))


def _is_title(path: Path, text: str | None) -> bool:
    return text is not None and (
        _is(_TITLE, path) or not text.isascii() or len(text.split()) >= _TITLE_WORDS
    )


def _in_envelope(path: Path) -> bool:
    return any(_ENVELOPE.fullmatch(fold(name)) for name in path)


def _is(names: re.Pattern[str], path: Path) -> bool:
    return names.fullmatch(fold(path[-1])) is not None
