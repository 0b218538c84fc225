"""Asking the vocabulary for words whose keys are near a query word's."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from anylipi.analyzer import SOUNDS
from anylipi.cluster import Cluster
from anylipi.cluster.catalog import NOT_FOUND
from anylipi.errors import ClusterError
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


class Neighbour(NamedTuple):
    """A word of the vocabulary. `whole` and `stem` say which of its forms came near."""

    word: str
    whole: bool
    stem: bool


class Found(NamedTuple):
    """The neighbours of each word that was looked up, and the words under each exact fine key."""

    neighbours: list[list[Neighbour]]
    by_key: dict[str, list[str]]


def look_up(
    cluster: Cluster, vocabulary: str, near: Sequence[LikelyKeys], exact: Sequence[str]
) -> Found | None:
    """Look everything up in one request. Return None if the vocabulary is missing."""
    bodies = [_near(keys) for keys in near] + [
        _exact(exact[start : start + _KEYS_IN_A_SEARCH])
        for start in range(0, len(exact), _KEYS_IN_A_SEARCH)
    ]
    try:
        responses = cluster.msearch(
            [(vocabulary, body) for body in bodies], filter_path="hits.hits.sort,hits.hits._source"
        )
    except ClusterError as error:
        if error.kind == NOT_FOUND:
            return None
        raise
    hits = [response.get("hits", {}).get("hits", ()) for response in responses]
    neighbours = [
        [
            Neighbour(word, bool(int(score) & ~_AS_STEM), bool(int(score) & _AS_STEM))
            for score, word in (hit["sort"] for hit in found)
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
        {"terms": {COARSE: _within_one_edit(keys.coarse[:1], _CLASSES), "boost": _NEAR_COARSE}},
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
