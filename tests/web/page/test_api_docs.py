"""Swagger UI at /docs. The `page` fixture fails on a policy violation or an outside request."""

import pytest
from fastapi import FastAPI
from playwright.sync_api import expect

from anylipi import Index, create_app
from anylipi.web.writes import TOKEN_VARIABLE
from tests.web.site import running

TOKEN = "a-token-of-this-test"


@pytest.fixture
def site(client, name, index_name, monkeypatch):
    """Serve the shared index at /find, and an empty one that takes writes at /write."""
    app = FastAPI()
    app.mount("/find", create_app(client, name))
    monkeypatch.setenv(TOKEN_VARIABLE, TOKEN)
    app.mount("/write", create_app(client, Index(client, index_name).create(["name"]).name))
    with running(app) as url:
        yield url


def execute(page, operation, **parameters):
    """Open a route, fill in its parameters and send it. Return the element with the response."""
    route = page.locator(f".opblock[id$='-{operation}']")
    route.locator(".opblock-summary-control").click()
    for key, value in parameters.items():
        route.get_by_placeholder(key, exact=True).fill(value)
    route.get_by_role("button", name="Execute").click()
    return route.locator(".live-responses-table")


def test_the_api_can_be_tried_from_its_documentation(page):
    page.goto("docs")
    expect(execute(page, "suggest", q="laksh")).to_contain_text("लक्ष्मी")


def test_markup_in_a_response_stays_text(page):
    page.goto("docs")
    response = execute(page, "search", q="kamal")
    expect(response).to_contain_text('"id": "<i>id</i>"')
    expect(response).to_contain_text("कमल <img src=x onerror=")
    assert response.locator("img, b, i, u, mark").count() == 0
    expect(page).to_have_title("anylipi API")


def test_requests_keep_a_prefix_that_the_app_does_not_know(page):
    """Behind a proxy that strips the prefix, the schema has no `servers`."""

    def drop_servers(route):
        schema = route.fetch().json()
        del schema["servers"]
        route.fulfill(json=schema)

    page.route("**/openapi.json", drop_servers)
    page.goto("docs")
    expect(execute(page, "health")).to_contain_text('"status": "ok"')


def test_a_write_can_be_tried_and_the_token_is_not_kept(page):
    page.goto("../write/docs")
    page.get_by_role("button", name="Authorize", exact=True).click()
    box = page.locator(".auth-container input")
    box.fill(TOKEN)
    expect(box).to_have_attribute("autocomplete", "off")
    page.get_by_role("button", name="Apply credentials").click()
    page.locator(".auth-container .btn-done").click()
    expect(execute(page, "add")).to_contain_text('"count": 1')

    assert page.context.storage_state() == {"cookies": [], "origins": []}
    assert page.evaluate("sessionStorage.length") == 0
    assert TOKEN not in page.url
    page.reload()
    expect(execute(page, "add")).to_contain_text("401")
