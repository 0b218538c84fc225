"""One small index for the service's tests, and the app over it."""

import uuid

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, create_app
from tests.web.site import DOCUMENTS


@pytest.fixture(scope="session")
def name(client):
    index = Index(client, f"test-{uuid.uuid4().hex[:12]}").create(["title", "text"])
    assert not index.add(DOCUMENTS).rejected
    yield index.name
    index.drop()


@pytest.fixture(scope="session")
def make_api(client, name):
    """`make_api(**options)` creates an app, and returns a client that reaches it over loopback."""

    def make_api(**options):
        return TestClient(create_app(client, name, **options), base_url="http://127.0.0.1:8000")

    return make_api


@pytest.fixture(scope="session")
def api(make_api):
    return make_api()
