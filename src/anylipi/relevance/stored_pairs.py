"""Known pairs and synonyms as an index keeps them."""

import time
from collections.abc import Sequence
from dataclasses import replace

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.mappings.metadata import IndexMetadata
from anylipi.search.known_pairs import TOPIC, KnownPairs, tables_of
from anylipi.search.parameters import STATE_LIFETIME
from anylipi.search.synonyms.table import Rule, rules_in, to_pages
from anylipi.storage import catalog, tuning_pages, vocabularies


def store_known_pairs(
    cluster: Cluster, name: str, known: KnownPairs, rules: Sequence[Rule] = ()
) -> None:
    """Replace all that each index under a name has. A search has the old, or else the new."""
    metadata_list = catalog.read_metadata_each(cluster, name)
    earlier = [(each, table) for each in metadata_list for table in tables_of([each])]
    if rules:
        table, pages = to_pages(rules)
        known = replace(known, synonyms=table)
        for each in metadata_list:
            tuning_pages.store(cluster, each, pages)
    catalog.store_tuning(cluster, name, TOPIC, known.to_json())
    if stale := [(each, table) for each, table in earlier if table != known.synonyms]:
        # Until then a searcher may still read the old pages.
        time.sleep(STATE_LIFETIME)
        for each, table in stale:
            if not _is_in_use(cluster, each, table.attachment):
                tuning_pages.remove(cluster, each, table.attachment)


def stored_rules(cluster: Cluster, metadata_list: Sequence[IndexMetadata]) -> list[Rule]:
    """Return the synonyms of some indices as they were written."""
    rules: dict[Rule, None] = {}
    for table, metadata in tables_of(metadata_list).items():
        if not (pages := tuning_pages.read_whole(cluster, metadata, table.attachment)):
            raise InputError(
                f"the synonyms of {metadata.index!r} were lost with its vocabulary; "
                "store them again"
            )
        rules |= dict.fromkeys(rules_in(table, pages))
    return list(rules)


def _is_in_use(cluster: Cluster, index: IndexMetadata, old: tuning_pages.Attachment) -> bool:
    """A clone shares the vocabulary of its original, and so its pages."""
    sharers = vocabularies.users_of(cluster, index.vocabulary, f"tuning.{TOPIC}.{tuning_pages.KEY}")
    topics = (meta.get("tuning", {}).get(TOPIC) for meta in sharers)
    return old in map(tuning_pages.Attachment.named_in, topics)
