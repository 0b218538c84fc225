"""Tests that a write through an alias with a filter or routing changes only its own documents."""

import pytest
from opensearchpy import helpers

from anylipi import Index, InputError
from tests.ingest_pipeline.stored import ask, count, found, indices, sources

pytestmark = pytest.mark.usefixtures("no_grace")
SHARDS = {"number_of_shards": 5}
A = {"id": "a1", "name": "लक्ष्मी", "tenant": "a"}
B = {"id": "b1", "name": "மதுரை", "tenant": "b"}
MANY = [{"id": str(number), "name": "कमल", "tenant": "a"} for number in range(40)]


def alias(client, base, tenant, *, filtered=True, routed=False):
    options = {"filter": {"term": {"tenant.keyword": tenant}}} if filtered else {}
    name = f"{base}-{tenant}"
    ask(client, "PUT", f"/{base}/_alias/{name}", options | ({"routing": tenant} if routed else {}))
    return Index(client, name)


def test_a_routed_alias_finds_changes_and_deletes_all_that_it_added(any_client, index_name):
    base = Index(any_client, index_name).create(settings=SHARDS)
    tenant = alias(any_client, index_name, "a", routed=True)
    assert tenant.add(MANY).count == tenant.search("kamal").total == 40
    tenant.update("7", {"name": "पुणे"})
    base.update("8", {"name": "पुणे"})
    base.add([MANY[9] | {"name": "पुणे"}])
    assert sorted(found(tenant, "pune")) == ["7", "8", "9"]
    assert (tenant.delete(["1", "2", "absent"]), base.delete(["3", "4"])) == (2, 2)
    base.reindex()
    assert count(any_client, index_name) == count(any_client, tenant.name) == 36


@pytest.mark.parametrize(
    "options", [{}, {"routed": True}, {"filtered": False, "routed": True}], ids=str
)
def test_a_tenant_changes_nothing_of_another(run, client, index_name, options):
    Index(client, index_name).create()
    ours, theirs = (alias(client, index_name, tenant, **options) for tenant in "ab")
    ours.add([A])
    theirs.add([B])
    before = ask(client, "GET", f"/{index_name}*")
    for step in (ours.drop, ours.reindex, lambda: ours.reindex(source=theirs.name)):
        with pytest.raises(InputError, match=f"only a part of '{index_name}'"):
            step()
    assert run("delete", "--all", "--index", ours.name).exit_code == 1
    assert ours.delete("b1") == 0
    with pytest.raises(InputError, match="no document with the id 'b1'"):
        ours.update("b1", {"name": "पुणे"})
    written = ours.add([A | {"id": "b1"}, A])
    assert written.count == 1 and "belongs to a document outside" in written.rejected[0].reason
    with pytest.raises(InputError, match="belongs to a document outside"):
        list(ours.actions([A | {"id": "b1"}]))
    assert sources(client, index_name) == {"a1": A, "b1": B}
    assert ask(client, "GET", f"/{index_name}*") == before


@pytest.mark.parametrize("shards", [1, 5])
def test_adding_again_moves_what_was_written_without_its_routing(client, index_name, shards):
    Index(client, index_name).create(settings={"number_of_shards": shards}).add(MANY)
    tenant = alias(client, index_name, "a", routed=True)
    assert tenant.add(MANY).count == 40
    assert count(client, tenant.name) == count(client, index_name) == 40


def test_an_alias_with_routing_alone_owns_nothing_on_other_shards(client, index_name):
    Index(client, index_name).create(settings=SHARDS).add(MANY)
    tenant = alias(client, index_name, "a", filtered=False, routed=True)
    shown = count(client, tenant.name)
    assert 0 < tenant.delete(each["id"] for each in MANY) == shown < 40
    assert count(client, index_name) == 40 - shown


