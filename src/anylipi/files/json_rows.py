"""The rows inside a JSON file: those of a wrapper, a database tool's dump or a search response."""

import logging
import re
import shlex
from collections.abc import Iterator

from anylipi.errors import InputError
from anylipi.files.json_cursor import Cursor
from anylipi.files.json_objects import read_json
from anylipi.files.json_survey import JsonSurvey, survey_json
from anylipi.files.json_walk import SOURCE, Walk
from anylipi.files.layouts import is_json_lines
from anylipi.files.notices import Warnings, some_of
from anylipi.files.records import Record, Rejected
from anylipi.files.streams import read_twice
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

WHOLE = "."
# jq and JSONPath write `hits.hits` as `.hits.hits[]` and `$.hits.hits[*]`.
_PATH_SYNTAX = re.compile(r"^\$(?=[.\[])|\[\*?\]")


def read_found_rows(
    text: Iterator[str], head: str, name: str, doubts: Warnings, *, in_folder: bool
) -> Iterator[Record | Rejected]:
    """Yield the rows of a wrapper or a dump, and say so. Any other file is read as it is."""
    with read_twice(text) as (first, again):
        survey = survey_json(Cursor(first, name), in_folder=in_folder)
        # In JSON Lines, a first line that lacks its last bracket seems to hold all the others.
        if survey.is_broken and is_json_lines(head) and "\n" in head.strip():
            survey = JsonSurvey()
        if survey.rows:
            _log.warning("%s", printable(f"{name}: {_account_of(survey)}"))
            yield from Walk(Cursor(again, name), survey.rows, None).rows()
            return
        if survey.doubtful:
            doubts.add(
                f"{name}: kept whole, though it holds "
                f"{some_of([*map(str, survey.doubtful)])}. For a document a row, "
                f"give --rows {shlex.quote(survey.doubtful[0].name)}"
            )
        yield from read_json(again, head, name)


def read_named_rows(text: Iterator[str], name: str, rows: str) -> Iterator[Record | Rejected]:
    """Yield the rows at a path, in each of the file's objects, or those of a dump's table."""
    with read_twice(text) as (first, again):
        survey = survey_json(Cursor(first, name), in_folder=False)
        path = f".{_PATH_SYNTAX.sub('', rows).strip('.')}".removesuffix(f".{SOURCE}")[1:]
        tables = [found for found in survey.lists if found.path != found.name == rows]
        known = tables or [found for found in survey.lists if found.path == path]
        walk = Walk(Cursor(again, name), known, None if tables else path)
        yield from walk.rows()
    if not walk.matched:
        there = some_of([*dict.fromkeys(map(str, survey.lists))])
        there = f"the lists are {there}" if there else "it starts with no list of objects"
        raise InputError(
            f"{name}: there are no rows at {rows!r}; {there}. --rows {WHOLE} keeps the file whole"
        )
    if walk.unmatched and not survey.rows:
        message = f"{name}: left out {walk.unmatched:,} object(s) that have no rows at {rows!r}"
        _log.warning("%s", printable(message))


def _account_of(survey: JsonSurvey) -> str:
    left_out = f", and left out {some_of(survey.left_out)}" if survey.left_out else ""
    return (
        f"took the documents from {some_of([*map(str, survey.rows)])}{left_out}. "
        f"--rows PATH names the list to take, and --rows {WHOLE} keeps the file whole"
    )
