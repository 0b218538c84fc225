"""Telling a wrapper around rows from a document that holds a list, by its outline.

A wrapper says things about its rows: a status, a count, a source. A document has content of its
own. Names are compared without case, spaces, hyphens and underscores.
"""

import re
from typing import NamedTuple

from anylipi.files.columns import fold
from anylipi.files.json_outline import SCHEMA_NAMES, Outline, Path

SEARCH_HITS = ("hits", "hits")

# Lists that are rows even beside a title,
_ROWS = re.compile("data|rows|records|hits|docs|documents")
# those that are when other lists compete,
_LIKELY_ROWS = re.compile(f"{_ROWS.pattern}|results?|items|entries|features|values?")
# and those that belong to a document, if there is one.
_PARTS = re.compile(
    "(?:author|comment|review|tag|keyword|reference|citation|image|photo|attachment|section|chapter"
    "|paragraph|verse|sentence|message|answer|translation|ingredient|step|revision|annotation)s?"
    "|replies|categories|entities|media|likes|reactions"
)
# Members that describe a file or a response, with all that they hold.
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

# A list so long is a table, though a title stands beside it. A poem has fewer stanzas.
_MANY_ROWS = 20
# A value so long is a body of text, and one of so many words is a title, whatever their names.
_BODY_LENGTH, _TITLE_WORDS = 200, 4


class Verdict(NamedTuple):
    """`rows` are the lists to take. If there is none, `doubtful` ones might have been."""

    rows: list[Path]
    doubtful: list[Path]


def find_rows(outline: Outline, *, in_folder: bool = False) -> Verdict:
    """Find the lists that are an object's rows.

    A file in a folder is most often one of many documents, so there a doubt keeps it whole.
    """
    if SEARCH_HITS in outline.lists:
        return Verdict([SEARCH_HITS], [])
    lists = _competing_lists(outline)
    own = _own_values(outline)
    if not lists:
        # A list that passes for part of an envelope, such as `errors`, may be all that there is.
        others = [path for path, items in outline.lists.items() if items.objects]
        return Verdict([], [] if any(own.values()) else others)
    if not outline.is_complete:
        return Verdict([], lists)
    longest = max(outline.lists[path].count for path in lists)
    named = any(_is(_ROWS, path) for path in lists)
    described = any(_is(_COUNT, path) for path in outline.values) or any(
        map(outline.columns, lists)
    )
    # Beside `replies`, a `message` in words is the document's own and not a server's.
    has_words = any(len(path) == 1 and _is_title(path, it) for path, it in outline.values.items())
    has_identity = any(_is_identity(path, text) for path, text in own.items())
    if all(_is(_PARTS, path) for path in lists) and (own or has_words):
        return Verdict([], lists if longest >= _MANY_ROWS and not has_identity else [])
    if not own or (named and described):
        return Verdict(lists, [])
    if not longest:
        return Verdict([], [])
    if has_identity:
        likely = any(_is(_LIKELY_ROWS, path) for path in lists)
        return Verdict([], lists if likely or longest >= _MANY_ROWS else [])
    titled = any(_is_title(path, text) for path, text in own.items())
    if in_folder or (titled and not named and not described and longest < _MANY_ROWS):
        return Verdict([], lists)
    return Verdict(lists, [])


def dump_entry(outline: Outline) -> list[Path] | None:
    """Return the rows of an element of a database tool's dump, or None if it is no such thing."""
    own = _own_values(outline)
    if any(_is_identity(path, text) for path, text in own.items()):
        return None
    lists = [path for path in _competing_lists(outline) if _is(_LIKELY_ROWS, path)]
    if outline.values.get(("type",)) in _DUMP_ENTRIES:
        return lists
    is_named = outline.is_table or any(path in own for path in _TABLE_NAMES)
    return lists if lists and (is_named or not own or any(map(outline.columns, lists))) else None


def table_name(outline: Outline) -> str | None:
    """The name of the table in an element of a dump."""
    return next(filter(None, map(outline.values.get, [*_TABLE_NAMES, ("name",)])), None)


def _competing_lists(outline: Outline) -> list[Path]:
    """The lists of rows, less those that describe them or are short beside a likelier one."""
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
    bar = max((count for path, count in counts.items() if _is(_LIKELY_ROWS, path)), default=-1)
    return [path for path, count in counts.items() if count > bar or _is(_LIKELY_ROWS, path)]


def _own_values(outline: Outline) -> dict[Path, str | None]:
    return {path: text for path, text in outline.values.items() if not _in_envelope(path)}


def _is_identity(path: Path, text: str | None) -> bool:
    """Whether a value is an id or a body of text, which only a document has."""
    return _is(_IDENTITY, path) or (len(text or "") > _BODY_LENGTH and not _is(_TITLE, path))


def _is_title(path: Path, text: str | None) -> bool:
    return text is not None and (
        _is(_TITLE, path) or not text.isascii() or len(text.split()) >= _TITLE_WORDS
    )


def _in_envelope(path: Path) -> bool:
    return any(_ENVELOPE.fullmatch(fold(name)) for name in path)


def _is(names: re.Pattern[str], path: Path) -> bool:
    return names.fullmatch(fold(path[-1])) is not None
