"""Loads the tables of conventions, and finds their forms as written in a row of words."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from anylipi.analyzer import repair
from anylipi.analyzer.tables import read_table

# What an index's owner can turn off. Ordinals go with numbers, and endings with places.
SWITCHES = (
    "compounds",
    "numbers",
    "phones",
    "places",
    "qualifiers",
    "relations",
    "requests",
    "signs",
    "units",
)
_FOLDER = Path(__file__).with_name("tables")


class Column(StrEnum):
    """How a form matches. `tables/README.md` explains each."""

    SOUNDED = "sounded"
    WRITTEN = "written"
    DOUBTFUL = "doubtful"
    COUNTING = "counting"


@dataclass(frozen=True, eq=False)
class Convention:
    """A row of a table. Each of its `forms` is repaired words with spaces between them."""

    table: str
    kind: str
    value: Fraction
    forms: dict[Column, list[str]]

    def of(self, *columns: Column) -> list[str]:
        """Return the forms in these columns, or in all."""
        return [form for column in columns or Column for form in self.forms[column]]

    def unsounded(self, word: str) -> "Convention":
        """Return the entry, with the form that is this word matched only as written."""
        moved = [each for each in self.forms[Column.SOUNDED] if each.replace(" ", "") == word]
        sounded = [each for each in self.forms[Column.SOUNDED] if each not in moved]
        forms = {Column.SOUNDED: sounded, Column.WRITTEN: self.forms[Column.WRITTEN] + moved}
        return replace(self, forms=self.forms | forms)


class Mention(NamedTuple):
    """`words[start:end]` are a form of an `entry`, from this `column`."""

    start: int
    end: int
    entry: Convention
    column: Column


@cache
def entries_in(table: str) -> list[Convention]:
    """Return the rows of a table."""
    return [
        Convention(
            table,
            row.get("kind", ""),
            Fraction(row.get("value") or 0),
            {each: _forms(row.get(each, "")) for each in Column},
        )
        for row in read_table(table, _FOLDER)
    ]


def mentions(words: Sequence[str], table: str) -> list[Mention]:
    """Return each form of a table that repaired words have, except those inside a longer one."""
    by_first_word, found = _by_first_word(table), list[Mention]()
    for start, word in enumerate(words):
        for row, entry, column in by_first_word.get(word, ()):
            end = start + len(row)
            is_inside = any(x.end >= end and x[:2] != (start, end) for x in found[-1:])
            if row == list(words[start:end]) and not is_inside:
                found.append(Mention(start, end, entry, column))
    return found


def _forms(cell: str) -> list[str]:
    return [" ".join(map(repair, form.split())) for form in cell.split(",") if form.strip()]


@cache
def _by_first_word(table: str) -> dict[str, list[tuple[list[str], Convention, Column]]]:
    """Index a table's forms, the longest first."""
    forms = [(x.split(), each, c) for each in entries_in(table) for c in Column for x in each.of(c)]
    found = defaultdict(list)
    for form in sorted(forms, key=lambda each: -len(each[0])):
        found[form[0][0]].append(form)
    return dict(found)
