"""A plain client writes to one of our own indices."""

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app
from tests.attaching.ordinary import hits, texts, write
from tests.ingest_pipeline.stored import ask, sources

TOWNS = [{"_id": "1", "text": "मदुरै"}, {"_id": "2", "text": "पटना"}]


def own(client, name):
    index = Index(client, name).create(settings={"number_of_shards": 3})
    index.add(TOWNS)
    return index


def test_its_document_is_found_as_typed_and_reported_until_it_is_repaired(
    any_client, index_name, caplog
):
    index = own(any_client, index_name)
    assert hits(index, "patna") == ["2"] and not caplog.text
    write(any_client, index_name, texts({"2": "पटना पुणे"}))
    write(any_client, index_name, texts({"3": "जयपुर"}), routing="x")
    assert (hits(index, "पुणे"), hits(index, "patna"), hits(index, "pune")) == (["2"], ["2"], [])
    assert f"anylipi attach --index {index_name}" in caplog.text
    with TestClient(create_app(any_client, index_name)) as site:
        assert site.get("/health").json()["status"] == "degraded"
        assert "did not write" in site.get("/search?q=patna").json()["warnings"][0]
        assert index.attach() == 3
        assert site.get("/health").json()["status"] == "ok"
    assert (hits(index, "pune"), hits(index, "jaipur")) == (["2"], ["3"])
    assert sources(any_client, index_name) == texts({"1": "मदुरै", "2": "पटना पुणे", "3": "जयपुर"})


def test_its_partial_update_is_reported_and_repaired(client, index_name, run, caplog):
    index = own(client, index_name)
    ask(client, "POST", f"/{index_name}/_update/1", {"doc": {"text": "पुणे"}}, refresh=True)
    Index(client, index_name).search("pune")
    assert "still found by their old words" in caplog.text
    said = [run("attach", "--index", index_name).stderr for _ in range(3)]
    counts = (
        "2 documents, and repaired 1",
        "1 document, and repaired 0",
        "0 documents, and repaired 0",
    )
    assert said == [f"Read {each}.\n" for each in counts]
    assert (hits(index, "pune"), hits(index, "madurai")) == (["1"], [])


def test_an_index_that_a_rollover_made_is_left_for_our_next_write(client, index_name):
    own(client, f"{index_name}-000001")
    ask(client, "PUT", f"/{index_name}-000001/_alias/{index_name}", {"is_write_index": True})
    ask(client, "POST", f"/{index_name}/_rollover")
    index = Index(client, index_name)
    assert index.attach() == 2 and index.add([{"_id": "3", "text": "पुणे"}]).count == 1
    assert "anylipi" in sources(client, f"{index_name}-000002", _source=True)["3"]


def test_attach_changes_no_option_of_our_own_index(client, index_name):
    with pytest.raises(InputError, match="`reindex` changes its fields"):
        own(client, index_name).attach(["title"])
    with pytest.raises(InputError, match="is a vocabulary"):
        Index(client, f"{index_name}-vocabulary").attach()
