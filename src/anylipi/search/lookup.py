"""Looks an expansion's keys up in the vocabulary, to fetch the words that may match.

`madurai` has the fine key `madurai` and the coarse key `mtr`. The lookup fetches entries with those
keys or keys one edit away, and entries whose stems have them, such as மதுரையில். It aims for
recall: the next stage, `candidates`, rejects most of what it finds.
"""

from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from functools import lru_cache
from itertools import chain, filterfalse, islice, repeat
from typing import Any, NamedTuple

from anylipi.analyzer import stems
from anylipi.mappings.vocabulary import (
    COARSE,
    FINE,
    STEM_COARSE,
    STEM_FINE,
    WORD,
    is_alternate,
    reading_of,
)
from anylipi.search.dsl import Search
from anylipi.search.near_keys import near_coarse_keys, near_fine_keys
from anylipi.search.parameters import CACHED_FORMS, MAX_RESULTS, MOST_ENTRIES
from anylipi.search.plan import Expansion, Kind, Variant
from anylipi.transliteration import readable
from anylipi.transliteration.likely_keys import NO_KEYS

# The `filter_path` for the part of a response that `read_entries` needs.
KEEP = "hits.hits.sort"
# Each clause is boosted by a different power of two, so a hit's score is a bit mask of the clauses
# that it matched. A score is a 32-bit float, which holds this many bits exactly.
_BITS = 24


class Nearness(IntEnum):
    """How closely an entry's key matched a variant's. Lower is closer."""

    SAME_KEY = 0
    NEAR_KEY = 1
    COARSE_KEY = 2


# A vocabulary word, whether it matched through its stem, and how closely. A query word has hundreds
# of these, and a plain tuple is the fastest to create.
Entry = tuple[str, bool, Nearness]


@lru_cache(maxsize=CACHED_FORMS)
def forms_of(word: str, by_stem: bool) -> tuple[str, ...]:
    """Return the forms of an entry that the model compares: its word, or its stems if `by_stem`."""
    reading = reading_of(word)
    return tuple(filter(None, map(readable, stems(reading) if by_stem else [reading])))


class Entries(NamedTuple):
    """The vocabulary words found for each of an expansion's variants, splits and letters."""

    variants: tuple[tuple[Entry, ...], ...]
    splits: tuple[tuple[tuple[str, ...], ...], ...]
    spelt_out: tuple[tuple[str, ...], ...]


# Where a variant is looked up, as (field, nearness, by_stem). A fuzzy variant uses all of these.
# The stem of a Latin word uses the first two, since `awards` may be written with an Indic plural.
# Joined words use `_JOINED_FIELDS`, and any other variant uses only the first.
_FIELDS = (
    (FINE, Nearness.SAME_KEY, False),
    (STEM_FINE, Nearness.SAME_KEY, True),
    (FINE, Nearness.NEAR_KEY, False),
    (STEM_FINE, Nearness.NEAR_KEY, True),
    (COARSE, Nearness.COARSE_KEY, False),
    (STEM_COARSE, Nearness.COARSE_KEY, True),
)
_JOINED_FIELDS = ((FINE, Nearness.SAME_KEY, False), (COARSE, Nearness.COARSE_KEY, False))


def searches_for(expansion: Expansion, vocabularies: int) -> list[Search]:
    """Return the search bodies that look up an expansion. `vocabularies` is how many there are."""
    if not vocabularies:
        return []
    wanted = [(field, keys) for variant in expansion.variants for field, keys in _keys(variant)]
    wanted += [(FINE, keys) for row in (*expansion.splits, expansion.spelt_out) for keys in row]
    clauses = (_scored_by_bit(wanted[n : n + _BITS]) for n in range(0, len(wanted), _BITS))
    page = {"size": MOST_ENTRIES, "sort": ["_score"]}
    searches = ({"query": {"bool": {"should": each}}, **page} for each in clauses)
    return [sorted_by_word(search, vocabularies) for search in searches]


def sorted_by_word(search: Search, vocabularies: int) -> Search:
    """Add the entry's word to a vocabulary search as its last sort key.

    That breaks ties alike on every replica, and returns the word with no fetch phase. The size is
    multiplied by the number of `vocabularies`, since they may all hold the same words.
    """
    return search | {
        "size": min(search["size"] * vocabularies, MAX_RESULTS),
        "sort": [*search["sort"], WORD],
        "stored_fields": "_none_",
        "track_total_hits": False,
    }


def words_found(response: Mapping[str, Any]) -> list[str]:
    """Return the words in the response to a search that was made by `sorted_by_word`."""
    return [hit["sort"][-1] for hit in response.get("hits", {}).get("hits", ())]


def _keys(variant: Variant) -> list[tuple[str, list[str]]]:
    _, fine, coarse = variant.keys
    keys = {Nearness.SAME_KEY: fine + variant.written.fine}
    if variant.is_fuzzy:
        edited = variant.keys if variant.allows_edits else NO_KEYS
        keys[Nearness.NEAR_KEY] = near_fine_keys(edited.fine)
        keys[Nearness.COARSE_KEY] = (
            coarse + variant.written.coarse + near_coarse_keys(edited.coarse)
        )
    else:
        keys[Nearness.COARSE_KEY] = variant.written.coarse
    return [(field, keys[nearness]) for field, nearness, _ in _fields_of(variant)]


def _fields_of(variant: Variant) -> Sequence[tuple[str, Nearness, bool]]:
    if variant.kind is Kind.JOINED and not variant.is_fuzzy:
        return _JOINED_FIELDS
    is_plural = variant.kind is Kind.INFLECTION and variant.word.isascii()
    return _FIELDS if variant.is_fuzzy else _FIELDS[: 1 + is_plural]


def _scored_by_bit(wanted: list[tuple[str, list[str]]]) -> list[dict[str, Any]]:
    return [
        {"terms": {field: list(dict.fromkeys(keys)), "boost": 1 << (_BITS - 1 - position)}}
        for position, (field, keys) in enumerate(wanted)
    ]


def read_entries(expansion: Expansion, responses: Sequence[Mapping[str, Any]]) -> Entries:
    """Decode the responses to the searches of `searches_for`."""
    # With no vocabulary there are no responses.
    found = chain(_words_by_clause(responses), repeat(()))
    variants = []
    for variant in expansion.variants:
        nearest: dict[tuple[str, bool], Entry] = {}
        for (_, nearness, by_stem), words in zip(_fields_of(variant), found, strict=False):
            for word in words:
                nearest.setdefault((word, by_stem), (word, by_stem, nearness))
        variants.append(tuple(nearest.values()))
    parts = (tuple(filterfalse(is_alternate, words)) for words in found)
    splits = tuple(tuple(islice(parts, len(row))) for row in expansion.splits)
    return Entries(tuple(variants), splits, tuple(islice(parts, len(expansion.spelt_out))))


def _words_by_clause(responses: Sequence[Mapping[str, Any]]) -> Iterator[tuple[str, ...]]:
    for response in responses:
        by_score: dict[int, list[str]] = {}
        for hit in response.get("hits", {}).get("hits", ()):
            by_score.setdefault(int(hit["sort"][0]), []).append(hit["sort"][1])
        for bit in reversed(range(_BITS)):
            yield tuple(w for score, words in by_score.items() if score >> bit & 1 for w in words)