def test_an_index_that_is_closed_or_has_lost_its_shards_can_be_dropped(cities, client):
    ask(client, "POST", f"/{cities.name}/_close")
    meta = ask(client, "GET", f"/{cities.name}/_mapping")[cities.name]
    cities.drop()
    nowhere = {"settings": {"routing.allocation.require._name": "no-such-node"}}
    ask(client, "PUT", f"/{cities.name}", meta | nowhere, wait_for_active_shards=0)
    cities.drop()
    assert indices(client, cities.name) == []


def test_actions_have_the_routing_of_the_alias(client, index_name):
    Index(client, index_name).create(settings=SHARDS)
    tenant = alias(client, index_name, "a", routed=True)
    helpers.bulk(client, tenant.actions(MANY), refresh=True)
    assert tenant.search("kamal").total == 40


def test_a_document_may_bring_its_own_routing(client, index_name):
    required = {"_routing": {"required": True}}
    index = Index(client, index_name).create(settings=SHARDS, mappings=required)
    written = index.add([A | {"_routing": "a"}, B, {"id": "c", "_routing": ["a"]}])
    assert (written.count, len(written.rejected)) == (1, 2)
    index.update("a1", {"name": "पुणे"})
    stored = ask(client, "GET", f"/{index_name}/_doc/a1", routing="a")
    assert "_routing" not in stored["_source"] and found(index, "pune") == ["a1"]
    tenant = alias(client, index_name, "b", routed=True)
    assert "its _routing is 'a'" in tenant.add([B | {"_routing": "a"}]).rejected[0].reason
    assert index.delete("a1") == 1


def test_a_rebuild_through_an_alias_keeps_the_name_of_the_index(client, index_name):
    base, current = f"{index_name}-20240131", Index(client, index_name)
    Index(client, base).add([A])
    ask(client, "PUT", f"/{base}/_alias/{index_name}")
    tenant = alias(client, base, "b")
    current.reindex()
    current.reindex()
    Index(client, base).add([B])
    assert found(current, "madurai") == found(tenant, "madurai") == ["b1"]
    (held,) = ask(client, "GET", f"/{index_name}/_alias").values()
    assert held["aliases"].keys() == {index_name, base, tenant.name}


def test_a_vocabulary_that_a_clone_uses_outlives_the_original(cities, client):
    ask(client, "PUT", f"/{cities.name}/_block/write")
    ask(client, "POST", f"/{cities.name}/_clone/{cities.name}-clone", wait_for_active_shards=1)
    cities.drop()
    assert indices(client, cities.name) == [f"{cities.name}-clone", f"{cities.name}-vocabulary"]


def test_an_update_erases_nothing_that_is_left_out_of_the_source(client, index_name):
    index = Index(client, index_name).create(mappings={"_source": {"excludes": ["pin"]}})
    index.add([A | {"pin": "x1"}])
    for step in (lambda: index.update("a1", {"name": "पुणे"}), index.reindex):
        with pytest.raises(InputError, match="_source"):
            step()
    assert list(sources(client, index_name, query={"term": {"pin": "x1"}})) == ["a1"]
    index.update("a1", {"name": "पुणे", "pin": "x2"})
    assert found(index, "pune") == found(index, "x2") == ["a1"]


def test_derived_fields_may_be_left_out_of_the_source(client, index_name):
    index = Index(client, index_name).create(mappings={"_source": {"excludes": ["anylipi.*"]}})
    index.add([A])
    index.update("a1", {"city": "पुणे"})
    assert (index.reindex(), found(index, "lakshmi pune")) == (1, ["a1"])


@pytest.mark.parametrize("kind", ["elasticsearch-8.19"])
def test_a_server_before_9_2_keeps_vectors_too(servers, index_name, kind):
    client = servers.client(kind)
    vectors = {"properties": {"v": {"type": "dense_vector", "dims": 2}}}
    index = Index(client, index_name).create(mappings=vectors)
    index.add([A | {"v": [0.5, 2.0]}])
    index.update("a1", {"name": "पुणे"})
    index.reindex()
    assert sources(client, index_name)["a1"]["v"] == [0.5, 2.0]
