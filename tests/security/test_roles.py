"""The roles of the manual, and others that people write, on a real Elasticsearch."""

import pytest
from fastapi.testclient import TestClient

from anylipi import ClusterError, Index, InputError, create_app
from anylipi.cluster import Cluster
from anylipi.overrides.known_pairs import store_known_pairs
from anylipi.search.known_pairs import TOPIC, KnownPairs
from anylipi.search.synonyms.table import Rule
from anylipi.storage import catalog
from tests.ingest_pipeline.stored import ask, count, found, indices, sources

PEOPLE = [
    {"id": "1", "name": "लक्ष्मी नारायण", "tenant": "a", "notes": "मधुमेह diabetes"},
    {"id": "2", "name": "லட்சுமி", "tenant": "b", "notes": "asthma"},
    {"id": "3", "name": "Ramesh मुंबई", "tenant": "a", "notes": ""},
    {"id": "4", "name": "रमणीक", "tenant": "b", "notes": ""},
]
PUNE = {"id": "5", "name": "पुणे", "tenant": "a"}


@pytest.fixture(scope="module")
def admin(secured):
    return secured.client("admin")


@pytest.fixture(scope="module")
def as_built(admin):
    """What the last test left, which is built again only if that test changed it."""
    yield {}
    clear(admin)


def clear(admin):
    for name in indices(admin, "people"):
        ask(admin, "DELETE", f"/{name}")


def state(admin):
    """All that the cluster holds, to show that a refusal changed nothing."""
    ask(admin, "POST", "/people*/_refresh")
    return ask(admin, "GET", "/people*"), sources(admin, "people*")


@pytest.fixture
def people(secured, admin, as_built):
    """`people(role)` is the index as that role's user sees it."""
    if as_built.get("state") != state(admin):
        clear(admin)
        Index(admin, "people").create(settings={"refresh_interval": -1}).add(PEOPLE)
        pairs = KnownPairs((("mayanagari", "मुंबई"),)).to_json()
        catalog.store_tuning(Cluster(admin), "people", TOPIC, pairs)
        ask(admin, "PUT", "/people/_alias/tenant-a", {"filter": {"term": {"tenant.keyword": "a"}}})
        as_built["state"] = state(admin)
    return lambda role, name="people": Index(secured.client(role), name)


def ids(index, query):
    return sorted(hit.id for hit in index.search(query).hits)


@pytest.mark.parametrize("role", ["reader", "only_read"])
@pytest.mark.parametrize("name", ["people", "people*"])
def test_a_reader_gets_what_an_administrator_gets(people, role, name, caplog):
    reader, everything = people(role, name), people("admin")
    for query in ("laxmi", "mayanagari", "madhumeh ramesh"):
        assert reader.search(query) == everything.search(query) and reader.search(query).hits
    assert reader.suggest("ram") == everything.suggest("ram") != []
    assert not [record for record in caplog.records if record.name.startswith("anylipi")]


def test_a_role_with_only_read_can_serve(secured, people):
    with TestClient(create_app(secured.client("only_read"), "people"), "http://localhost") as web:
        hits = web.get("/search", params={"q": "laxmi", "filter": "tenant:b"}).json()["hits"]
        assert [hit["id"] for hit in hits] == ["2"]
        assert web.get("/health").json()["documents"] == len(PEOPLE)
        assert web.get("/page/config").json()["heading"] == "name"


def test_only_read_is_told_of_tuning_that_it_cannot_see(people, admin, caplog):
    ask(admin, "DELETE", "/people-vocabulary/_doc/%23description")
    assert ids(people("only_read"), "laxmi") == ["1", "2"]
    assert "`view_index_metadata` on 'people'" in caplog.text


@pytest.mark.parametrize(
    ("role", "name", "is_told"),
    [
        ("tenant", "people", False),
        ("tenant_by_alias", "tenant-a", False),
        ("only_alias", "tenant-a", True),
        ("hides_documents", "people", True),
    ],
)
def test_a_tenant_finds_its_own_documents_alone(people, role, name, is_told, caplog):
    index = people(role, name)
    assert (ids(index, "lakshmi"), ids(index, "रमेश"), ids(index, "asthma")) == (["1"], ["3"], [])
    assert (index.suggest("ram"), index.did_you_mean("asthmx")) == (["Ramesh"], None)
    assert caplog.text.count("'people-vocabulary' shows no words") == is_told


