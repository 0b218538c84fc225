"""Infers field types from a sample of documents.

A cluster goes by a field's first value, which often misleads: the first cell of a column of years
may be empty, and the first title may be `1984`.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, NamedTuple

from anylipi.mappings.columns import dates
from anylipi.mappings.columns.amounts import PLAIN_NUMBER, Amount, read_amount
from anylipi.mappings.columns.notation import DATE, NUMBER, CellKind, Notation
from anylipi.mappings.fields import ROOT, leaves, mapped_name

LONGEST_KEYWORD = 256
# The kind of a column of sentences, some too long for a keyword. It gets no `.keyword` sub-field,
# which would be incomplete and take a fifth of the index.
PROSE = "prose"
_WORDS_OF_A_SENTENCE = 6
# Whole numbers that a double would round.
_LONG_INTEGER = re.compile(r"-?[0-9]{16,19}")
_CODE = re.compile(r"[-+]?[0-9.]+")
_LIST = re.compile(r"[0-9]+(,[0-9]+){2,}")
# Each typed column adds to the cluster state. Columns past this limit are typed by their first
# value.
MOST_COLUMNS = 200


class InferredColumn(NamedTuple):
    """The inferred type of one field.

    - `kind` is `text`, PROSE, `double`, `long` or `date`. The last three have a `notation`.
    - `is_informal` is true if the cluster alone would misread some cells, such as `₹ 2,000`, or
      `007` in a text column.
    - `doubt` says why a column that looks like numbers or dates is left as text.
    """

    kind: str
    notation: Notation | None = None
    is_informal: bool = False
    doubt: str | None = None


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
    has_commas = any(tally.has_decimal_commas for tally in seen.values())
    return {
        path: column
        for path, tally in islice(seen.items(), MOST_COLUMNS)
        # Skip reserved names, and those that the cluster would read as patterns.
        if not (path.startswith(("_", f"{ROOT}.")) or "*" in path)
        if all(part.strip() for part in path.split(".")) and (column := tally.column(has_commas))
    }


class _Tally:
    """Counts the kinds of values in one field, and notes how its numbers and dates are written."""

    def __init__(self) -> None:
        self.kinds = Counter[str]()
        self._is_informal = False
        # A cell of each kind.
        self._examples: dict[str, str] = {}
        # The cells that are numbers, for each decimal mark.
        self._amounts: dict[str, list[tuple[str, Amount]]] = {".": [], ",": []}
        # How many numbers can be read only with a decimal point.
        self._with_points = 0
        # Whether any cell has a point that may group thousands, as `12.593` has.
        self._may_be_grouped = False
        # For each order of day and month, a cell that is valid only in that order. The key None has
        # a cell that is ambiguous.
        self._orders: dict[CellKind | None, str] = {}

    def add(self, value: Any) -> None:
        if isinstance(value, bool | float):
            self.kinds["boolean" if isinstance(value, bool) else "double"] += 1
        else:
            text = value.isoformat() if hasattr(value, "isoformat") else str(value)
            kind = self._number_kind(text) or self._date_kind(text) or _text_kind(text)
            self.kinds[kind] += 1
            self._examples.setdefault(kind, text)

    def _number_kind(self, text: str) -> str | None:
        found = {mark: amount for mark in self._amounts if (amount := read_amount(text, mark))}
        for mark, amount in found.items():
            self._amounts[mark].append((text, amount))
        is_plain = bool(PLAIN_NUMBER.fullmatch(text))
        self._with_points += (is_plain or "." in found) and "," not in found
        self._may_be_grouped |= "." in text and len(set(found.values())) > 1
        if is_plain:
            return "long" if _LONG_INTEGER.fullmatch(text) else "double"
        if "." in found:
            self._is_informal = True
            return "measure" if found["."].unit else "double"
        return "decimal comma" if found and "," in text else None

    def _date_kind(self, text: str) -> str | None:
        if found := dates.read_dates(text):
            self._is_informal |= not dates.PLAIN_DATE.fullmatch(text)
            if len(found) == 1 or len({*found.values()}) > 1:
                self._orders.setdefault(next(iter(found)) if len(found) == 1 else None, text)
            return "date"
        if dates.has_short_year(text):
            return "short year"
        return "unknown time" if dates.starts_with_date(text) else None

    @property
    def has_decimal_commas(self) -> bool:
        """Whether most cells are numbers, of which more need a decimal comma than a point."""
        kinds = self.kinds
        # Beside `1,2,3`, a cell such as `1,2` is a list too.
        needs_comma = kinds["decimal comma"] > self._with_points and not kinds["list"]
        return needs_comma and 2 * len(self._amounts[","]) > kinds.total()

    def column(self, beside_commas: bool) -> InferredColumn | None:
        """Return the field's type. `beside_commas` of other fields, `12.593` is in thousands."""
        # `2,000` stays two thousand, since the other field may only be of lists such as `1,2`.
        is_grouped = beside_commas and self._may_be_grouped and not self._with_points
        has_commas = self.has_decimal_commas or is_grouped
        found = self._column("," if has_commas else ".")
        if found and found.notation:
            return found._replace(is_informal=self._is_informal or found.notation.decimal == ",")
        if found and found.kind == "text":
            typed = ("code", "double", "long", "date", "boolean")
            return found._replace(is_informal=any(self.kinds[kind] for kind in typed))
        return found

    def _column(self, decimal: str) -> InferredColumn | None:
        kinds, half = self.kinds, self.kinds.total() / 2
        if kinds["object"] >= half or kinds["boolean"] == kinds.total():
            return None
        if numbers := self._numbers(decimal, half):
            return numbers
        if kinds["passage"] and kinds["passage"] + kinds["sentence"] > half:
            return InferredColumn(PROSE)
        if kinds["date"] > half:
            return self._dates()
        if kinds["date"] + kinds["short year"] > half:
            return _text("its years have two digits; write dates as 2020-12-25")
        if kinds["date"] + kinds["unknown time"] > half:
            unread = self._examples["unknown time"]
            return _text(f"{unread!r} cannot be parsed; write times as 2020-12-25 10:30+05:30")
        return InferredColumn("text")

    def _numbers(self, decimal: str, half: float) -> InferredColumn | None:
        """Return the column's type if most of its cells are numbers."""
        kinds, amounts = self.kinds, self._amounts[decimal]
        units = {amount.unit: cell for cell, amount in amounts if amount.unit}
        has_units = sum(bool(amount.unit) for _, amount in amounts) > half
        count = kinds["long"] + kinds["double"] + kinds["decimal comma"] * (decimal == ",")
        if count <= half and not has_units:
            return None
        measured = {unit.dimension: cell for unit, cell in units.items() if has_units}
        currencies = {amount.currency: cell for cell, amount in amounts if amount.currency}
        for what, examples in (("currencies", currencies), ("kinds of unit", measured)):
            if len(examples) > 1:
                first, second, *_ = examples.values()
                return _text(f"it mixes {what}, as in {first!r} and {second!r}")
        notation = Notation(CellKind.NUMBER, decimal)
        if has_units:
            notation = notation._replace(unit=max(units).symbol, mixes_units=len(units) > 1)
        return InferredColumn(
            "long" if kinds["long"] and notation == NUMBER else "double", notation
        )

    def _dates(self) -> InferredColumn:
        proved = {order: cell for order, cell in self._orders.items() if order}
        if len(proved) == 1:
            return InferredColumn("date", Notation(next(iter(proved))))
        if not self._orders:
            return InferredColumn("date", DATE)
        shown = " and ".join(map(repr, (proved or self._orders).values()))
        return _text(f"day and month cannot be told apart in {shown}; write dates as 2020-12-25")


def _text(doubt: str) -> InferredColumn:
    return InferredColumn("text", doubt=doubt)


def _text_kind(text: str) -> str:
    if _CODE.fullmatch(text):
        return "code"
    if _LIST.fullmatch(text):
        return "list"
    if len(text) > LONGEST_KEYWORD:
        return "passage"
    return "sentence" if len(text.split()) >= _WORDS_OF_A_SENTENCE else "text"
