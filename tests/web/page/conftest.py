"""Opens the page in headless Chromium, with the app mounted under a path of another app."""

import pytest
from fastapi import FastAPI
from playwright.sync_api import expect

from anylipi import create_app
from tests.web.site import running

# In milliseconds. Only a failing test waits this long.
expect.set_options(timeout=20_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.fixture
def ratings_file(folder):
    (folder / "ratings.csv").unlink(missing_ok=True)
    return folder / "ratings.csv"


@pytest.fixture
def log_file(folder):
    (folder / "log.jsonl").unlink(missing_ok=True)
    return folder / "log.jsonl"


@pytest.fixture(scope="module")
def site(client, name, shop, folder):
    app, ratings_file = FastAPI(), folder / "ratings.csv"
    app.mount("/find", create_app(client, name))
    app.mount("/rate", create_app(client, name, judgments=ratings_file))
    app.mount("/shop", create_app(client, shop.name))
    app.mount(
        "/tune", create_app(client, shop.name, judgments=ratings_file, log=folder / "log.jsonl")
    )
    named = {"heading": "brand", "text": "name", "facets": "in_stock", "sort": "name:asc"}
    app.mount("/named", create_app(client, shop.name, **named))
    with running(app) as url:
        yield url


@pytest.fixture
def page(browser, site):
    """A page that fails its test on a script error, a CSP violation or an outside request."""
    faults = []
    with browser.new_context(base_url=f"{site}/find/") as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda sent: sent.url.startswith(site) or faults.append(sent.url))
        yield page
    assert faults == []
