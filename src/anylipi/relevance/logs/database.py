"""`SearchLog`: a log, read into a temporary SQLite database.

A click may come long before or after its search, or in another file. On disk they can be joined
and counted in a fixed amount of memory.
"""

import logging
import sqlite3
from collections.abc import Iterable, Iterator
from functools import lru_cache
from importlib.resources import files
from pathlib import Path
from typing import Any, Self

from anylipi.errors import AnylipiError, InputError
from anylipi.files import Record, Rejected, read_records
from anylipi.files.notices import Warnings
from anylipi.files.text.streams import name_of
from anylipi.relevance.judgments import find_flaw
from anylipi.relevance.logs.records import LoggedHit, LoggedSearch, parse_record
from anylipi.relevance.options import SearchOptions, query_key
from anylipi.search.parameters import MAX_QUERY_LENGTH
from anylipi.terminal import printable, progress

_log = logging.getLogger(__name__)

# The columns that mark a table's header.
_EXPECTED = ("query", "docid", "position", "clicked")
# If none of a file's first rows can be read, it is no log.
_TRIED_ROWS = 100
_ROWS_AT_ONCE = 10_000
_CLICKED_AND_KNOWN = """
WITH clicked AS (SELECT document FROM events WHERE clicks)
SELECT (SELECT count(DISTINCT document) FROM clicked), count(DISTINCT document)
FROM events WHERE NOT clicks AND document IN clicked
"""


class SearchLog:
    """The searches of some files, in the tables that `tables.sql` describes. Use it in a `with`.

    A bad row is left out with a warning, and counted in `rejected`.
    """

    def __init__(self, paths: Iterable[str | Path | None]) -> None:
        self._paths = [path for path in paths if path is not None]
        self.name, self.rejected = name_of(self._paths[0]), 0
        # The empty name makes a private file, which is gone when the connection closes.
        self._database = sqlite3.connect("")
        self._pending: dict[str, list[tuple[Any, ...]]] = {"searches": [], "hits": [], "events": []}
        self._count = 0
        self._last: tuple[tuple[str, ...], int | None] | None = None

    def __enter__(self) -> Self:
        try:
            self._run("tables.sql")
            with progress("reading", "rows") as advance:
                for path in self._paths:
                    for _ in self._read(path):
                        advance(1)
            self._flush()
            self._warn_of_strays()
            self._run("join.sql")
            if not self._count:
                raise InputError(
                    f"{self.name}: no row has a query; if these are User Behavior Insights events, "
                    "give the query records too (--queries)"
                )
        except BaseException as error:
            self.__exit__(None, error, None)
            raise
        return self

    def __exit__(self, _: object, error: BaseException | None, __: object) -> None:
        self._database.close()
        if isinstance(error, sqlite3.OperationalError):
            raise AnylipiError(
                f"{self.name}: cannot be sorted in the temporary folder ({error}); "
                "TMPDIR can name another"
            ) from error

    def rows(self, statement: str, **values: float) -> Iterator[Any]:
        """Run a statement, and yield its rows."""
        return self._database.execute(statement, values)

    def _warn_of_strays(self) -> None:
        ((clicked, known),) = self.rows(_CLICKED_AND_KNOWN)
        if known * 2 < clicked and next(self.rows("SELECT 1 FROM events WHERE NOT clicks"), None):
            _log.warning(
                "%s: most of the clicked ids are in no list of hits; are both the documents' ids?",
                printable(self.name),
            )

    def _run(self, script: str) -> None:
        self._database.executescript(files(__package__).joinpath(script).read_text("utf-8"))

    def _read(self, path: str | Path) -> Iterator[None]:
        """Add a file's rows, and yield after each."""
        has_good, held = False, list[str]()
        with Warnings(f"rows of {name_of(path)} were left out") as warnings:
            for item in read_records(path, expect=_EXPECTED):
                if problem := self._add(item):
                    held.append(f"{item.place}: {problem}")
                    self.rejected += 1
                has_good |= not problem
                while has_good and held:
                    warnings.add(held.pop(0))
                if len(held) == _TRIED_ROWS:
                    break
                if max(map(len, self._pending.values())) >= _ROWS_AT_ONCE:
                    self._flush()
                yield
        if not has_good:
            raise InputError(held[0] if held else f"{name_of(path)}: the log is empty")

    def _add(self, item: Record | Rejected) -> str | None:
        """Add a row, or return what is wrong with it."""
        if isinstance(item, Rejected):
            return item.reason
        try:
            if isinstance(found := parse_record(item.data), LoggedSearch):
                self._add_search(found)
            elif found:
                self._add_hit(found)
        except InputError as error:
            return str(error)
        return None

    def _add_search(self, search: LoggedSearch) -> None:
        outcome = None if search.hits is None else "hits" if search.hits else "nothing"
        # A search with no id can have no click, but its hits were seen.
        key = search.id or f"\t{self._count}"
        self._start(search._replace(id=key), "guesses" if search.approximate else outcome)
        listed = enumerate(search.hits or (), search.offset + 1)
        self._pending["events"] += [(key, name, None, place, None, 0) for place, name in listed]

    def _add_hit(self, hit: LoggedHit) -> None:
        search, name, position, views, clicks, is_event = hit
        identity = search.id, search.text, search.options, search.session
        last, before = self._last or ((), None)
        # A table's rows are of one search until the positions start again.
        is_next_hit = name and (not before or before < (position or 0))
        if search.text and not (identity == last and (is_event or is_next_hit)):
            outcome = None if is_event else "hits" if name else "nothing"
            self._start(search if is_event else search._replace(id=""), outcome)
        self._last = identity, position
        if is_event:
            seen, chosen = (None, position) if clicks else (position, None)
            self._pending["events"].append((search.id, name, seen, None, chosen, clicks))
        elif name and search.text:
            self._pending["hits"].append((self._count, name, position, views, clicks))

    def _start(self, search: LoggedSearch, outcome: str | None) -> None:
        query = _query(search.text, search.options)
        self._count, self._last = self._count + 1, None
        if query:
            known = search.id or None, search.session or None, search.time, search.offset, outcome
            self._pending["searches"].append((self._count, *query, *known))

    def _flush(self) -> None:
        for table, rows in self._pending.items():
            if rows:
                marks = ", ".join("?" * len(rows[0]))
                self._database.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)
                rows.clear()


@lru_cache(4096)
def _query(text: str, written: str) -> tuple[str, str, str, str, bool, bool] | None:
    """Return the first columns of `searches`, or None for a query that cannot be saved."""
    options = SearchOptions.parse(written) if written else None
    if find_flaw(text.strip()) or len(text) > MAX_QUERY_LENGTH:
        return None
    if not options:
        return query_key(text), text.strip(), "", "", False, False
    own = options.normalized(text)
    limits = SearchOptions(own.mode._replace(prefix=False), own.filters)
    return (
        query_key(text),
        text.strip(),
        str(own),
        str(limits),
        options.mode.prefix,
        own.mode.prefix,
    )
