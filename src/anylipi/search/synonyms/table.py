"""Encodes synonym rules as compressed pages, which are stored in the vocabulary.

The first pages are the buckets of a hash table, keyed by the coarse key of a phrase's first word. A
search reads only the few that its words hash to. The remaining pages hold the rules as they were
written. This layout is part of the stored format of known pairs.
"""

import zlib
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import orjson

from anylipi.analyzer import keys_of, tokenize
from anylipi.names.compounds import may_be_joined
from anylipi.search.planning.plan import Words
from anylipi.storage.tuning_pages import PageSet
from anylipi.terminal import progress

MAX_RULES = 100_000
# The most phrases in a rule, and words in a phrase. Each phrase is stored with a copy of all its
# targets, so a rule's size grows with the square of its phrases.
MAX_PHRASES, MAX_WORDS = 200, 32
_PHRASES_ON_A_PAGE = 64
_RULES_ON_A_PAGE = 2000

# `{bucket_key: {phrase: targets}}`. Phrases and targets are repaired words joined by spaces.
Bucket = Mapping[str, Mapping[str, Sequence[str]]]


class Rule(NamedTuple):
    """One synonym rule, as the user wrote it.

    A search for any of the `phrases` also finds the `targets`. With no targets, the phrases find
    each other.
    """

    phrases: tuple[str, ...]
    targets: tuple[str, ...] = ()


class SynonymTable(NamedTuple):
    """Locates an index's stored synonyms, and gives the numbers of bucket pages and of rules."""

    page_set: PageSet
    buckets: int
    rules: int

    def page_of(self, key: str) -> int:
        """Return the number of the page with the phrases whose first word has this coarse key."""
        return _hash(key) % self.buckets


def words_in(phrase: str) -> Words:
    """Return a phrase's repaired words. A decimal is two."""
    return tuple(part for token in tokenize(phrase) for part in token.word.split("."))


def bucket_key(coarse: Sequence[str]) -> str:
    """Return a phrase's key within its bucket: the coarse keys of its first two words."""
    return " ".join(coarse[:2])


def coarse_keys(words: Sequence[str]) -> list[str]:
    """Return each word's coarse key by rule, or the word itself if it has none."""
    return [key or word for key, word in zip(keys_of(words, "coarse")[0], words, strict=True)]


def to_pages(rules: Sequence[Rule]) -> tuple[SynonymTable, list[bytes]]:
    """Encode rules. Return the table that describes them, and the pages to store."""
    by_phrase = _targets_by_phrase(rules)
    words = list({word: None for phrase in by_phrase for word in phrase[:2]})
    coarse = dict(zip(words, coarse_keys(words), strict=True))
    count = len(by_phrase) // _PHRASES_ON_A_PAGE + 1
    buckets: list[dict[str, dict[str, list[str]]]] = [{} for _ in range(count)]
    for phrase, targets in by_phrase.items():
        keys = [coarse[word] for word in phrase[:2]]
        buckets[_hash(keys[0]) % count].setdefault(bucket_key(keys), {})[" ".join(phrase)] = [
            *targets
        ]
    starts = range(0, len(rules), _RULES_ON_A_PAGE)
    written = [[tuple(rule) for rule in rules[at : at + _RULES_ON_A_PAGE]] for at in starts]
    pages = [zlib.compress(orjson.dumps(content)) for content in (*buckets, *written)]
    return SynonymTable(PageSet.of(pages), count, len(rules)), pages


def read_page(page: bytes) -> Any:
    """Decode a page: a `Bucket`, or a list of rules."""
    return orjson.loads(zlib.decompress(page))


def rules_in(table: SynonymTable, pages: Sequence[bytes]) -> Iterator[Rule]:
    """Yield the rules as they were written, given all of a table's pages."""
    for page in pages[table.buckets :]:
        yield from (Rule(tuple(phrases), tuple(targets)) for phrases, targets in read_page(page))


def _targets_by_phrase(rules: Sequence[Rule]) -> dict[Words, dict[str, None]]:
    """Map each phrase to its targets in all rules. Rules are not chained through shared phrases."""
    by_phrase: dict[Words, dict[str, None]] = {}
    with progress("preparing", "rules", len(rules)) as advance:
        for rule in rules:
            phrases = list(map(words_in, rule.phrases))
            targets = [" ".join(each) for each in list(map(words_in, rule.targets)) or phrases]
            for phrase in phrases:
                others = dict.fromkeys(each for each in targets if each != " ".join(phrase))
                # A two-word phrase is also filed as one word, so `lalmirch` triggers `lal mirch`.
                is_compound = len(phrase) == 2 and may_be_joined(phrase)
                for form in [phrase, ("".join(phrase),)][: 1 + is_compound] if others else ():
                    by_phrase.setdefault(form, {}).update(others)
            advance(1)
    return by_phrase


def _hash(key: str) -> int:
    return zlib.crc32(key.encode())
