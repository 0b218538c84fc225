"""Parses a query's text into loose words, "phrases" and -exclusions. There is no other syntax.

`the "taj mahal" -hotel` has the loose word `the`, the phrase `taj mahal` and the exclusion `hotel`.
Each word is repaired and given a `Role`. The next stage is `planning`.
"""

import re
from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from anylipi.analyzer import Token, alternates, tokenize, tokenize_literally
from anylipi.analyzer.stems import respectful_endings
from anylipi.errors import InputError
from anylipi.names.initials import Letters, named_by
from anylipi.names.parts import Part, parts_of
from anylipi.search.parameters import (
    FEWEST_WORDS_WITH_LIGHT,
    MAX_QUERY_LENGTH,
    MAX_RESULTS,
    MOST_ALIGNED_WORDS,
)
from anylipi.search.parsing import numbers
from anylipi.search.parsing.function_words import is_function_word, is_light
from anylipi.search.parsing.requests import request_words

# A minus excludes only at the start of a word, and not before a number, where it is a sign.
_PART = re.compile(r"""(?<!\S)-(?=[^\s\d-])(?:["“]([^"“”]*)["”]|(\S+))|["“]([^"“”]*)["”]""")
_AMPERSAND = re.compile(r"(?<=\S\s)&(?=\s+\S)")


class Role(Enum):
    """How much a word counts in its query. If a query has no content word, all become content."""

    CONTENT = auto()
    # `the`, `hai`, में.
    FUNCTION = auto()
    # A single letter or an initial.
    LETTER = auto()
    # Dr, Shri, or a respectful ending such as ji.
    TITLE = auto()


class Reading(NamedTuple):
    """Another way to read `length` query words, such as `tshirt` for `T-Shirt`.

    `text` is expanded like a query word. If `is_literal`, it is only searched for exactly.
    """

    length: int
    text: str
    is_literal: bool = False


class QueryWord(NamedTuple):
    """One word of a query: `text` as it was typed, and `word` as repaired.

    `readings` are the other readings that start at this word. `letters` has an item for each
    initial that the word may stand for, so two for `RK`. `is_initial` says that it is certainly one
    initial.
    """

    text: str
    word: str
    role: Role
    readings: tuple[Reading, ...] = ()
    letters: tuple[Letters, ...] = ()
    is_initial: bool = False

    @property
    def are_initials(self) -> bool:
        """Whether it is certainly initials: either one, or several run together as in RK."""
        is_glued = bool(self.letters) and self.text.isupper() and not {*"aeiou"} & {*self.word}
        return self.is_initial or is_glued


class ParsedQuery(NamedTuple):
    """A query's words, grouped by syntax.

    A run is a stretch of loose words between phrases and exclusions. Only words of the same run
    count as adjacent.
    """

    runs: list[list[QueryWord]]
    phrases: list[list[QueryWord]]
    exclusions: list[list[QueryWord]]

    def words(self) -> list[QueryWord]:
        """Return every word of the query."""
        return [word for part in self for words in part for word in words]

    def wanted(self) -> list[QueryWord]:
        """Return the words that are not excluded."""
        return [word for words in self.runs + self.phrases for word in words]

    @property
    def is_text(self) -> bool:
        """Whether it is so long that joined words, repeats and names are not looked for."""
        return len(self.words()) > MOST_ALIGNED_WORDS


def check_query(text: str) -> None:
    """Raise `InputError` if a query is too long."""
    if len(text) > MAX_QUERY_LENGTH:
        raise InputError(
            f"the query has {len(text):,} characters, and the limit is {MAX_QUERY_LENGTH:,}"
        )


def check_page(size: int, offset: int) -> None:
    """Raise `InputError` if a page is negative, or reaches past the cluster's result window."""
    if size < 0 or offset < 0:
        raise InputError("a page's size and offset cannot be negative")
    if size + offset > MAX_RESULTS:
        raise InputError(f"a search reaches only its first {MAX_RESULTS:,} hits")


