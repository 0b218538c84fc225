"""Building from an index that the user has."""

import pytest
from opensearchpy.helpers import bulk

from anylipi import ClusterError, Index, InputError
from anylipi.ingest_pipeline.reindexing.copying import Copier
from tests.ingest_pipeline.stored import ask, found, indices, sources

pytestmark = pytest.mark.usefixtures("no_grace")
POEMS = {
    "a/1": {"title": "Running मधुशाला", "poet": "bachchan", "lines": [{"text": "कमल"}], "n": 2**70},
    "2": {"title": "பாரதியார்", "poet": "bharati", "lines": [], "n": 1.5},
}
THEIRS = {
    "settings": {
        "number_of_shards": 2,
        "analysis": {"analyzer": {"stems": {"tokenizer": "standard", "filter": ["porter_stem"]}}},
    },
    "mappings": {
        "dynamic": "strict",
        "_meta": {"owner": "library"},
        "_routing": {"required": True},
        "properties": {
            "title": {"type": "text", "analyzer": "stems"},
            "poet": {"type": "keyword"},
            "lines": {"type": "nested", "properties": {"text": {"type": "text"}}},
            "n": {"type": "double"},
        },
    },
}


@pytest.fixture
def theirs(client, index_name):
    name = f"{index_name}-theirs"
    ask(client, "PUT", f"/{name}", THEIRS)
    for key, poem in POEMS.items():
        ask(client, "PUT", f"/{name}/_doc/{key.replace('/', '%2F')}", poem, routing=poem["poet"])
    return name


def test_mappings_analyzers_and_routing_are_kept_and_the_source_is_untouched(
    run, client, index_name, theirs
):
    ask(client, "PUT", f"/{theirs}/_settings", {"index.blocks.write": True})
    before = ask(client, "GET", f"/{theirs}")
    outcome = run("reindex", "--from", theirs, "--index", index_name)
    assert outcome.exit_code == 0 and "2 documents, to search lines.text, title" in outcome.stderr
    assert ask(client, "GET", f"/{theirs}") == before
    assert sources(client, index_name) == sources(client, theirs) == POEMS

    index = Index(client, index_name)
    assert found(index, "madhushala") == found(index, "kamal") == ["a/1"]
    assert list(sources(client, index_name, query={"match": {"title": "Runs"}})) == ["a/1"]
    assert ask(client, "GET", f"/{index_name}/_doc/2", routing="bharati")["_routing"] == "bharati"
    (built,) = ask(client, "GET", f"/{index_name}/_mapping").values()
    assert built["mappings"]["properties"].items() > THEIRS["mappings"]["properties"].items()
    assert built["mappings"]["_meta"]["owner"] == "library"


def test_changes_during_the_copy_are_carried_over(client, index_name, theirs, monkeypatch, caplog):
    def change_once(copy):
        monkeypatch.setattr(Copier, "catch_up", catch_up)
        changed = catch_up(copy)
        ask(client, "DELETE", f"/{theirs}/_doc/2", routing="bharati")
        ask(client, "PUT", f"/{theirs}/_doc/3", {"title": "गोदान"}, routing="premchand")
        return changed

    catch_up = Copier.catch_up
    monkeypatch.setattr(Copier, "catch_up", change_once)
    assert Index(client, index_name).reindex(source=theirs) == 2
    assert sorted(sources(client, index_name)) == ["3", "a/1"]
    assert "still being written" not in caplog.text


def test_a_source_that_keeps_changing_is_named_and_can_be_copied_again(
    client, index_name, theirs, monkeypatch, caplog
):
    def change(copy):
        ask(client, "POST", f"/{theirs}/_doc", {"title": "गोदान"}, routing="premchand")
        return catch_up(copy)

    index, catch_up = Index(client, index_name), Copier.catch_up
    with monkeypatch.context() as patch:
        patch.setattr(Copier, "catch_up", change)
        index.reindex(["title"], source=theirs)
    assert "still being written" in caplog.text
    ask(client, "DELETE", f"/{theirs}/_doc/2", routing="bharati")
    index.reindex(source=theirs)
    assert sources(client, index_name) == sources(client, theirs)
    assert found(index, "kamal") == []


def test_a_pipeline_is_kept_but_not_run_twice(client, index_name):
    theirs, pipeline = f"{index_name}-theirs", f"/_ingest/pipeline/{index_name}"
    ask(client, "PUT", pipeline, {"processors": [{"append": {"field": "seen", "value": ["x"]}}]})
    ask(client, "PUT", f"/{theirs}", {"settings": {"final_pipeline": index_name}})
    ask(client, "PUT", f"/{theirs}/_doc/1", {"name": "कमल"})
    index = Index(client, index_name)
    index.reindex(source=theirs)
    index.add([{"id": "2", "name": "कमला"}])
    assert [each["seen"] for each in sources(client, index_name).values()] == [["x"], ["x"]]
    index.drop()
    ask(client, "DELETE", f"/{theirs}")
    ask(client, "DELETE", pipeline)


