"""Parses a name into its parts, and into the spans of parts that may be read as one word."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from anylipi.analyzer import keys_of, tokenize
from anylipi.analyzer.stems import without_honorific
from anylipi.analyzer.tokens import MAX_WORD_LENGTH
from anylipi.conventions import Convention
from anylipi.fonts import Font, read_alone, read_in
from anylipi.names import parameters as p
from anylipi.names.compounds import may_be_joined, with_abdul
from anylipi.names.parts import Part, parts_of
from anylipi.names.respellings import other_spellings, with_usual_ending
from anylipi.names.senses import split_relation, with_senses

# A remark in brackets, or another name after "alias", is optional like a title.
_ASIDE = re.compile(
    r"(?<=.)(?:[(\[][^()\[\]]*[)\]]|\s(?:alias|urf|उर्फ़?|ওরফে|عرف|@)\s.*)", re.IGNORECASE
)


class Span(NamedTuple):
    """`parts[start:end]` of a name, read as one `word` with the coarse key `key`.

    `cost` is subtracted from the log-odds of any match with this reading.
    """

    start: int
    end: int
    word: str
    key: str
    cost: float = 0


class Name(NamedTuple):
    """A parsed name.

    `words` has a span for each part, except those that are certainly initials. `respelt` has other
    spellings and names of those words. `others` has those too, with the words that have lost an
    honorific suffix, and neighbouring words joined.

    The first `own` parts are the name itself. Any more are those of the relative that `relation`
    introduces, as S/O does.
    """

    parts: tuple[Part, ...]
    words: tuple[Span, ...]
    respelt: tuple[Span, ...]
    others: tuple[Span, ...]
    own: int
    relation: Convention | None


@lru_cache(maxsize=1 << 15)
def read_name(text: str, font: Font | None = None, off: tuple[str, ...] = ()) -> Name:
    """Parse a text as a name, given its row's legacy font and the tables that are `off`.

    A text with no words gives a name with no parts.
    """
    text = read_in(text, font) if font else read_alone(text)
    own_text, relation, relative = split_relation(text, "relations" not in off)
    own = _parts(own_text, off)
    parts = (own + _parts(relative, off))[: p.MAX_WORDS]
    words = [_span(at, at + 1, part.word) for at, part in enumerate(parts) if not part.is_initial]
    bare = [
        _span(each.start, each.end, stem, p.HONORIFIC_COST)
        for each in words
        if (stem := without_honorific(each.word)) != each.word
    ]
    respelt = [
        _span(start, end, word, p.RESPELT_COST)
        for start, end, word in other_spellings([part.word for part in parts], off)
    ]
    others = (x for x in (*respelt, *bare, *_joined(parts, off)) if not x.start < len(own) < x.end)
    return Name(tuple(parts), tuple(words), tuple(respelt), tuple(others), len(own), relation)


def _parts(text: str, off: tuple[str, ...]) -> list[Part]:
    tokens = tokenize(text)[: p.MAX_WORDS]
    parts = parts_of(text, tokens)
    for aside in _ASIDE.finditer(text):
        parts = [
            Part(part.word, is_rank=True) if aside.start() <= token.start < aside.end() else part
            for part, token in zip(parts, tokens, strict=True)
        ]
    if all(part.is_optional for part in parts):
        parts = [Part(part.word) for part in parts]
    return with_senses(parts, text, tokens, off)


def _joined(parts: Sequence[Part], off: tuple[str, ...]) -> Iterator[Span]:
    for start in range(len(parts)):
        for end in range(start + 2, min(start + p.MAX_JOINED, len(parts)) + 1):
            words = [part.word for part in parts[start:end]]
            word = "".join(words)
            if not may_be_joined(words) or len(word) > MAX_WORD_LENGTH:
                break
            if words[0] == "d" and not parts[start].letters:
                word = "di" + word[1:]
            elif any(part.is_initial for part in parts[start:end]) or parts[end - 1].is_qualifier:
                break
            yield Span(start, end, with_abdul(word), _joined_key(words), p.JOINED_COST)
            for other in with_usual_ending(word, off):
                yield _span(start, end, other, p.JOINED_COST + p.RESPELT_COST)


def _span(start: int, end: int, word: str, cost: float = 0) -> Span:
    return Span(start, end, word, _key(word), cost)


def _joined_key(words: list[str]) -> str:
    """Approximate the joined word's key from its words' cached keys, which is far faster."""
    key = _key(words[0])
    for word in words[1:]:
        key += _key(word).removeprefix("a").removeprefix(key[-1:])
    return key


@lru_cache(maxsize=1 << 16)
def _key(word: str) -> str:
    """Return the coarse key with m as n, since joining words can turn a final m into an n."""
    return keys_of([word], "coarse")[0][0].replace("m", "n")
