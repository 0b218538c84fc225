"""The OpenAPI schema, and the /docs page without a browser."""

import sys

import pytest
from fastapi.testclient import TestClient
from opensearchpy import OpenSearch

from anylipi import create_app
from anylipi.web.writes import TOKEN_VARIABLE


@pytest.fixture
def api():
    return TestClient(create_app(OpenSearch(), "any"))


def test_only_the_docs_page_has_a_wider_policy_and_only_for_images(api):
    usual = api.get("/").headers["content-security-policy"]
    assert api.get("/docs").headers["content-security-policy"] == f"{usual}; img-src 'self' data:"
    assert "data:" not in usual and "unsafe" not in usual


def test_only_swagger_uis_two_files_are_served(api):
    assert api.get("/docs/swagger-ui.css").headers["content-type"].startswith("text/css")
    assert api.get("/docs/redoc.standalone.js").status_code == 404


def test_a_lean_install_serves_the_rest_and_names_the_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "fastapi_offline", None)
    api = TestClient(create_app(OpenSearch(), "any"))
    assert [api.get(path).status_code for path in ("/", "/openapi.json", "/docs")] == [
        200,
        200,
        501,
    ]
    assert "pip install fastapi-offline" in api.get("/docs").json()["detail"]


def test_every_route_parameter_and_response_field_is_described(monkeypatch):
    monkeypatch.setenv(TOKEN_VARIABLE, "t" * 16)
    schema = create_app(OpenSearch(), "any").openapi()
    for operation in (each for methods in schema["paths"].values() for each in methods.values()):
        assert " " in operation["summary"] and operation["description"]
        assert all(each["description"] for each in operation.get("parameters", ()))
        assert "Successful Response" not in str(operation["responses"])
    for body in schema["components"]["schemas"].values():
        # The library's own classes, such as Hit, explain their fields in their docstrings.
        for name, field in body["properties"].items():
            assert "description" in field or f"`{name}`" in body["description"], name
