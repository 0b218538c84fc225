"""Indices as a plain client makes and writes them."""

import json

from anylipi import Index
from anylipi.cluster import Cluster
from tests.ingest_pipeline.stored import ask

TEXT = {"type": "text"}


def write(client, name, documents, verb="index", refresh=True, **options):
    """Write documents, given by id, and fail if the cluster refuses one."""
    rows = (({verb: {"_index": name, "_id": key, **options}}, x) for key, x in documents.items())
    actions = ["".join(f"{json.dumps(line)}\n" for line in row).encode() for row in rows]
    assert Cluster(client).bulk(actions, refresh=refresh) == []


def ordinary(client, name, documents, properties=None, settings=None, **body):
    """Create and fill an index. A document may be given as its text. Return it, not attached."""
    mappings = {"properties": properties or {"text": TEXT}, **body.pop("mappings", {})}
    ask(client, "PUT", f"/{name}", {"settings": settings or {}, "mappings": mappings, **body})
    write(client, name, texts(documents))
    return Index(client, name)


def attached(client, name, documents, properties=None, settings=None, fields=None, **body):
    index = ordinary(client, name, documents, properties, settings, **body)
    assert index.attach(fields) == len(documents)
    return index


def texts(documents):
    return {key: {"text": x} if isinstance(x, str) else x for key, x in documents.items()}


def hits(index, query, **options):
    """Return the sorted ids of a search's hits, which must not be guesses."""
    results = index.search(query, size=100, **options)
    return [] if results.approximate else sorted(hit.id for hit in results.hits)


def as_stored(client, name):
    """Return all that an index has: settings, mappings, aliases, and documents with versions."""
    ask(client, "POST", f"/{name}/_refresh")
    search = {"size": 1000, "seq_no_primary_term": True, "sort": "_doc"}
    return ask(client, "GET", f"/{name}"), ask(client, "POST", f"/{name}/_search", search)["hits"]


def every_index(client, prefix):
    return sorted(ask(client, "GET", f"/*{prefix}*/_alias", expand_wildcards="all"))