def test_a_role_on_an_alias_of_several_indices_searches_them(people, admin):
    Index(admin, "people-2").add([{"id": "9", "name": "লক্ষ্মী"}])
    ask(admin, "PUT", "/people,people-2/_alias/everyone")
    assert {"1", "9"} <= set(ids(people("only_alias_of_two", "everyone"), "lakshmi"))


@pytest.mark.parametrize(
    ("role", "is_told"),
    [
        ("without_notes", False),
        ("grants_name", False),
        ("hides_notes", True),
        ("hides_notes_alone", True),
        ("reads_without_notes", True),
        ("reads_without_notes_alone", True),
    ],
)
def test_a_hidden_field_is_not_searched_shown_or_suggested(people, role, is_told, caplog):
    index = people(role)
    assert [ids(index, query) for query in ("diabetes", "madhumeh", '"मधुमेह diabetes"')] == [[]] * 3
    assert [index.suggest(text) for text in ("diab", "मधु", "lakshmi diab")] == [[]] * 3
    assert index.did_you_mean("diabxtes") is None
    assert ids(index, "lakshmi -diabetes") == ids(index, "lakshmi") != []
    assert "diabetes" not in repr(index.search("lakshmi"))
    assert ("Hide 'anylipi.*.notes' too" in caplog.text) == is_told
    assert index.search("diab", prefix=True).total == 0
    with pytest.raises(InputError, match="'notes' is not a searched field"):
        index.search("diabetes", fields=["notes"])


def test_only_read_sorts_counts_and_has_the_synonyms(secured, people, admin, caplog):
    rows = [{"name": "लाल मिर्च", "on": "25/12/2020"}, {"name": "मिर्च", "on": "03/01/2021"}]
    Index(admin, "people-2").add(rows)
    rules = [Rule(("lal mirch", "red chilli"))]
    store_known_pairs(Cluster(admin), "people-2", KnownPairs(), rules)
    reader = people("only_read", "people-2")
    assert reader.search("red chilli", all_words=True).total == 1
    found = reader.search("", sort="on:desc", facets="on", filters="on<=04/01/2021")
    assert [hit.source for hit in found.hits] == rows[::-1]
    assert [each["value"] for each in found.facets["on"]] == ["2020-12-25", "2021-01-03"]
    assert not [record for record in caplog.records if record.name.startswith("anylipi")]


def test_a_role_that_hides_a_column_is_told_of_its_plain_values(people, admin, caplog):
    Index(admin, "people-2").create(["name"]).add([{"name": "मीरा", "notes": "₹ 50,000"}])
    assert "50" not in repr(people("hides_notes", "people-2").search("meera").hits[0].source)
    assert "Hide 'anylipi.*.notes' too" in caplog.text


@pytest.mark.parametrize(("role", "is_typed"), [("writer", True), ("only_indexes", False)])
def test_a_role_that_cannot_type_a_column_is_told(people, admin, role, is_typed, caplog):
    assert people(role).add([PUNE | {"fee": "1,50,000"}]).count == 1
    assert sources(admin, "people")["5"]["fee"] == "1,50,000"
    assert people("admin").search("", filters="fee:150000").total == is_typed
    assert ("needs the privilege `manage`" in caplog.text) != is_typed


def test_the_documented_role_hides_a_field_from_its_own_requests_too(secured, people):
    client = secured.client("without_notes")
    assert "diabetes" not in repr(ask(client, "GET", "/people/_search"))
    assert not sources(client, "people", query={"term": {"anylipi.word.notes": "diabetes"}})


