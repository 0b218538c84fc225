"""Asking the vocabulary for words whose keys are near a query word's."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from anylipi.analyzer import SOUNDS
from anylipi.cluster import Cluster
from anylipi.mappings.vocabulary import COARSE, FINE, STEM_COARSE, STEM_FINE, WORD
from anylipi.transliteration.likely_keys import LikelyKeys

# More candidates find a few more words; each costs the cluster and the model about 20 µs.
_CANDIDATES = 48
# Each clause scores a power of two, so that a score both ranks a word and says how it matched.
_SAME_FINE, _SAME_STEM, _NEAR_FINE, _SAME_COARSE, _COARSE_STEM, _NEAR_COARSE = 32, 16, 8, 4, 2, 1
_AS_STEM = _SAME_STEM | _COARSE_STEM
# Shorter keys have so many neighbours that the cluster would pick among them blindly.
_NEAR_LENGTHS = range(3, 33)
_FINE_LETTERS = {letter for sound in SOUNDS.values() for letter in sound.modified} - {"y"}
_CLASSES = {letter for sound in SOUNDS.values() for letter in sound.coarse} | {"a"}
_KEYS_IN_A_SEARCH = 500
_MOST_HITS = 5000

Search = dict[str, Any]


class Neighbour(NamedTuple):
    """A word of the vocabulary. `whole` and `stem` say which of its forms came near."""

    word: str
    whole: bool
    stem: bool


class Found(NamedTuple):
    """The neighbours of each word that was looked up, and the words under each exact fine key."""

    neighbours: list[list[Neighbour]]
    by_key: dict[str, list[str]]


def search(
    cluster: Cluster, vocabularies: Sequence[str], searches: Sequence[Search], keep: str
) -> list[list[Any]] | None:
    """Return the hits of each search in the vocabularies together, or None if there is none.

    Each vocabulary adds its share of hits, since they may all hold the same words.
    """
    if not vocabularies:
        return None
    sized = [
        {**each, "size": min(each["size"] * len(vocabularies), _MOST_HITS)} for each in searches
    ]
    responses = cluster.msearch(
        [(",".join(vocabularies), each) for each in sized],
        filter_path=keep,
        ignore_unavailable=True,
    )
    if any(not response["_shards"]["total"] for response in responses):
        return None
    return [response.get("hits", {}).get("hits", []) for response in responses]


def look_up(
    cluster: Cluster, vocabularies: Sequence[str], near: Sequence[LikelyKeys], exact: Sequence[str]
) -> Found | None:
    """Look everything up in one request. Return None if there is no vocabulary."""
    bodies = [_near(keys) for keys in near] + [
        _exact(exact[start : start + _KEYS_IN_A_SEARCH])
        for start in range(0, len(exact), _KEYS_IN_A_SEARCH)
    ]
    if (hits := search(cluster, vocabularies, bodies, "hits.hits.sort,hits.hits._source")) is None:
        return None
    neighbours = [
        [
            Neighbour(word, bool(int(score) & ~_AS_STEM), bool(int(score) & _AS_STEM))
            for score, word in dict.fromkeys(tuple(hit["sort"]) for hit in found)
        ]
        for found in hits[: len(near)]
    ]
    by_key: defaultdict[str, dict[str, None]] = defaultdict(dict)
    for hit in (hit for found in hits[len(near) :] for hit in found):
        for key in hit["_source"][FINE]:
            by_key[key][hit["_source"][WORD]] = None
    return Found(neighbours, {key: sorted(words) for key, words in by_key.items()})


def _near(keys: LikelyKeys) -> dict[str, Any]:
    clauses = [
        {"terms": {FINE: keys.fine, "boost": _SAME_FINE}},
        {"terms": {STEM_FINE: keys.fine, "boost": _SAME_STEM}},
        {"terms": {COARSE: keys.coarse, "boost": _SAME_COARSE}},
        {"terms": {STEM_COARSE: keys.coarse, "boost": _COARSE_STEM}},
        {"terms": {FINE: near_keys(keys.fine), "boost": _NEAR_FINE}},
        {"terms": {COARSE: near_coarse_keys(keys.coarse), "boost": _NEAR_COARSE}},
    ]
    return {
        "query": {"bool": {"should": clauses}},
        "size": _CANDIDATES,
        # Sorting by the word settles ties alike on every copy, and hands it over with no fetch.
        "sort": ["_score", WORD],
        "stored_fields": "_none_",
        "track_total_hits": False,
    }


def near_keys(fine: list[str]) -> list[str]:
    """Return the fine keys within one edit of a word's two likeliest."""
    return _within_one_edit(fine[:2], _FINE_LETTERS)


def near_coarse_keys(coarse: list[str]) -> list[str]:
    """Return the coarse keys within one edit of a word's likeliest."""
    return _within_one_edit(coarse[:1], _CLASSES)


def longer_keys(fine: str) -> list[str]:
    """Return the fine keys that go on from this one by one letter or two."""
    return [fine + first + second for first in _FINE_LETTERS for second in ("", *_FINE_LETTERS)]


def _within_one_edit(keys: list[str], alphabet: set[str]) -> list[str]:
    """Listing them costs the cluster far less than a fuzzy query, which some clusters forbid."""
    near = []
    for key in keys:
        for place in range(len(key) + 1) if len(key) in _NEAR_LENGTHS else ():
            before, rest, after = key[:place], key[place:], key[place + 1 :]
            near += [before + letter + tail for tail in (rest, after) for letter in alphabet]
            near += [before + after, before + after[:1] + rest[:1] + after[1:]]
    return near


def _exact(keys: Sequence[str]) -> dict[str, Any]:
    return {"query": {"terms": {FINE: list(keys)}}, "size": _MOST_HITS, "track_total_hits": False}
