"""Notices that a plain client has written to one of our own indices."""

import shlex
from typing import Any

from anylipi.cluster import Cluster, faults
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.stored.locations import by_sequence
from anylipi.mappings.fields import texts_of
from anylipi.mappings.metadata import has_word_pages
from anylipi.mappings.outdated import CHECKED, NOT_DERIVED, has_words_of, stored_words
from anylipi.search.dsl import MATCH_NONE, Clause
from anylipi.search.parameters import MOST_FIELDS
from anylipi.search.sources import SeenSizes, SourceFetcher
from anylipi.search.views import IndexView

# The last writes of each shard that are checked, the most shards, and the longest text. More would
# notice more, and slow `/health` and a process's first search.
_LAST_WRITES, _MOST_SHARDS, _LONGEST_TEXT = 2, 16, 20_000


def underived(view: IndexView) -> Clause:
    """Return the query for the documents of our own indices that have no derived fields."""
    if not (ours := [member for member in view.target.members if member.is_ours]):
        return MATCH_NONE
    filters = [{"terms": {"_index": [member.index for member in ours]}}, NOT_DERIVED]
    if not all(has_word_pages(member.metadata.format) for member in ours):
        # In these formats, a document with no text has no derived field either.
        fields = view.metadata.searched[:MOST_FIELDS]
        filters.append(
            {"bool": {"should": [MATCH_NONE, *({"exists": {"field": f}} for f in fields)]}}
        )
    return {"bool": {"filter": filters}}


def underived_warning(name: str) -> str:
    """Return the warning for such documents."""
    return (
        f"{name!r} has documents that anylipi did not write, whose new words are found only as "
        f"typed. {_advice(name)}"
    )


def outdated_warning(cluster: Cluster, view: IndexView, sizes: SeenSizes) -> str | None:
    """Return a warning if one of the last writes changed a text and left its derived words.

    No query can find such documents, so this is a sample.
    """
    name, metadata = view.target.name, view.metadata
    fetch = SourceFetcher(cluster, view.target, sizes)
    for source in fetch(_last_written(cluster, view), [*metadata.searched, *CHECKED]):
        stored, texts = stored_words(source), texts_of(source, metadata.fields, metadata.id_field)
        for field in stored.keys() & texts.keys():
            is_short = sum(map(len, texts[field])) <= _LONGEST_TEXT
            if is_short and not has_words_of(texts[field], stored[field], source):
                return (
                    f"{name!r} has documents that were changed without anylipi, and are still "
                    f"found by their old words. {_advice(name)}"
                )
    return None


def _last_written(cluster: Cluster, view: IndexView) -> list[dict[str, Any]]:
    """Return the hits of each shard's last documents, without their sources."""
    name = view.target.name
    if not (ours := [member.index for member in view.target.members if member.is_ours]):
        return []
    query = {"terms": {"_index": ours}}
    last = {"query": query, "size": _LAST_WRITES, "sort": by_sequence("desc"), "_source": False}
    (found,) = cluster.msearch([(name, {**ANY, "query": query})])
    shards = range(min(found.get("_shards", {}).get("total", 0), _MOST_SHARDS))
    searches = [({"index": name, "preference": f"_shards:{n}"}, last) for n in shards]
    try:
        responses = cluster.msearch(searches)
    except ClusterError as error:
        if not faults.is_unsupported(error):
            raise
        return []
    return [hit for each in responses for hit in each["hits"]["hits"]]


def _advice(name: str) -> str:
    return (
        f"`anylipi attach --index {shlex.quote(name)}` mends them, and `--follow` keeps doing so."
    )
