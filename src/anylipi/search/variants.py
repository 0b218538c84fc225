"""The other ways to read a query word: as its stem or as initials, split, or joined to the next."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from anylipi.analyzer import Token, keys_of, script_of, stems
from anylipi.search import typing_habits
from anylipi.search.plan import Kind
from anylipi.search.syntax import Parsed
from anylipi.transliteration import readable
from anylipi.transliteration.model import written_out

_SHORTEST_PART = 3
_LONGEST_NAME = 24
# A word is cut in each of this many of its likeliest keys.
_KEYS_TO_CUT = 4
# What a match loses, in log odds, for being found through a variant.
_STEM_COST, _INITIALS_COST = 2.0, 2.0


class Variant(NamedTuple):
    """A word to look up for a query word. One that is not `thorough` must match a key exactly."""

    word: str
    kind: Kind
    thorough: bool
    cost: float = 0.0


def variants(token: Token) -> Iterator[Variant]:
    """Yield the word itself, and then what else it may stand for."""
    word = token.word
    for form in dict.fromkeys([word, written_out(word), *typing_habits.unstretched(word)]):
        yield Variant(form, Kind.SOUND, True)
    for stem in stems(word):
        yield Variant(stem, Kind.INFLECTION, False, _STEM_COST)
    if typing_habits.are_initials(token):
        yield Variant(
            "".join(typing_habits.letter_names(word)), Kind.INITIALS, False, _INITIALS_COST
        )
    if letter := typing_habits.letter_named(word):
        yield Variant(letter, Kind.INITIALS, False, _INITIALS_COST)


def cuts(token: Token, keys: list[str]) -> list[list[list[str]]]:
    """Return the rows of words that a document may have for this one, by their fine keys.

    Each place in a row has choices. `keys` are the word's own, the likeliest first.
    """
    rows = [
        # A key has no doubled letters, so the two parts of `rammohan` share one.
        [[key[:place]], [key[place:], key[place - 1 :]]]
        for key in keys[:_KEYS_TO_CUT]
        if len(key) <= _LONGEST_NAME
        for place in range(_SHORTEST_PART, len(key) - _SHORTEST_PART + 1)
    ]
    if len(token.word) > 1 and typing_habits.are_initials(token):
        forms = (list(token.word), typing_habits.letter_names(token.word))
        letters, names = (keys_of(form, "fine")[0] for form in forms)
        rows.append([list(choices) for choices in zip(letters, names, strict=True)])
    return rows


def joins(parsed: Parsed) -> Iterator[tuple[tuple[str, ...], Variant]]:
    """Yield neighbouring query words with the one word that a document may have for them."""
    for run in parsed.runs:
        words = [token.word for token in run]
        for pair in pairwise(words):
            joined = "".join(pair)
            alike = script_of(pair[0]) == script_of(pair[1]) and all(map(readable, pair))
            if alike and len(joined) <= _LONGEST_NAME:
                yield pair, Variant(joined, Kind.JOINED, False)
        for are_letters, group in groupby(
            words, lambda word: len(word) == 1 and "a" <= word <= "z"
        ):
            if are_letters and len(letters := tuple(group)) > 1:
                for joined in (
                    "".join(letters),
                    "".join(typing_habits.letter_names("".join(letters))),
                ):
                    yield letters, Variant(joined, Kind.JOINED, False)
