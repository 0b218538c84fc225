import json

import pytest

from anylipi.ingest_pipeline.reindexing import swap
from tests.servers.secured import documented_roles, secured_node

METADATA = "view_index_metadata"
ONLY_A = '{"term": {"tenant.keyword": "a"}}'
NO_NOTES = {"grant": ["*"], "except": ["notes", "notes.*"]}
(_MASKING,) = documented_roles("index_permissions")["anylipi_masked_notes"]["index_permissions"]
DERIVED = [each.removeprefix("~") for each in _MASKING["fls"]]


def grant(names, *privileges, **limits):
    return {"names": names.split(), "privileges": list(privileges), **limits}


# Roles as people write them before they have read the manual.
UNDOCUMENTED = {
    "asha": [grant("words", "all")],
    "reads_posts": [grant("posts", "read"), grant("posts-vocabulary", "all")],
    "reads_an_alias": [grant("live", "read", METADATA), grant("live-vocabulary", "all")],
    "posts_of_a": [grant("posts", "read", query=ONLY_A), grant("posts-vocabulary", "read")],
    "posts_without_notes": [
        grant("posts", "read", METADATA, field_security=NO_NOTES),
        grant("posts-vocabulary", "read"),
    ],
    "alias_of_a": [grant("posts-a posts-vocabulary", "read")],
    "only_read": [grant("people*", "read")],
    "only_alias": [grant("tenant-a", "read")],
    "only_alias_of_two": [grant("everyone", "read")],
    "only_write": [grant("people*", "write")],
    "only_indexes": [
        grant("people*", "read", "indices:data/write/*", "auto_configure", METADATA),
    ],
    "blind_writer": [grant("people* tenant-a", "write", METADATA)],
    "alias_writer": [grant("tenant-a people*-vocabulary", "read", "write", METADATA)],
    "no_vocabulary": [grant("people", "all")],
    "only_words": [grant("people*", "read", METADATA), grant("people-vocabulary", "write")],
    "hides_documents": [grant("people*", "all", query=ONLY_A)],
    "hides_notes": [grant("people*", "all", field_security=NO_NOTES)],
    "hides_notes_from_reads": [
        grant("people*", "read", field_security=NO_NOTES),
        grant("peopl*", "write", "manage"),
    ],
    "hides_notes_alone": [
        grant("people*", "all", field_security={"grant": ["*"], "except": ["notes"]})
    ],
    "reads_without_notes_alone": [
        grant("people*", "read", field_security={"grant": ["*"], "except": ["notes"]})
    ],
    "reads_without_notes": [grant("people*", "read", field_security=NO_NOTES)],
    # The field security that the manual gives beside a mask, which Elasticsearch does not have.
    "hides_derived_notes": [
        grant("people*", "read", METADATA, field_security={"grant": ["*"], "except": DERIVED}),
        grant("people*-vocabulary", "read"),
    ],
    "grants_name": [
        grant("people*", "read", field_security={"grant": ["name", "anylipi.*.name"]}),
    ],
}


@pytest.fixture(scope="package")
def secured():
    roles = {name: {"indices": grants} for name, grants in UNDOCUMENTED.items()}
    # Through JSON, so that YAML writes no anchors.
    with secured_node(json.loads(json.dumps(documented_roles() | roles))) as node:
        yield node


@pytest.fixture(autouse=True)
def _no_grace(monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
