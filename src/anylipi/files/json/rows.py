"""Reads the rows nested in a JSON file: an API response, a database dump or a search response.

This takes two passes. `survey` finds the lists of rows, and `walk` reads them.
"""

import logging
import re
import shlex
from collections.abc import Iterator

from anylipi.errors import InputError
from anylipi.files.json.cursor import Cursor
from anylipi.files.json.objects import read_json
from anylipi.files.json.survey import JsonSurvey, survey_json
from anylipi.files.json.walk import SOURCE, RowWalker
from anylipi.files.layouts import is_json_lines
from anylipi.files.notices import Warnings
from anylipi.files.records import Record, Rejected
from anylipi.files.text.streams import read_twice
from anylipi.messages import short_list
from anylipi.terminal import printable

_log = logging.getLogger(__name__)

WHOLE = "."
# jq and JSONPath write `hits.hits` as `.hits.hits[]` and `$.hits.hits[*]`.
_PATH_SYNTAX = re.compile(r"^\$(?=[.\[])|\[\*?\]")


def read_detected_rows(
    text: Iterator[str], head: str, name: str, kept_whole: Warnings, *, in_folder: bool
) -> Iterator[Record | Rejected]:
    """Yield the rows of a wrapper or dump, and log which were taken. Read other JSON unchanged."""
    with read_twice(text) as (first, again):
        survey = survey_json(Cursor(first, name), in_folder=in_folder)
        # If the first line of JSON Lines lacks its closing bracket, it looks like a wrapper around
        # the other lines.
        if survey.is_broken and is_json_lines(head) and "\n" in head.strip():
            survey = JsonSurvey()
        if survey.rows:
            _log.warning("%s", printable(f"{name}: {_describe_unwrapping(survey)}"))
            yield from RowWalker(Cursor(again, name), survey.rows, None).rows()
            return
        if survey.doubtful:
            kept_whole.add(
                f"{name}: kept whole, though it holds "
                f"{short_list([*map(str, survey.doubtful)])}. For one document per row, "
                f"give --rows {shlex.quote(survey.doubtful[0].name)}"
            )
        yield from read_json(again, head, name)


def read_named_rows(text: Iterator[str], name: str, rows: str) -> Iterator[Record | Rejected]:
    """Yield the rows at the path `rows` in each top-level object, or in the dump table so named."""
    with read_twice(text) as (first, again):
        survey = survey_json(Cursor(first, name), in_folder=False)
        path = f".{_PATH_SYNTAX.sub('', rows).strip('.')}".removesuffix(f".{SOURCE}")[1:]
        tables = [found for found in survey.lists if found.path != found.name == rows]
        known = tables or [found for found in survey.lists if found.path == path]
        walk = RowWalker(Cursor(again, name), known, None if tables else path)
        yield from walk.rows()
    if not walk.matched:
        there = short_list([*dict.fromkeys(map(str, survey.lists))])
        there = f"the lists are {there}" if there else "it starts with no list of objects"
        raise InputError(
            f"{name}: there are no rows at {rows!r}; {there}. --rows {WHOLE} keeps the file whole"
        )
    if walk.unmatched and not survey.rows:
        message = f"{name}: left out {walk.unmatched:,} object(s) that have no rows at {rows!r}"
        _log.warning("%s", printable(message))


def _describe_unwrapping(survey: JsonSurvey) -> str:
    left_out = f", and left out {short_list(survey.left_out)}" if survey.left_out else ""
    return (
        f"took the documents from {short_list([*map(str, survey.rows)])}{left_out}. "
        f"--rows PATH names the list to take, and --rows {WHOLE} keeps the file whole"
    )
