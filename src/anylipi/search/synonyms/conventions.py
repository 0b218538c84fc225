"""Turns the conventions in a query into synonym rules of its own.

`besan 500 gm` gets the rule that `500 gm` finds 500, or पांच सौ, before g, gram or ग्राम. A form
that has other meanings is only ever part of such a phrase, with a neighbour from the query. So
`do kilo` finds 2 kg and `phase 2` finds Phase II, but `do` finds no 2.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from itertools import groupby

from anylipi.conventions import Column, Convention, Mention, Numeral, entries_in, mentions, numerals
from anylipi.conventions.by_sound import SoundFinder
from anylipi.conventions.numerals import in_digits, in_parts, in_roman, in_words
from anylipi.conventions.phones import dialled_as
from anylipi.search.parsing.function_words import is_function_word
from anylipi.search.parsing.numbers import groupings
from anylipi.search.parsing.parse import ParsedQuery, QueryWord, Role
from anylipi.search.planning.plan import Words
from anylipi.search.synonyms.targets import Slot, Target

# The query's words from one position to another, and what they find.
_Rule = tuple[int, int, Target]
# A quantity is converted to another unit if it comes to this much at least, and at most.
_CONVERTED = Fraction(1, 10), 10_000


def conventional(
    query: ParsedQuery, finder: SoundFinder, off: Collection[str]
) -> dict[Words, list[Target]]:
    """Return the targets of each stretch of a query's words, by all tables that are not `off`."""
    found = defaultdict[Words, list[Target]](list)
    for part in query:
        for words in part:
            row = _Row(words, finder, off)
            for start, end, target in row.rules(is_phrase=part is not query.runs):
                if end - start == 1 or not (query.is_text and part is query.runs):
                    found[row.words[start:end]].append(target)
    return dict(found)