def test_the_filter_of_an_alias_holds(client, index_name, theirs):
    ask(client, "PUT", f"/{theirs}/_alias/{theirs}-some", {"filter": {"term": {"poet": "bharati"}}})
    assert Index(client, index_name).reindex(source=f"{theirs}-some") == 1


@pytest.mark.parametrize(
    ("mappings", "message"),
    [
        ({"_source": {"excludes": ["scan"]}}, "would lose fields"),
        ({"_source": {"enabled": False}}, "would lose fields"),
        ({"properties": {"anylipi": {"type": "text"}}}, "reserved"),
    ],
)
def test_a_source_that_cannot_be_copied_whole_is_refused(client, index_name, mappings, message):
    ask(client, "PUT", f"/{index_name}-theirs", {"mappings": mappings})
    with pytest.raises(InputError, match=message):
        Index(client, index_name).reindex(source=f"{index_name}-theirs")
    assert len(indices(client, index_name)) == 1


def test_a_mix_up_of_the_names_loses_nothing(cities, client, theirs):
    with pytest.raises(InputError, match="its documents would be lost"):
        cities.reindex(source=theirs)
    with pytest.raises(InputError, match="not one that anylipi made"):
        Index(client, theirs).reindex(source=cities.name)
    with pytest.raises(ClusterError, match="there is no index"):
        cities.reindex(source=f"{theirs}-absent")
    assert len(indices(client, cities.name)) == 3


def test_a_document_that_the_new_mappings_refuse_stops_the_run(client, index_name, theirs):
    numbers = {"properties": {"poet": {"type": "long"}}}
    with pytest.raises(InputError, match=r"the document '2' cannot be copied: .*poet"):
        Index(client, index_name).reindex(source=theirs, mappings=numbers)
    assert indices(client, index_name) == [theirs]


SHOP = {
    "name": {"type": "keyword", "fields": {"words": {"type": "text"}}},
    "brand": {"type": "keyword", "copy_to": "all"},
    "about": {"type": "text", "index": False, "copy_to": ["all"]},
    "all": {"type": "text"},
    "notes": {"type": "text", "index": False},
    "code": {"type": "keyword"},
}
SARI = {"name": "साड़ी", "brand": "काशी", "about": "रेशम", "notes": "गुप्त", "code": "कमल"}


@pytest.mark.parametrize(
    ("mapped", "fields", "words"),
    [
        (SHOP, None, ["sari", "kashi", "resham"]),
        (SHOP, ["all"], ["kashi", "resham"]),
        (SHOP, ["name.words", "notes"], ["sari", "gupt"]),
        (["notes", "code"], None, ["kamal"]),
    ],
)
def test_the_copy_searches_what_the_source_searches(any_client, index_name, mapped, fields, words):
    mappings = {"dynamic": False, "properties": {name: SHOP[name] for name in mapped}}
    ask(any_client, "PUT", f"/{index_name}-theirs", {"mappings": mappings})
    ask(any_client, "PUT", f"/{index_name}-theirs/_doc/1", SARI)
    (index := Index(any_client, index_name)).reindex(fields, source=f"{index_name}-theirs")
    tried = ["sari", "kashi", "resham", "gupt", "kamal"]
    assert [word for word in tried if found(index, word)] == words
    if mapped is SHOP and not fields:
        by_field = {"all": "kashi", "name.words": "sari"}
        for field, word in by_field.items():
            assert [x for x in by_field.values() if index.search(x, fields=field).total] == [word]


def test_a_source_that_searches_nothing_needs_its_fields_named(client, index_name):
    mappings = {"properties": {"notes": SHOP["notes"]}}
    ask(client, "PUT", f"/{index_name}-theirs", {"mappings": mappings})
    with pytest.raises(InputError, match="name some with --field"):
        Index(client, index_name).reindex(source=f"{index_name}-theirs")


def test_a_source_with_a_small_result_window(client, index_name):
    theirs, index = f"{index_name}-theirs", Index(client, index_name)
    ask(client, "PUT", f"/{theirs}", {"settings": {"max_result_window": 100}})
    bulk(client, ({"_id": n, "name": "कमल"} for n in range(450)), index=theirs)
    assert index.reindex(source=theirs) == index.reindex() == index.search("kamal").total == 450
    # The copy has the same window, and a delete searches for the ids that it does not find.
    assert index.delete(range(400, 900)) == 50
