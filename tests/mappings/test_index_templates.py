"""Tests that the user's index templates affect their own fields, but not what anylipi adds."""

import pytest

from anylipi import Index, InputError
from anylipi.engine.local import NO_THAI_TEMPLATE
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.ingest_pipeline.reindexing.copying import Copier
from tests.ingest_pipeline.stored import ask, count, found, indices, sources

DOCUMENTS = [
    {"id": "1", "title": "Diwali celebrations", "by": {"name": "लक्ष्मी नारायण"}},
    {"id": "2", "title": "மதுரை கோயில்"},
]
ANSWERS = {"celebrations": ["1"], '"lakshmi narayan"': ["1"], "madurai": ["2"]}


def every(kind, **mapping):
    return {f"every_{kind}": {"match_mapping_type": kind, "mapping": mapping}}


@pytest.fixture
def template(index_name, monkeypatch):
    """`template(client, **parts)` makes a composable template for the index and all named so."""
    monkeypatch.setattr(swap, "GRACE", 0)
    clients, place = [], f"/_index_template/{index_name}"

    def put(client, settings=(), **parts):
        parts["settings"] = NO_THAI_TEMPLATE["settings"] | dict(settings)
        ask(client, "PUT", place, {"index_patterns": [f"{index_name}*"], "template": parts})
        clients.append(client)

    yield put
    for client in clients:
        ask(client, "DELETE", place)


def answers(index):
    return {query: found(index, query) for query in ANSWERS}


def test_a_template_decides_nothing_of_the_derived_fields_or_the_vocabulary(
    any_client, index_name, template
):
    dynamic = [every("string", type="keyword"), every("object", type="nested")]
    alias = f"all-{index_name}"
    template(
        any_client,
        {"max_result_window": 3000},
        mappings={"dynamic_templates": dynamic},
        aliases={alias: {"is_write_index": True}},
    )
    index = Index(any_client, index_name)
    index.add(DOCUMENTS)
    for _ in ("as made", "as rebuilt"):
        assert answers(index) == answers(Index(any_client, alias)) == ANSWERS
        assert count(any_client, alias) == 2
        (held,) = ask(any_client, "GET", f"/{index_name}/_mapping").values()
        assert held["mappings"]["properties"]["title"] == {"type": "keyword"}
        assert held["mappings"]["numeric_detection"]
        index.reindex()
    assert Index(any_client, alias).add([{"title": "पुणे"}]).count == 1


def test_a_stemming_template_loses_no_word(client, index_name, template):
    template(
        client, mappings={"dynamic_templates": [every("string", type="text", analyzer="english")]}
    )
    index = Index(client, index_name).create()
    index.add(DOCUMENTS)
    assert answers(index) == ANSWERS
    assert list(sources(client, index_name, query={"match": {"title": "celebration"}})) == ["1"]


def test_a_template_that_requires_routing_and_trims_the_source(any_client, index_name, template):
    source = {"includes": ["id", "title", "by", "anylipi"]}
    template(any_client, mappings={"_routing": {"required": True}, "_source": source})
    index = Index(any_client, index_name)
    assert index.add(each | {"_routing": "a"} for each in DOCUMENTS).count == 2
    assert answers(index) == ANSWERS and found(index, "lakshminarayan") == ["1"]


def test_a_later_template_makes_no_rebuild_lose_a_field(client, index_name, template):
    index = Index(client, index_name)
    index.add(DOCUMENTS)
    template(client, mappings={"_source": {"excludes": ["by"]}})
    with pytest.raises(InputError, match="template would leave fields out"):
        index.reindex()
    assert list(sources(client, index_name).values()) == DOCUMENTS
    assert len(indices(client, index_name)) == 2


def test_a_pipeline_runs_once_on_a_document_and_never_on_a_word(client, index_name, template):
    pipeline = f"/_ingest/pipeline/{index_name}"
    steps = [{"uppercase": {"field": "title"}}, {"append": {"field": "seen", "value": ["x"]}}]
    ask(client, "PUT", pipeline, {"processors": steps})
    template(client, {"default_pipeline": index_name})
    index = Index(client, index_name)
    index.add(DOCUMENTS[:1])
    index.reindex()
    index.add(DOCUMENTS[1:])
    assert [each["seen"] for each in sources(client, index_name).values()] == [["x"], ["x"]]
    assert answers(index) == ANSWERS
    index.drop()
    ask(client, "DELETE", pipeline)


def test_an_alias_shows_no_staging_index_and_then_the_new_index(
    client, index_name, template, monkeypatch
):
    def watched(copy):
        changed = catch_up(copy)
        counts.append(count(client, shared))
        return changed

    theirs, shared, new = f"{index_name}-theirs", f"shared-{index_name}", f"new-{index_name}"
    template(client, aliases={shared: {}, new: {}})
    ask(client, "PUT", f"/{theirs}/_doc/1", DOCUMENTS[0])
    ask(client, "DELETE", f"/{theirs}/_alias/{new}")
    catch_up, counts = Copier.catch_up, []
    monkeypatch.setattr(Copier, "catch_up", watched)
    Index(client, index_name).reindex(source=theirs)
    assert {*counts, count(client, shared), count(client, new)} == {1}


def test_an_index_that_a_template_has_mismapped_warns_and_is_fixed_by_a_reindex(
    client, index_name, template, caplog
):
    index = Index(client, index_name).create()
    mappings = ask(client, "GET", f"/{index_name}/_mapping")[index_name]["mappings"]
    spoilt = [every("string", type="keyword"), *mappings["dynamic_templates"]]
    ask(client, "PUT", f"/{index_name}/_mapping", {"dynamic_templates": spoilt})
    ask(client, "PUT", f"/{index_name}/_doc/0", {"title": "", "anylipi": {"word": {"title": ""}}})
    ask(client, "PUT", f"/{index_name},{index_name}-vocabulary/_alias/all-{index_name}")
    index.add(DOCUMENTS)
    assert found(Index(client, f"all-{index_name}"), "lakshmi") == ["1"]
    assert caplog.text.count("derived fields of 'title', so searches miss documents") == 2
    index.reindex()
    assert answers(index) == ANSWERS and count(client, f"all-{index_name}") == 3


def test_a_field_that_has_no_mapping_is_still_searched(client, index_name, caplog):
    unmapped = {"dynamic": False, "properties": {"by": {"type": "object", "enabled": False}}}
    index = Index(client, index_name).create(mappings=unmapped)
    index.add(DOCUMENTS)
    assert answers(index) == ANSWERS and "hides" not in caplog.text
