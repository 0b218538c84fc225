"""Infers field types from a sample of documents.

A cluster goes by a field's first value, which often misleads: the first cell of a column of years
may be empty, and the first title may be `1984`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

from anylipi.mappings import cells
from anylipi.mappings.cells import Notation
from anylipi.mappings.fields import ROOT, leaves, mapped_name

LONGEST_KEYWORD = 256
# The kind of a column of sentences, some too long for a keyword. It gets no `.keyword` sub-field,
# which would be incomplete and take a fifth of the index.
PROSE = "prose"
_WORDS_OF_A_SENTENCE = 6
# Whole numbers that a double would round.
_LONG_INTEGER = re.compile(r"-?[0-9]{16,19}")
_CODE = re.compile(r"[-+]?[0-9.]+")
_DIGIT = re.compile(r"\d")
# How many characters of a cell a warning quotes.
_QUOTED = 40
# Each typed column adds to the cluster state. Columns past this limit are typed by their first
# value.
MOST_COLUMNS = 200


class InferredColumn(NamedTuple):
    """The inferred type of one field.

    - `kind` is `text`, PROSE, `double`, `long` or `date`. The last three have a `notation`.
    - `is_informal` is true if the cluster alone would misread some cells, such as `₹ 2,000`, or
      `007` in a text column.
    - `doubt` says why a column that looks like numbers or dates is left as text.
    - `stray` is an example of a cell that has digits but cannot be parsed.
    """

    kind: str
    notation: Notation | None = None
    is_informal: bool = False
    doubt: str | None = None
    stray: str | None = None


def infer_columns(sample: Iterable[Mapping[str, Any]]) -> dict[str, InferredColumn]:
    """Return the type of each field, by dotted path, judged by the majority of its values."""
    seen: defaultdict[str, _Tally] = defaultdict(_Tally)
    for document in sample:
        for name, value in leaves(document):
            path = mapped_name(name)
            if value is not None and value != "":
                seen[path].add(value)
            while path := path.rpartition(".")[0]:
                seen[path].kinds["object"] += 1
    return {
        path: column
        for path, tally in islice(seen.items(), MOST_COLUMNS)
        # Skip reserved names, and those that the cluster would read as patterns.
        if not (path.startswith(("_", f"{ROOT}.")) or "*" in path)
        if all(part.strip() for part in path.split(".")) and (column := tally.column())
    }


class _Tally:
    """Counts the kinds of values in one field, and notes its currencies and date orders."""

    def __init__(self) -> None:
        self.kinds = Counter[str]()
        self._is_informal = False
        self._stray: str | None = None
        self._currencies: dict[str, str] = {}
        # For each order of day and month, a cell that is valid only in that order. The key None has
        # a cell that is ambiguous.
        self._orders: dict[Notation | None, str] = {}

    def add(self, value: Any) -> None:
        if isinstance(value, bool | float):
            self.kinds["boolean" if isinstance(value, bool) else "double"] += 1
        else:
            text = value.isoformat() if hasattr(value, "isoformat") else str(value)
            self.kinds[self._kind_of(text)] += 1

    def _kind_of(self, text: str) -> str:
        if cells.PLAIN_NUMBER.fullmatch(text):
            return "long" if _LONG_INTEGER.fullmatch(text) else "double"
        if amount := cells.read_amount(text):
            self._is_informal = True
            if amount.currency:
                self._currencies.setdefault(amount.currency, text)
            return "double"
        if dates := cells.read_dates(text):
            self._is_informal |= not cells.PLAIN_DATE.fullmatch(text)
            if len(dates) == 1 or len({*dates.values()}) > 1:
                self._orders.setdefault(next(iter(dates)) if len(dates) == 1 else None, text)
            return "date"
        if self._stray is None and _DIGIT.search(text):
            self._stray = text[:_QUOTED]
        if cells.has_short_year(text):
            return "short year"
        if _CODE.fullmatch(text):
            return "code"
        if len(text) > LONGEST_KEYWORD:
            return "passage"
        return "sentence" if len(text.split()) >= _WORDS_OF_A_SENTENCE else "text"

    def column(self) -> InferredColumn | None:
        found = self._column()
        if found and found.notation:
            return found._replace(is_informal=self._is_informal, stray=self._stray)
        if found and found.kind == "text":
            is_mixed = any(
                self.kinds[kind] for kind in ("code", "double", "long", "date", "boolean")
            )
            return found._replace(is_informal=is_mixed)
        return found

    def _column(self) -> InferredColumn | None:
        kinds, half = self.kinds, self.kinds.total() / 2
        if kinds["object"] >= half or kinds["boolean"] == kinds.total():
            return None
        if kinds["long"] + kinds["double"] > half:
            if len(self._currencies) > 1:
                first, second, *_ = self._currencies.values()
                return InferredColumn(
                    "text", doubt=f"it mixes currencies, as in {first!r} and {second!r}"
                )
            return InferredColumn("long" if kinds["long"] else "double", Notation.NUMBER)
        if kinds["passage"] and kinds["passage"] + kinds["sentence"] > half:
            return InferredColumn(PROSE)
        if kinds["date"] > half:
            return self._dates()
        if kinds["date"] + kinds["short year"] > half:
            return InferredColumn(
                "text", doubt="its years have two digits; write dates as 2020-12-25"
            )
        return InferredColumn("text")

    def _dates(self) -> InferredColumn:
        proved = {order: cell for order, cell in self._orders.items() if order}
        if len(proved) == 1:
            return InferredColumn("date", next(iter(proved)))
        if not self._orders:
            return InferredColumn("date", Notation.DATE)
        shown = " and ".join(map(repr, (proved or self._orders).values()))
        doubt = f"day and month cannot be told apart in {shown}; write dates as 2020-12-25"
        return InferredColumn("text", doubt=doubt)
