"""How many documents hold each word, from the index's own term statistics."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from anylipi.cluster import Cluster, path
from anylipi.mappings.description import Description
from anylipi.mappings.fields import ROOT, UNLISTED, Derived

# The cluster counts statistics on one shard. Any fixed routing makes it the same shard every time.
_ROUTING = "0"
_FILTER = "term_vectors.*.terms.*.doc_freq,term_vectors.*.field_statistics.doc_count"


@dataclass(frozen=True)
class Statistics:
    """`counts` gives a word's documents by field, on one of `shards` shards.

    `unlisted` says that some documents went in without adding their words to the vocabulary.
    """

    documents: int
    counts: dict[str, dict[str, int]]
    fields: tuple[str, ...]
    shards: int
    unlisted: bool

    @cached_property
    def _most(self) -> dict[str, int]:
        return {word: max(counts.values()) for word, counts in self.counts.items()}

    def count(self, word: str, field: str | None = None) -> int:
        """Return about how many documents hold the word; 0 only if it is certain that none do."""
        found = (
            self._most.get(word, 0) if field is None else self.counts.get(word, {}).get(field, 0)
        )
        return found * self.shards or int(self.shards > 1)

    def fields_with(self, word: str) -> Collection[str]:
        """Return the fields that may hold the word."""
        return self.fields if self.shards > 1 else self.counts.get(word, ())


def fetch_statistics(
    cluster: Cluster, description: Description, words: Collection[str]
) -> Statistics:
    """Return the statistics of these words in every searched field."""
    probe = {"query": {"term": {f"{ROOT}.{UNLISTED}": True}}, "size": 0, "terminate_after": 1}
    state = cluster.request("POST", path(description.index, "_search"), probe)
    shards = state["_shards"]["total"]
    names = {Derived.WORD.of(field): field for field in description.searched}
    documents, counts = 0, dict[str, dict[str, int]]()
    if words and names:
        # The statistics of a made-up document that holds all of the words in each field.
        body = {"doc": dict.fromkeys(names, " ".join(words)), "fields": list(names)}
        flags = {"term_statistics": True, "positions": False, "offsets": False, "realtime": False}
        params = flags | {"routing": _ROUTING, "filter_path": _FILTER}
        answer = cluster.request("POST", path(description.index, "_termvectors"), body, params)
        for name, vector in (answer or {}).get("term_vectors", {}).items():
            documents = max(documents, vector.get("field_statistics", {}).get("doc_count", 0))
            for word, term in vector.get("terms", {}).items():
                if term["doc_freq"] > 0:
                    counts.setdefault(word, {})[names[name]] = term["doc_freq"]
    unlisted = state["hits"]["total"]["value"] > 0
    return Statistics(documents * shards, counts, description.searched, shards, unlisted)
