"""A name as the matcher reads it: its parts, and each row of them that may be one word."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from anylipi.analyzer import keys_of, tokenize, visible_text
from anylipi.analyzer.stems import without_respect
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.names import parameters as p
from anylipi.names.compounds import may_be_joined, with_abdul
from anylipi.names.parts import Part, parts_of

# Son, daughter, wife and care of, whose letters would be taken for initials.
_RELATION = re.compile(r"\b[sdwc] ?/ ?o\b\.?", re.IGNORECASE)

# A remark in brackets, and another name after "alias", count no more than a title.
_ASIDE = re.compile(r"(?<=.)(?:\([^()]*\)|\s(?:alias|urf|उर्फ़?|ওরফে|عرف|@)\s.*)", re.IGNORECASE)


class Span(NamedTuple):
    """The parts from `start` up to `end`, read as one `word` at some `cost`, and its coarse key."""

    start: int
    end: int
    word: str
    key: str
    cost: float = 0


class Name(NamedTuple):
    """`words` has a span for each part that is no mere initial, and `others` the other readings."""

    parts: tuple[Part, ...]
    words: tuple[Span, ...]
    others: tuple[Span, ...]


@lru_cache(maxsize=1 << 15)
def read_name(text: str) -> Name:
    """Return a text as a name, which has no parts if the text has no words."""
    text = _RELATION.sub(" ", visible_text(text))
    tokens = tokenize(text)[: p.MOST_WORDS]
    parts = parts_of(text, tokens)
    for aside in _ASIDE.finditer(text):
        parts = [
            Part(part.word, is_rank=True) if aside.start() <= token.start < aside.end() else part
            for part, token in zip(parts, tokens, strict=True)
        ]
    if all(part.is_optional for part in parts):
        parts = [Part(part.word) for part in parts]
    words = [_span(at, at + 1, part.word) for at, part in enumerate(parts) if not part.is_initial]
    bare = [
        _span(each.start, each.end, stem, p.RESPECT_COST)
        for each in words
        if (stem := without_respect(each.word)) != each.word
    ]
    return Name(tuple(parts), tuple(words), (*bare, *_joined(parts)))


def _joined(parts: Sequence[Part]) -> Iterator[Span]:
    for start in range(len(parts)):
        for end in range(start + 2, min(start + p.MOST_JOINED, len(parts)) + 1):
            words = [part.word for part in parts[start:end]]
            word = "".join(words)
            if not may_be_joined(words) or len(word) > MAX_WORD_LENGTH:
                break
            if words[0] == "d" and not parts[start].letters:
                word = "di" + word[1:]
            elif any(part.is_initial for part in parts[start:end]):
                break
            yield Span(start, end, with_abdul(word), _joined_key(words), p.JOINED_COST)


def _span(start: int, end: int, word: str, cost: float = 0) -> Span:
    return Span(start, end, word, _key(word), cost)


def _joined_key(words: list[str]) -> str:
    """Far quicker than the key of the joined word, and near enough to it."""
    key = _key(words[0])
    for word in words[1:]:
        key += _key(word).removeprefix("a").removeprefix(key[-1:])
    return key


@lru_cache(maxsize=1 << 16)
def _key(word: str) -> str:
    """The coarse key has n for an m before a consonant, which a word's end does not show."""
    return keys_of([word], "coarse")[0][0].replace("m", "n")
