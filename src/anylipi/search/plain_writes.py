"""Notices that a plain client has written to one of our own indices."""

import shlex

from anylipi.cluster import Cluster
from anylipi.cluster.adapter import ANY
from anylipi.mappings.fields import ROOT, Derived, texts_of
from anylipi.mappings.metadata import has_word_pages
from anylipi.mappings.outdated import NOT_DERIVED, has_words_of, stored_words
from anylipi.search.dsl import MATCH_NONE, Clause, Search
from anylipi.search.parameters import LONGEST_HIGHLIGHTED, MOST_FIELDS
from anylipi.search.views import IndexView

# The last writes of each shard that are checked, and the most shards.
_LAST_WRITES, _MOST_SHARDS = 2, 16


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


def outdated_warning(cluster: Cluster, view: IndexView) -> str | None:
    """Return a warning if one of the last writes changed a text and left its derived words.

    No query can find such documents, so this is a sample.
    """
    target, metadata = view.target, view.metadata
    if not (ours := [member.index for member in target.members if member.is_ours]):
        return None
    query = {"terms": {"_index": ours}}
    (found,) = cluster.msearch([(target.name, {**ANY, "query": query})])
    last: Search = {"query": query, "size": _LAST_WRITES, "track_total_hits": False}
    last |= {"sort": {"_seq_no": "desc"}, "_source": [*metadata.searched, f"{ROOT}.{Derived.WORD}"]}
    shards = range(min(found["_shards"]["total"], _MOST_SHARDS))
    searches = [({"index": target.name, "preference": f"_shards:{n}"}, last) for n in shards]
    for hit in (hit for each in cluster.msearch(searches) for hit in each["hits"]["hits"]):
        source = hit.get("_source", {})
        stored, texts = stored_words(source), texts_of(source, metadata.fields, metadata.id_field)
        for field in stored.keys() & texts.keys():
            is_short = sum(map(len, texts[field])) <= LONGEST_HIGHLIGHTED
            if is_short and not has_words_of(texts[field], stored[field]):
                return (
                    f"{target.name!r} has documents that were changed without anylipi, and are "
                    f"still found by their old words. {_advice(target.name)}"
                )
    return None


def _advice(name: str) -> str:
    return (
        f"`anylipi attach --index {shlex.quote(name)}` mends them, and `--follow` keeps doing so."
    )
