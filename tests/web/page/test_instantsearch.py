"""The recipe for InstantSearch, with the real package, on another origin than the service."""

import shutil

import pytest
from fastapi import FastAPI
from fastapi.staticfiles import StaticFiles
from playwright.sync_api import expect

from anylipi import create_app
from tests import npm
from tests.shop import FOLDER, open_shop
from tests.web.site import running

MARKUP = "कमल <b title=x>a & b"


@pytest.fixture(scope="module")
def shop_url(client, tmp_path_factory):
    folder = tmp_path_factory.mktemp("instantsearch") / "shop"
    shutil.copytree(FOLDER, folder, ignore=shutil.ignore_patterns("node_modules"))
    npm.install(folder)
    (site := FastAPI()).mount("/", StaticFiles(directory=folder, html=True))
    with open_shop(client) as shop, running(site) as origin:
        shop.add([{"name": MARKUP, "price": 1}])
        with running(create_app(client, shop.name, allow_origins=[origin])) as service:
            text = (folder / "index.html").read_text(encoding="utf-8")
            (folder / "index.html").write_text(
                text.replace("http://127.0.0.1:8000", service), "utf-8"
            )
            yield origin


@pytest.fixture
def page(browser, shop_url):
    faults = []
    with browser.new_context() as context:
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.on("response", lambda answer: answer.ok or faults.append(answer.url))
        page.goto(shop_url)
        expect(page.locator(".ais-Hits-item")).to_have_count(8)
        yield page
    assert faults == []


def test_the_box_and_the_hits(page):
    page.get_by_role("searchbox").fill("muzaff")
    expect(page.locator(".ais-Hits-item")).to_have_text(["मुज़फ़्फ़रपुर शाही लीची जूस₹ 140"])
    expect(page.locator(".ais-Hits-item mark")).to_have_text(["मुज़फ़्फ़रपुर"])


def test_markup_in_a_document_stays_text(page):
    page.get_by_role("searchbox").fill("kamal")
    expect(page.locator(".ais-Hits-item bdi").first).to_have_text(MARKUP)
    assert page.locator(".ais-Hits-item bdi b").count() == 0


def test_the_refinement_list(page):
    page.get_by_role("searchbox").fill("atta")
    brands = page.locator(".ais-RefinementList-item")
    expect(brands).to_have_text(["Annapurna Mills2", "Malwa Farms1", "Sonar Bangla1"])
    brands.get_by_text("Sonar Bangla").click()
    expect(page.locator(".ais-Hits-item bdi")).to_have_text(["আটা ২ কেজি"])
    expect(brands).to_have_text(["Sonar Bangla1", "Annapurna Mills2", "Malwa Farms1"])
    brands.get_by_text("Annapurna Mills").click()
    expect(page.locator(".ais-Hits-item")).to_have_count(3)


def test_sorting_and_pages(page):
    prices = page.locator(".ais-Hits-item > b")
    page.get_by_role("combobox").select_option(label="Price: high to low")
    expect(prices.first).to_have_text("₹ 1,50,000")
    page.get_by_role("link", name="Next Page").click()
    expect(prices.first).to_have_text("₹ 2,350")
    page.get_by_role("link", name="Last Page").click()
    expect(prices).to_have_count(7)
    expect(prices.last).to_have_text("on request")


def test_it_says_when_it_guesses_and_when_it_has_nothing(page):
    box, status = page.get_by_role("searchbox"), page.locator("#status")
    box.fill("makhsna ")
    expect(status).to_contain_text("These results are approximate")
    box.fill("<i>laptop")
    expect(page.locator("#hits")).to_have_text("No results for “<i>laptop”")
    box.fill("atta")
    expect(page.locator(".ais-Hits-item")).to_have_count(4)
    expect(status).to_be_empty()
