"""Attaching needs only to read the index, on a real Elasticsearch."""

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, create_app
from tests.attaching.ordinary import TEXT, as_stored, every_index, hits, ordinary, write
from tests.ingest_pipeline.stored import ask

POSTS = {
    "1": {"text": "Puja: लक्ष्मी, नारायण", "tenant": "a", "notes": "मधुमेह"},
    "2": {"text": "லட்சுமி.", "tenant": "b"},
}


@pytest.fixture
def admin(secured):
    client, spaces = secured.client("admin"), TEXT | {"analyzer": "whitespace"}
    aliases = {"live": {}, "posts-a": {"filter": {"term": {"tenant.keyword": "a"}}}}
    ordinary(client, "posts", POSTS, {"text": spaces}, {"number_of_shards": 2}, aliases=aliases)
    yield client
    for name in (*every_index(client, "posts"), *every_index(client, "live-vocabulary")):
        ask(client, "DELETE", f"/{name}")


@pytest.mark.parametrize(
    ("role", "name", "read_again"),
    [("attacher", "posts", 1), ("reads_an_alias", "live", 1), ("reads_posts", "posts", 3)],
)
def test_a_role_that_only_reads_the_index_does_it_all(
    secured, admin, caplog, role, name, read_again
):
    index, before = Index(secured.client(role), name), as_stored(admin, "posts")
    assert index.attach() == 2
    index.known_pairs.store(synonyms=["dhan devi, lakshmi"])
    assert hits(index, "dhan devi") == ["1", "2"] and hits(index, '"पूजा laxmi"') == ["1"]
    assert as_stored(admin, "posts") == before
    write(admin, "posts", {"3": {"text": "पुणे!"}})
    with TestClient(create_app(secured.client(role), name)) as site:
        assert site.get("/health").json()["lag"] == 1
    assert index.attach() == read_again and hits(index, "pune") == ["3"]
    assert ("cannot say what changed" in caplog.text) == (read_again > 1)
    index.detach()
    assert every_index(admin, f"{name}-vocabulary") == []


def test_roles_see_only_their_own_documents_and_fields(secured, admin):
    Index(admin, "posts").attach()
    for role, name in (("posts_of_a", "posts"), ("alias_of_a", "posts-a")):
        tenant = Index(secured.client(role), name)
        assert hits(tenant, "laxmi") == ["1"] and tenant.suggest("lakshm") == ["लक्ष्मी"]
        assert "லட்சுமி" not in str(tenant.query("laxmi"))
        with TestClient(create_app(secured.client(role), name)) as site:
            assert site.get("/health").json()["lag"] == 0
    limited = Index(secured.client("posts_without_notes"), "posts")
    assert hits(limited, "laxmi") == ["1", "2"]
    assert hits(limited, "madhumeh") == limited.suggest("madhu") == []
