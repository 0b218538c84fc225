"""From 9.2, Elasticsearch leaves vectors out of a read unless it is asked for them."""

from anylipi import Index
from tests.ingest_pipeline.stored import ask

VECTORS = {"properties": {"v": {"type": "dense_vector", "dims": 2, "similarity": "l2_norm"}}}


def test_an_update_and_a_reindex_keep_vectors(secured):
    client = secured.client("admin")
    index = Index(client, "vectors").create(mappings=VECTORS)
    index.add([{"id": "1", "name": "कमल", "v": [0.5, 2.0]}])
    assert "v" not in ask(client, "GET", "/vectors/_doc/1")["_source"]
    index.update("1", {"name": "कमला"})
    index.reindex()
    Index(client, "vectors-copy").reindex(source="vectors")
    for name in ("vectors", "vectors-copy"):
        source = ask(client, "GET", f"/{name}/_doc/1", _source_exclude_vectors=False)["_source"]
        assert (source["name"], source["v"]) == ("कमला", [0.5, 2.0])
