"""Finds indexed words that are two words of a name written as one: राजनारायण for Raj Narain."""

from collections.abc import Collection, Sequence

from rapidfuzz.distance import Indel

from anylipi.analyzer import keys_of
from anylipi.cluster import Cluster
from anylipi.linkage import parameters as p
from anylipi.mappings.vocabulary import COARSE, is_alternate
from anylipi.search import lookup
from anylipi.search.parameters import MAX_RESULTS, SHORTEST_JOINED_COARSE


def find_joined(
    cluster: Cluster, vocabularies: Sequence[str], joined: Collection[str]
) -> dict[str, list[str]]:
    """Return, for each joined text, the closest indexed words that have the same coarse key.

    It sends one request, and does not use the model.
    """
    keys = zip(joined, *keys_of(list(joined), "coarse", "fine"), strict=True)
    long = [each for each in keys if len(each[1]) >= SHORTEST_JOINED_COARSE]
    if not (long and vocabularies):
        return {}
    query = {"terms": {COARSE: list({coarse: None for _, coarse, _ in long})}}
    search = lookup.sorted_by_word({"query": query, "size": MAX_RESULTS, "sort": []}, 1)
    named = [(",".join(vocabularies), search)]
    (response,) = cluster.msearch(named, filter_path=lookup.KEEP, ignore_unavailable=True)
    entries = {hit["sort"][0]: None for hit in response.get("hits", {}).get("hits", ())}
    words = [word for word in entries if not is_alternate(word)]
    by_key: dict[str, list[tuple[str, str]]] = {}
    for word, coarse, fine in zip(words, *keys_of(words, "coarse", "fine"), strict=True):
        by_key.setdefault(coarse, []).append((word, fine))
    return {text: _nearest(fine, by_key.get(coarse, [])) for text, coarse, fine in long}


def _nearest(fine: str, words: list[tuple[str, str]]) -> list[str]:
    ranked = sorted((Indel.distance(fine, key), word) for word, key in words)
    return [word for _, word in ranked[: p.MAX_TERMS]]
