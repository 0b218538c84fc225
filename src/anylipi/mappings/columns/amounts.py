"""Parses numbers as people type them, such as `₹ 1,50,000`, `1450,50` and `2.5 kg`."""

import re
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from anylipi.mappings.columns.notation import Notation, forms, normalize, table_rows

# A number as a program writes it. Digits with a leading zero are a code, such as a telephone
# number, and so is `12E3`.
PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+][0-9]+)?")
# What a cluster reads rightly in a column that is known to be of numbers, such as `05` and `.5`.
CLUSTER_NUMBER = re.compile(
    r" *[-+]?(([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+][0-9]+)?|[0-9]\.[0-9]+[eE][0-9]+) *"
)

# For each decimal mark, digits grouped in lakhs (1,50,000), in thousands or not at all.
_GROUPED = {
    ".": r"[1-9]\d?(?:,\d\d)*,\d{3}|[1-9]\d{0,2}(?:,\d{3})+|0|[1-9]\d*",
    ",": r"[1-9]\d{0,2}(?:[. ]\d{3})+|0|[1-9]\d*",
}
_AMOUNTS = {
    mark: re.compile(rf"(-?)([^\d-]*)(-?)({grouped})(?:[{mark}](\d+))?(\D*?)(?:[/,][-=]|%)?")
    for mark, grouped in _GROUPED.items()
}
_DIMENSIONS = ("mass", "volume", "length", "storage")
# `4G` is a network and `2M` two million, though `4g` and `2 M` are measures.
_NOT_A_MEASURE = re.compile(r"\d[GM]$")


class Unit(NamedTuple):
    """A unit of measure. `size` is in the smallest unit of its `dimension`."""

    dimension: str
    size: int
    symbol: str


class Amount(NamedTuple):
    """A number, with the name of its currency or its unit if it has one."""

    number: Decimal
    currency: str | None = None
    unit: Unit | None = None


def read_amount(text: str, decimal: str = ".") -> Amount | None:
    """Parse a cell such as `Rs. 2,000/-`, `२५,०००`, `1.5 lakh`, `12%` or `5 kg`, or return None."""
    if not (found := _AMOUNTS[decimal].fullmatch(normalize(text))):
        return None
    sign, before, inner_sign, whole, fraction, after = found.groups()
    words = after.split()
    scale = forms("scale").get(words[0].removesuffix(".")) if words else None
    names = [each.removesuffix(".") for each in [*before.split(), *words[bool(scale) :]]]
    if len(names) > 1 or (sign and inner_sign):
        return None
    digits = "".join(filter(str.isdigit, whole)) + (f".{fraction}" if fraction else "")
    number = Decimal(sign + inner_sign + digits) * int(scale or 1)
    if not names:
        return Amount(number)
    if names[0] in forms("currency"):
        return Amount(number, forms("currency")[names[0]])
    unit = None if before.strip() or _NOT_A_MEASURE.search(text) else _units().get(names[0])
    return Amount(number, unit=unit) if unit else None


def read_number(text: str, notation: Notation) -> str | None:
    """Return a cell as a plain number in its column's unit, or None if it does not fit."""
    amount = read_amount(text, notation.decimal)
    if amount and amount.unit:
        own = _units().get(notation.unit.lower())
        if not own or own.dimension != amount.unit.dimension:
            return None
        return f"{amount.number * amount.unit.size / own.size:f}"
    if notation.mixes_units:
        return None
    if amount:
        return f"{amount.number:f}"
    return text.strip() if CLUSTER_NUMBER.fullmatch(text) else None


def write_number(value: int | float, notation: Notation) -> int | float | str:
    """Return a column's value in a form that `read_number` reads back: a number, or `500 g`."""
    number, own = Decimal(str(value)), _units().get(notation.unit.lower())
    if not own and (read := read_number(str(value), notation)) and Decimal(read) == number:
        return value
    unit = own
    if own and notation.mixes_units:
        smallest = number * own.size
        alike = [each for each in _units().values() if each.dimension == own.dimension]
        unit = max((each for each in alike if each.size <= abs(smallest)), default=own)
        number = smallest / unit.size
    text = f"{number.normalize():f}".replace(".", notation.decimal)
    return f"{text} {unit.symbol}" if unit else text


@cache
def _units() -> dict[str, Unit]:
    return {
        form.lower(): Unit(dimension, int(size), written[0])
        for dimension in _DIMENSIONS
        for size, written in table_rows(dimension)
        for form in written
    }
