"""The /docs page and its assets, without a browser or a cluster."""

import sys

import pytest
from fastapi.testclient import TestClient
from opensearchpy import OpenSearch

from anylipi import create_app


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
