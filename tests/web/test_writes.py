"""The routes that write and delete documents."""

import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app
from anylipi.web.writes import MAX_BYTES, MAX_DOCUMENTS, TOKEN_VARIABLE
from tests.ingest_pipeline.stored import ask, sources

TOKEN = "a-token-of-this-test"
ATTA = {"id": "a/1 क", "name": "आटा", "price": "₹ 2,000"}


@pytest.fixture
def open_api(client, index_name, monkeypatch):
    """`open_api(name)` mounts an app under /find, and returns a client that sends the token."""
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    Index(client, index_name).create(["name"])

    def open_api(name=index_name):
        (outer := FastAPI()).mount("/find", create_app(client, name))
        return TestClient(
            outer, "http://localhost/find", headers={"authorization": f"Bearer {TOKEN}"}
        )

    return open_api


@pytest.mark.parametrize("token", [None, ""])
def test_without_a_token_there_are_no_such_routes(make_api, monkeypatch, token):
    if token is not None:
        monkeypatch.setenv(TOKEN_VARIABLE, token)
    api, bare = make_api(), {"authorization": "Bearer "}
    assert api.post("/documents", json=[ATTA], headers=bare).status_code == 404
    assert api.delete("/documents/hin", headers=bare).status_code == 404
    assert TOKEN_VARIABLE in api.post("/documents", json=[ATTA]).json()["detail"]
    assert "documents/" not in api.get("/openapi.json").text


@pytest.mark.parametrize("token", ["short", "with a space in the middle", "क" * 20])
def test_an_invalid_token_is_refused_and_not_shown(make_api, monkeypatch, token):
    monkeypatch.setenv(TOKEN_VARIABLE, token)
    with pytest.raises(InputError, match="16 or more ASCII") as refused:
        make_api()
    assert token not in str(refused.value)


def test_what_is_written_is_found_and_what_is_deleted_is_not(open_api):
    api, large = open_api(), {"id": "b", "name": "चावल", "price": 90, "about": "x " * 50_000}
    answer = api.post("/documents", json=[ATTA, "text", large, {"id": "b"}]).json()
    assert (answer["count"], [each["position"] for each in answer["rejected"]]) == (2, [1, 3])
    assert "duplicate id 'b'" in answer["rejected"][1]["reason"]
    hits = api.get("/search", params={"q": "atta chawal", "sort": "price"}).json()["hits"]
    assert [hit["source"] for hit in hits] == [large, ATTA]
    assert api.delete("/documents/a%2F1%20क").json() == {"count": 1}
    assert api.get("/search", params={"q": "atta"}).json()["total"] == 0
    assert api.delete("/documents/a%2F1%20क").status_code == 404
    assert "delete" in api.get("/openapi.json").json()["paths"]["/documents/{id}"]


@pytest.mark.parametrize(
    "header", [b"", b"Bearer", b"Bearer wrong", f"Basic {TOKEN}".encode(), "Bearer क".encode()]
)
def test_a_wrong_token_changes_nothing(open_api, client, index_name, header):
    api, wrong = open_api(), {b"authorization": header}
    api.post("/documents", json=[{"id": "1"}])
    refused = [
        api.post("/documents", content="[{", headers=wrong),
        api.delete("/documents/1", headers=wrong),
    ]
    assert [(x.status_code, x.headers["www-authenticate"]) for x in refused] == [
        (401, "Bearer")
    ] * 2
    assert list(sources(client, index_name)) == ["1"]


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b'[{"id": 1},\n{', 400, "line 2, column 2"),
        (b'{"id": 1}', 400, "a JSON array"),
        (b'["\xff"]', 400, "not UTF-8"),
        (b"[" * 100_000, 400, "nested"),
        (b"[" + b"{}," * MAX_DOCUMENTS + b"{}]", 413, "1,000 documents"),
        (b" " * (MAX_BYTES + 1), 413, "5,242,880 bytes"),
    ],
    ids=lambda value: repr(value)[:16],
)
def test_an_invalid_body_is_rejected_with_the_cause(
    open_api, client, index_name, body, status, cause
):
    answer = open_api().post("/documents", content=body)
    assert answer.status_code == status and cause in answer.json()["detail"]
    assert sources(client, index_name) == {}


def test_a_tenant_reaches_only_its_own_documents(open_api, client, index_name):
    Index(client, index_name).add([{"id": "1", "name": "आटा", "shop": "b"}])
    only_a = {"filter": {"term": {"shop.keyword": "a"}}}
    ask(client, "PUT", f"/{index_name}/_alias/{index_name}-a", only_a)
    api = open_api(f"{index_name}-a")
    assert api.delete("/documents/1").status_code == 404
    assert api.post("/documents", json=[{"id": "1", "shop": "a"}]).json()["count"] == 0
    assert sources(client, index_name)["1"]["shop"] == "b"


def test_no_write_makes_an_index(open_api, index_name):
    assert open_api(f"{index_name}-absent").post("/documents", json=[ATTA]).status_code == 503