class _Row:
    """Finds the rules of adjacent query words."""

    def __init__(self, row: Sequence[QueryWord], finder: SoundFinder, off: Collection[str]) -> None:
        self.words, self._roles = tuple(each.word for each in row), [each.role for each in row]
        self._finder, self._off = finder, off
        self._places = [] if "places" in off else finder.mentions(self.words, "places")

    def rules(self, is_phrase: bool) -> Iterator[_Rule]:
        for each in self._places:
            yield each.start, each.end, (self._slot(each),)
        for each in self._mentions("signs"):
            if each.entry.kind != "and":
                yield each.start, each.end, (self._slot(each),)
            elif is_phrase and self._is_inside(each):
                # An ampersand is no word, so its neighbours are adjacent.
                before = self._own(each.start - 1)
                yield each.start - 1, each.end, (before,)
                yield each.start - 1, each.end, (before, self._slot(each))
        for each in self._mentions("relations"):
            if not each.entry.kind and self._is_inside(each):
                yield each.start, each.end, (self._slot(each),)
        for each in self._mentions("qualifiers"):
            yield from self._qualified(each)
        for number in numerals(self.words):
            yield from self._measured(number) or self._numbered(number)
        yield from () if "phones" in self._off else self._phones()

    def _mentions(self, table: str) -> list[Mention]:
        return [] if table in self._off else mentions(self.words, table)

    def _is_inside(self, mention: Mention) -> bool:
        return mention.start > 0 and mention.end < len(self.words)

    def _is_content(self, at: int) -> bool:
        return 0 <= at < len(self.words) and self._roles[at] is Role.CONTENT

    def _slot(self, mention: Mention, entry: Convention | None = None) -> Slot:
        """Return the slot for the forms of an entry, by default the one that is mentioned."""
        typed, entry = self.words[mention.start : mention.end], entry or mention.entry
        sounded = [each for each in entry.of(Column.SOUNDED) if each != " ".join(typed)]
        return Slot(typed, entry.of(), sounded)

    def _own(self, at: int) -> Slot:
        """Return the slot for a query word itself, with its other names if it is a place."""
        names = (self._slot(each) for each in self._places if each[:2] == (at, at + 1))
        return next(names, Slot(self.words[at : at + 1], []))._replace(is_own=True)

    def _qualified(self, mention: Mention) -> Iterator[_Rule]:
        """Yield the rules for a qualifier beside a name. A letter comes only after it."""
        start, end, slot = mention.start, mention.end, self._slot(mention)
        is_letter = mention.entry.kind == "letter" or len(self.words[start]) == 1
        # India's has the word s, which is not South.
        after = slot._replace(written=[each for each in slot.written if each != "s"])
        before = slot._replace(written=[each for each in slot.written if len(each) > 1])
        if self._is_content(start - 1) and " ".join(slot.typed) in after.written:
            if self._roles[start] is not Role.FUNCTION or end == len(self.words):
                yield start - 1, end, (self._own(start - 1), after)
            if not is_letter:
                yield start - 1, end, (before, self._own(start - 1))
        if self._is_content(end) and not is_letter:
            yield start, end + 1, (before, self._own(end))
            yield start, end + 1, (self._own(end), after)

    def _measured(self, number: Numeral) -> list[_Rule]:
        """Return the rules for a number and the unit after it, if there is one."""
        if "units" in self._off or number.is_roman:
            return []
        rest, rules = self.words[number.end : number.end + 2], list[_Rule]()
        for found in self._finder.mentions(rest, "units"):
            unit = found._replace(start=number.end, end=number.end + found.end)
            for entry, value in () if found.start else _converted(unit.entry, number.value):
                forms = [*in_digits(value), *in_words(value)]
                rows = self._spellings(number, value, forms, value != number.value)
                rules += ((number.start, unit.end, (*x, self._slot(unit, entry))) for x in rows)
        # A number in digits or plain words is also found without its unit.
        return rules and [*rules, *self._alone(number)]

    def _numbered(self, number: Numeral) -> Iterator[_Rule]:
        """Yield the rules for a number alone, and for its doubtful forms beside each neighbour."""
        yield from self._alone(number)
        start, end, value = number[:3]
        typed = self.words[start:end]
        if "numbers" in self._off or (number.is_word and is_function_word(typed[0])):
            return
        forms = [*in_digits(value)[:1], *in_roman(value)]
        if self._is_content(start - 1) and number.column is not Column.COUNTING:
            words = [] if number.is_word else in_words(value, Column.WRITTEN, Column.DOUBTFUL)
            yield start - 1, end, (self._own(start - 1), Slot(typed, forms + words))
        if self._is_content(end) and not (number.is_roman and len(typed[0]) == 1):
            forms += [] if number.is_word else in_words(value)
            plain = [x for x in forms if x.isdecimal() or not (x in "ivx" or is_function_word(x))]
            yield start, end + 1, (Slot(typed, plain), self._own(end))

    def _alone(self, number: Numeral) -> Iterator[_Rule]:
        """Yield the rules for a certain number. A word finds digits, but is not translated."""
        if number.column is Column.WRITTEN and "numbers" not in self._off:
            value, forms = number.value, [*in_digits(number.value), *in_roman(number.value, True)]
            forms += [] if number.is_word else in_words(value, Column.WRITTEN)
            yield from ((*number[:2], x) for x in self._spellings(number, value, forms))

    def _spellings(
        self, number: Numeral, value: Fraction, forms: list[str], is_converted: bool = False
    ) -> Iterator[Target]:
        """Yield the ways to write a value: in these forms, in groups of digits, or in two parts."""
        typed = self.words[number.start : number.end]
        if "numbers" in self._off:
            yield (Slot(typed, in_digits(value) if is_converted else [" ".join(typed)]),)
            return
        yield (Slot(typed, [*forms, *groupings(forms[0])]),)
        if not number.is_word:
            yield from (tuple(Slot(typed, x) for x in parts) for parts in in_parts(value))

    def _phones(self) -> Iterator[_Rule]:
        for are_digits, group in groupby(
            range(len(self.words)), lambda x: self.words[x].isdecimal()
        ):
            run = list(group) if are_digits else []
            for start, end in {(x, x + 1) for x in run} | {(x, run[-1] + 1) for x in run[:1]}:
                typed = self.words[start:end]
                if forms := list(dialled_as("".join(typed))):
                    yield start, end, (Slot(typed, [x for y in forms for x in (y, *groupings(y))]),)


def _converted(unit: Convention, value: Fraction) -> Iterator[tuple[Convention, Fraction]]:
    """Yield a quantity in its own unit, and in each other that it is a round amount of."""
    yield unit, value
    for other in entries_in("units") if unit.kind else ():
        if other.kind == unit.kind and other.value != unit.value:
            amount = value * unit.value / other.value
            if _CONVERTED[0] <= amount <= _CONVERTED[1] and in_digits(amount):
                yield other, amount