def last_loose_words(text: str) -> list[str]:
    """Return the repaired words of the text's last run, or none if its last word is finished.

    A space, punctuation or a closing quotation mark finishes a word.
    """
    start = max((found.end() for found in _PART.finditer(text)), default=0)
    tokens = tokenize(text[start:])
    return (
        [token.word for token in tokens] if tokens and start + tokens[-1].end == len(text) else []
    )


def parse(text: str, has_requests: bool = True) -> ParsedQuery:
    """Split a query into its parts. A quotation mark that is not closed is only punctuation.

    With `has_requests`, the words of a spoken request, such as `show me`, are function words.
    """
    check_query(text)
    runs, phrases, exclusions = [], [], []
    end = 0
    for found in _PART.finditer(text):
        runs.append(_words(text[end : found.start()]))
        end = found.end()
        if found[3] is None:
            exclusions.append(_words(_AMPERSAND.sub("and", found[1] or found[2] or "")))
        else:
            phrases.append(_words(_AMPERSAND.sub("and", found[3])))
    runs.append(_words(text[end:]))
    is_sentence = sum(map(len, runs + phrases)) >= FEWEST_WORDS_WITH_LIGHT
    parts = [
        [_with_roles(tokens, is_sentence, text.isupper()) for tokens in part if tokens]
        for part in (runs, phrases, exclusions)
    ]
    for run in parts[0] if has_requests else ():
        for at in request_words([each.word for each in run], [each.text for each in run]):
            run[at] = run[at]._replace(role=Role.FUNCTION, is_initial=False)
    if all(word.role is not Role.CONTENT for word in ParsedQuery(*parts).wanted()):
        parts = [[[w._replace(role=Role.CONTENT) for w in row] for row in part] for part in parts]
    return ParsedQuery(*parts)


def _words(text: str) -> list[QueryWord]:
    tokens = tokenize(text)
    readings = [list(_literally(token)) for token in tokens]
    for start, end, word, is_doubtful in alternates(text, tokens):
        readings[start] += [Reading(end - start, word)] * (not is_doubtful)
    for found, (first, second) in zip(readings, pairwise(tokens), strict=False):
        if (first.word + second.word).isdecimal():
            joined = numbers.joined(first.word, text[first.end : second.start], second.word)
            found += [Reading(2, joined, is_literal=True)] * bool(joined)
    return [
        QueryWord(token.text, token.word, _role(part), tuple(found), part.letters, part.is_initial)
        for token, found, part in zip(tokens, readings, parts_of(text, tokens), strict=True)
    ]


def _role(part: Part) -> Role:
    """Return a word's role in a name. A dot may just end a sentence, so `है.` is not an initial."""
    if part.is_initial and (named_by(part.word) or not is_function_word(part.word)):
        return Role.LETTER
    return Role.TITLE if part.is_title else Role.CONTENT


def _literally(token: Token) -> Iterator[Reading]:
    """Yield the token as an index of format 1 stores it, if that differs."""
    row = " ".join(each.word for each in tokenize_literally(token.text))
    if row and row != token.word:
        yield Reading(1, row, is_literal=True)


def _with_roles(
    tokens: list[QueryWord], is_sentence: bool, is_all_capitals: bool
) -> list[QueryWord]:
    words: list[QueryWord] = []
    for token in tokens:
        is_function = is_function_word(token.word) and (is_sentence or not is_light(token.word))
        # Capitals make a word content, as in `IT jobs`, unless the whole query is in capitals.
        is_function &= is_all_capitals or not token.text.isupper()
        is_letter = len(token.word) == 1 and "a" <= token.word <= "z"
        # After a function word, `bhai` is a noun (`mera bhai`) and not a respectful ending.
        is_after_function = bool(words) and is_function_word(words[-1].word)
        if is_letter and (token is tokens[-1] or is_all_capitals or not is_function):
            role = Role.LETTER
        elif token.role is Role.LETTER or (
            token.role is Role.TITLE
            and not (is_after_function and token.word in respectful_endings())
        ):
            role = token.role
        else:
            role = Role.FUNCTION if is_function else Role.CONTENT
        words.append(token._replace(role=role, is_initial=token.is_initial and role is Role.LETTER))
    return words
