"""Rules to pages: a hash table by the key of a phrase's first word, then the rules as written.

A search reads only the few pages that its words' keys fall on. The layout is part of the stored
format of known pairs.
"""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import orjson

from anylipi.analyzer import keys_of, tokenize
from anylipi.names.compounds import may_be_joined
from anylipi.search.plan import Words
from anylipi.storage.tuning_pages import Attachment
from anylipi.terminal import progress

MAX_RULES = 100_000
# Of one rule, and the words of one. Each phrase's page has a copy of all that it stands for.
MAX_PHRASES, MAX_WORDS = 200, 32
_PHRASES_ON_A_PAGE = 64
_RULES_ON_A_PAGE = 2000

# Under a key of `key_of`: each phrase with all that it stands for, their words between spaces.
Bucket = Mapping[str, Mapping[str, Sequence[str]]]


class Rule(NamedTuple):
    """Phrases as the user wrote them. They find the `targets`, or else each other."""

    phrases: tuple[str, ...]
    targets: tuple[str, ...] = ()


class SynonymTable(NamedTuple):
    """What an index stores of its synonyms. The first so many pages are `buckets`."""

    attachment: Attachment
    buckets: int
    rules: int

    def page_of(self, key: str) -> int:
        """Return the page of the phrases whose first word has this coarse key."""
        return _hash(key) % self.buckets


def words_in(phrase: str) -> Words:
    """Return a phrase's repaired words."""
    return tuple(token.word for token in tokenize(phrase))


def bucket_key(coarse: Sequence[str]) -> str:
    """Return where in its bucket a phrase is, given its words' coarse keys."""
    return " ".join(coarse[:2])


def coarse_keys(words: Sequence[str]) -> list[str]:
    """Return each word's coarse key by rule, or the word itself if it has none."""
    return [key or word for key, word in zip(keys_of(words, "coarse")[0], words, strict=True)]


def to_pages(rules: Sequence[Rule]) -> tuple[SynonymTable, list[bytes]]:
    """Return the table of some rules, and its pages."""
    meanings = _meanings(rules)
    words = list({word: None for phrase in meanings for word in phrase[:2]})
    coarse = dict(zip(words, coarse_keys(words), strict=True))
    count = len(meanings) // _PHRASES_ON_A_PAGE + 1
    buckets: list[dict[str, dict[str, list[str]]]] = [{} for _ in range(count)]
    for phrase, targets in meanings.items():
        keys = [coarse[word] for word in phrase[:2]]
        buckets[_hash(keys[0]) % count].setdefault(bucket_key(keys), {})[" ".join(phrase)] = [
            *targets
        ]
    starts = range(0, len(rules), _RULES_ON_A_PAGE)
    written = [[tuple(rule) for rule in rules[at : at + _RULES_ON_A_PAGE]] for at in starts]
    pages = [zlib.compress(orjson.dumps(content)) for content in (*buckets, *written)]
    return SynonymTable(Attachment.of(pages), count, len(rules)), pages


def read_page(page: bytes) -> Any:
    """Return a `Bucket`, or some of the rules."""
    return orjson.loads(zlib.decompress(page))


def rules_in(table: SynonymTable, pages: Sequence[bytes]) -> Iterator[Rule]:
    """Yield the rules as they were written, given all of a table's pages."""
    for page in pages[table.buckets :]:
        yield from (Rule(tuple(phrases), tuple(targets)) for phrases, targets in read_page(page))


def _meanings(rules: Sequence[Rule]) -> dict[Words, dict[str, None]]:
    """Rules with a phrase in common add up for that phrase, and for no other."""
    meanings: dict[Words, dict[str, None]] = {}
    with progress("preparing", "rules", len(rules)) as advance:
        for rule in rules:
            phrases = list(map(words_in, rule.phrases))
            targets = [" ".join(each) for each in list(map(words_in, rule.targets)) or phrases]
            for phrase in phrases:
                others = dict.fromkeys(each for each in targets if each != " ".join(phrase))
                # `lalmirch` is `lal mirch`.
                is_compound = len(phrase) == 2 and may_be_joined(phrase)
                for form in [phrase, ("".join(phrase),)][: 1 + is_compound] if others else ():
                    meanings.setdefault(form, {}).update(others)
            advance(1)
    return meanings


def _hash(key: str) -> int:
    return zlib.crc32(key.encode())
