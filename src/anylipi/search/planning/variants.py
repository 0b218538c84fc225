"""Lists the variants of each query word, which are the forms that the lexicon is walked for.

`laxmi` gets the variant `lakshmi`, `pyaaaar` gets `pyaar` and `pyar`, and `IPL` gets आईपीएल.
Adjacent words are also tried as one word (`shiv kumar`).
"""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from anylipi.analyzer import stems
from anylipi.corrector import VOWELS
from anylipi.names.compounds import may_be_joined, with_abdul
from anylipi.names.initials import named_by
from anylipi.names.short_forms import shortened_to
from anylipi.search.parameters import (
    LONGEST_COMPOUND,
    LONGEST_TRIPLE,
    SHORT_FORM_COST,
    VARIANT_COST,
)
from anylipi.search.parsing import numbers, typing_habits
from anylipi.search.parsing.parse import ParsedQuery, Reading
from anylipi.search.planning.plan import Kind, Variant, Words
from anylipi.transliteration.model import x_as_ksh

_SIGNS, _BLOOD_GROUPS = "+#-", {("a",), ("b",), ("ab",), ("o",)}


class ExpansionInput(NamedTuple):
    """Everything about a query word that its expansion depends on. It is the word cache's key.

    `is_typed` is False for the target of a synonym, which gets no typos or splits.
    """

    words: Words
    may_be_initials: bool = False
    readings: tuple[Reading, ...] = ()
    is_typed: bool = True


def expansion_inputs(parsed: ParsedQuery, has_signs: bool = False) -> list[ExpansionInput]:
    """Return an input for each distinct query word, and for adjacent words that may be one word.

    Unless the index `has_signs` in its words, C++ is also read as C.
    """
    initials = {each.word for each in parsed.words() if typing_habits.are_initials(each)}
    readings: dict[Words, dict[Reading, None]] = {(each.word,): {} for each in parsed.words()}
    for row in (row for part in parsed for row in part):
        words = [each.word for each in row]
        for joined in () if parsed.is_text else _joinable(words):
            readings.setdefault(joined, {})
        for start, each in enumerate(row):
            for reading in () if has_signs and each.word[-1] in _SIGNS else each.readings:
                if reading.length == 1 or not parsed.is_text:
                    read = tuple(words[start : start + reading.length])
                    readings.setdefault(read, {})[reading] = None
    return [
        ExpansionInput(words, len(words) == 1 and words[0] in initials, tuple(found))
        for words, found in readings.items()
    ]


def _joinable(row: list[str]) -> Iterator[Words]:
    for count, longest in ((2, LONGEST_COMPOUND), (3, LONGEST_TRIPLE)):
        for start in range(len(row) - count + 1):
            words = tuple(row[start : start + count])
            if may_be_joined(words) and sum(map(len, words)) <= longest:
                yield words
    for are_letters, group in groupby(row, typing_habits.is_letter):
        if are_letters and len(letters := tuple(group)) > 1:
            yield letters
    yield from numbers.digit_group_runs(row)


def variants_of(item: ExpansionInput) -> Iterator[Variant]:
    """Yield the word itself, and then its other forms."""
    word = "".join(item.words)
    others = [each.text for each in item.readings if not each.is_literal and each.text != word]
    if len(item.words) > 1:
        names = "".join(typing_habits.letter_names(word)) if _are_letters(item.words) else word
        yield from (Variant(x, Kind.JOINED) for x in dict.fromkeys([word, with_abdul(word), names]))
        yield from (Variant(other, Kind.JOINED, is_fuzzy=True) for other in others)
        return
    forms = [word, x_as_ksh(word), with_abdul(word), *typing_habits.unstretched(word), *others]
    yield from (Variant(form, Kind.SOUND, is_fuzzy=True) for form in dict.fromkeys(forms))
    for stem in stems(word) or typing_habits.other_number(word):
        yield Variant(stem, Kind.INFLECTION, VARIANT_COST)
    if item.may_be_initials:
        names = "".join(typing_habits.letter_names(word))
        yield Variant(names, Kind.INITIALS, VARIANT_COST, len(word) > 1 and VOWELS.isdisjoint(word))
    for letter in "" if word.isascii() else named_by(word).usual:
        yield Variant(letter, Kind.INITIALS, VARIANT_COST)
    for entry in shortened_to(word):
        yield Variant(entry.full[0], Kind.SHORT_FORM, SHORT_FORM_COST, is_fuzzy=True)


def literals_of(item: ExpansionInput) -> list[str]:
    """Return the texts to search for exactly, such as `1 50 000` for `150000`."""
    literal = [each.text for each in item.readings if each.is_literal]
    grouped = numbers.groupings("".join(item.words))
    # A hyphen may be only punctuation, and `group b` asks for either sign.
    literal += [word + sign for word in item.words for sign in "+-" if item.words in _BLOOD_GROUPS]
    return [row for row in dict.fromkeys(literal + grouped) if row != " ".join(item.words)]


def _are_letters(words: Words) -> bool:
    return all(map(typing_habits.is_letter, words))
