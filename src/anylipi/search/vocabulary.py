"""Asking the vocabulary for words whose keys are near a query word's."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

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
_SHORTEST_NEAR = 3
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
        *_within_one_edit(FINE, keys.fine[:2], _NEAR_FINE),
        *_within_one_edit(COARSE, keys.coarse[:1], _NEAR_COARSE),
    ]
    return {
        "query": {"bool": {"should": clauses}},
        "size": _CANDIDATES,
        # Sorting by the word settles ties alike on every copy, and hands it over with no fetch.
        "sort": ["_score", WORD],
        "stored_fields": "_none_",
        "track_total_hits": False,
    }


def _within_one_edit(field: str, keys: list[str], boost: int) -> list[dict[str, Any]]:
    fuzzy = [
        {"fuzzy": {field: {"value": key, "fuzziness": 1, "rewrite": "constant_score"}}}
        for key in keys
        if len(key) >= _SHORTEST_NEAR
    ]
    return [{"constant_score": {"filter": {"bool": {"should": fuzzy}}, "boost": boost}}] * bool(
        fuzzy
    )


def _exact(keys: Sequence[str]) -> dict[str, Any]:
    return {"query": {"terms": {FINE: list(keys)}}, "size": _MOST_HITS, "track_total_hits": False}