@pytest.mark.parametrize(("role", "name"), [("writer", "people"), ("alias_writer", "tenant-a")])
def test_a_writer_that_may_not_refresh_has_its_writes_found_at_once(people, role, name):
    index = people(role, name)
    assert index.add([PUNE | {"new": "नया"}]).count == 1
    assert found(index, "pune") == found(index, "naya") == ["5"]
    index.update("5", {"name": "नाशिक"})
    assert (found(index, "nashik"), found(index, "pune")) == (["5"], [])
    assert (index.delete("5"), found(index, "nashik")) == (1, [])


@pytest.mark.parametrize("name", ["people", "tenant-a"])
def test_a_writer_need_not_read(people, name):
    assert people("blind_writer", name).add([PUNE]).count == 1
    assert found(people("reader"), "pune") == ["5"]


def test_an_owner_does_everything(people, admin):
    owner = people("owner")
    ask(admin, "DELETE", "/people/_alias/tenant-a")
    assert owner.reindex() == len(PEOPLE)
    assert (
        found(people("only_read"), "mayanagari") == found(people("tenant"), "mayanagari") == ["3"]
    )
    owner.drop()
    assert indices(admin, "people") == []
    assert owner.add([PUNE]).count == 1


@pytest.mark.parametrize(
    ("role", "name", "step", "missing"),
    [
        ("only_write", "people", "add", "`view_index_metadata` on 'people'"),
        ("reader", "people", "add", "`write` on 'people'"),
        ("reader", "people", "update", "`write` on 'people'"),
        ("reader", "people", "delete", "`write` on 'people'"),
        ("only_words", "people", "add", "`write` on 'people'"),
        ("only_words", "people", "update", "`write` on 'people'"),
        ("no_vocabulary", "people", "add", "on 'people-vocabulary'"),
        ("blind_writer", "people", "update", "`read` on 'people'"),
        ("writer", "people-new", "add", "`create_index` on 'people-new-vocabulary'"),
        ("writer", "people-new", "copy", "`create_index` on 'people-new-"),
        ("owner", "people", "reindex", "`manage` on 'tenant-a'"),
        ("writer", "people", "drop", "`delete_index` on 'people'"),
        ("asha", "people", "search", "`read` on 'people'"),
    ],
)
def test_a_missing_privilege_is_named_before_anything_is_written(
    people, admin, role, name, step, missing
):
    before = state(admin)
    index = people(role, name)
    steps = {
        "add": lambda: index.add([PUNE]),
        "update": lambda: index.update("1", {"name": "पुणे"}),
        "delete": lambda: index.delete("1"),
        "search": lambda: index.search("pune"),
        "copy": lambda: index.reindex(source="people"),
        "reindex": index.reindex,
        "drop": index.drop,
    }
    with pytest.raises(ClusterError, match=f"needs the privilege .*{missing}"):
        steps[step]()
    assert state(admin) == before


@pytest.mark.parametrize("role", ["hides_notes", "hides_notes_from_reads"])
def test_a_role_that_hides_fields_erases_none(people, admin, role):
    before = state(admin)
    for step in (
        lambda: people(role).update("1", {"name": "पुणे"}),
        people(role).reindex,
        lambda: people(role, "people-copy").reindex(source="people"),
    ):
        with pytest.raises(InputError, match=r"your role .*hide"):
            step()
    assert state(admin) == before


def test_a_role_that_hides_documents_destroys_none(people, admin):
    index, before = people("hides_documents"), state(admin)
    for step in (index.reindex, index.drop):
        with pytest.raises(InputError, match="your role hides"):
            step()
    assert (index.delete("2"), state(admin)) == (0, before)
    index.update("1", {"name": "पुणे"})
    assert sources(admin, "people")["1"] == PEOPLE[0] | {"name": "पुणे"}
    assert count(admin, "people") == len(PEOPLE)


def test_hiding_the_derived_fields_of_a_masked_field_takes_its_words_out_of_search(secured, people):
    index = people("hides_derived_notes")
    assert (found(index, "diabetes"), found(index, "madhumeh"), index.suggest("diab")) == (
        [],
        [],
        [],
    )
    assert found(index, "narayan") == ["1"]
    derived = ask(secured.client("hides_derived_notes"), "GET", "/people/_doc/1")["_source"]
    assert "diabetes" not in str(derived["anylipi"])
