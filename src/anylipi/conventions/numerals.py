"""Reads numbers in digits, words and Roman numerals, and lists the ways to write one."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from anylipi.conventions.entries import Column, Convention, entries_in, mentions

# With a leading zero or more digits, it is a code.
_DIGITS = re.compile(r"(?:0|[1-9]\d{0,9})(?:\.\d{1,3})?")
_ONES = ["", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"]
# Up to XXIX. Larger ones are seldom used, and are sizes and words: XL, mix.
_ROMAN = {"x" * tens + _ONES[n]: 10 * tens + n for tens, n in product(range(3), range(10))}
del _ROMAN[""]
# A shorter Roman numeral may be a word or an initial.
_SURE_ROMAN = 3
_HUNDRED, _THOUSAND = 100, 1000


class Numeral(NamedTuple):
    """`words[start:end]` are a number. `column` is WRITTEN if they can be nothing else."""

    start: int
    end: int
    value: Fraction
    column: Column
    is_word: bool = False

    @property
    def is_roman(self) -> bool:
        """Whether it is a Roman numeral that may be something else."""
        return self.column is Column.DOUBTFUL and not self.is_word


def numerals(words: Sequence[str]) -> list[Numeral]:
    """Return the numbers among repaired words. `2 lakh 50 hazar` is one, and so is `12 th`."""
    atoms = {
        x.start: Numeral(x.start, x.end, x.entry.value, x.column, True)
        for x in mentions(words, "numbers")
    }
    for at, word in enumerate(words):
        if word in _ROMAN:
            column = Column.WRITTEN if len(word) >= _SURE_ROMAN else Column.DOUBTFUL
            atoms[at] = Numeral(at, at + 1, Fraction(_ROMAN[word]), column)
        elif word[0].isdecimal() and _DIGITS.fullmatch(word):
            end = at + 1 + len(mentions(words[at + 1 : at + 2], "ordinals"))
            atoms[at] = Numeral(at, end, Fraction(word), Column.WRITTEN)
    found = list[Numeral]()
    for start in sorted(atoms):
        if not found or start >= found[-1].end:
            found.append(_composed(atoms[start], atoms))
    return found


def _composed(first: Numeral, atoms: dict[int, Numeral]) -> Numeral:
    """Multiply by the hundreds and lakhs that follow a number, and add what follows those."""

    def multiplies(atom: Numeral | None) -> bool:
        return atom is not None and atom.is_word and atom.value >= _HUNDRED

    total, group, last = Fraction(0), first.value, first
    while (atom := atoms.get(last.end)) and not first.is_roman:
        is_tens = last.is_word and last.value >= 20 and not last.value % 10
        room = last.value if multiplies(last) else 10 * is_tens
        if multiplies(atom) and 0 < group < atom.value:
            group *= atom.value
            total, group = (
                (total + group, Fraction(0)) if atom.value >= _THOUSAND else (total, group)
            )
        elif atom.value < room and (atom.is_word or multiplies(atoms.get(atom.end))):
            group += atom.value
        else:
            break
        last = atom
    return first if last is first else Numeral(first.start, last.end, total + group, Column.WRITTEN)


def in_digits(value: Fraction) -> list[str]:
    """Return a number with up to three decimals as digits: 2.5, 2.50 and 2.500."""
    places = (n for n in range(4) if (value * 10**n).denominator == 1)
    return [f"{float(value):.{n}f}" for n in places]


def in_roman(value: Fraction, is_sure: bool = False) -> list[str]:
    """Return its Roman numeral, if it has one. With `is_sure`, only one that is nothing else."""
    return [x for x, n in _ROMAN.items() if n == value and len(x) >= _SURE_ROMAN * is_sure]


def in_words(value: Fraction, *columns: Column) -> list[str]:
    """Return the single words for a number, from these columns or from all."""
    return entry.of(*columns) if (entry := _by_value().get(value)) else []


def in_parts(value: Fraction) -> Iterator[tuple[list[str], list[str]]]:
    """Yield the ways to write a number in two parts, as the forms of each: 1.5 lakh, forty two."""
    for size in (each for each in _by_value() if _HUNDRED <= each <= value):
        count = value / size
        is_round = (count * (_HUNDRED if size > _THOUSAND else 2)).denominator == 1
        if is_round and count < size and count < _THOUSAND:
            yield in_digits(count) + in_words(count), in_words(size)
    if 20 < value < _HUNDRED and value % 10 >= 1:
        yield in_words(value - value % 10), in_words(value % 10)


@cache
def _by_value() -> dict[Fraction, Convention]:
    return {each.value: each for each in entries_in("numbers")}
