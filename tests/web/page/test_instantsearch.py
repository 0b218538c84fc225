"""The recipe for InstantSearch, with the real package, on another origin than the service."""

import json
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
TAGS = ["कमल", "plain", "kamal & co"]


@pytest.fixture(scope="module")
def shop_url(client, tmp_path_factory, folder):
    log = folder / "log.jsonl"
    folder = tmp_path_factory.mktemp("instantsearch") / "shop"
    shutil.copytree(FOLDER, folder, ignore=shutil.ignore_patterns("node_modules"))
    npm.install(folder)
    (site := FastAPI()).mount("/", StaticFiles(directory=folder, html=True))
    with open_shop(client) as shop, running(site) as origin:
        shop.add([{"name": MARKUP, "price": 1, "brand": "-5 Ice", "description": TAGS}])
        with running(create_app(client, shop.name, allow_origins=[origin], log=log)) as service:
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


def test_a_value_that_starts_with_a_minus(page):
    page.get_by_role("searchbox").fill("ice")
    page.locator(".ais-RefinementList-item").get_by_text("-5 Ice").click()
    page.get_by_role("searchbox").fill("")
    expect(page.locator(".ais-RefinementList-item")).to_have_count(17)
    expect(page.locator(".ais-Hits-item bdi")).to_have_text([MARKUP])


def test_the_range_widget(page):
    lowest, highest = page.locator(".ais-RangeInput-input").all()
    expect(lowest).to_have_attribute("placeholder", "1")
    expect(highest).to_have_attribute("placeholder", "150000")
    lowest.fill("130000")
    lowest.press("Enter")
    expect(page.locator(".ais-Hits-item > b")).to_have_text(["₹ 1,50,000"])
    expect(highest).to_have_attribute("placeholder", "150000")


def test_an_empty_query_with_no_facet_and_the_items_of_an_array(page):
    with page.expect_request("**/search?*") as sent:
        page.get_by_role("searchbox").fill("kamal")
    everything, found = page.evaluate(
        """async (url) => {
          const { anylipiClient } = await import("./search-client.js");
          const requests = ["", "kamal"].map((query) => ({ indexName: "shop", params: { query } }));
          return (await anylipiClient(url).search(requests)).results;
        }""",
        sent.value.url.partition("/search")[0],
    )
    assert everything["nbHits"] == 63
    items = [each["value"] for each in found["hits"][0]["_highlightResult"]["description"]]
    assert items == ["<mark>कमल</mark>", "plain", "<mark>kamal</mark> & co"]


def test_a_click_from_the_other_origin_is_logged(page, log_file):
    page.get_by_role("searchbox").fill("muzaff")
    expect(page.locator(".ais-Hits-item")).to_have_count(1)
    with page.expect_response("**/click?*"):
        page.locator(".ais-Hits-item bdi").click()
    *searches, click = map(json.loads, log_file.read_text().splitlines())
    assert click["event_attributes"] == {"object": {"object_id": "p28"}, "position": {"ordinal": 1}}
    assert [x["user_query"] for x in searches if x["query_id"] == click["query_id"]] == ["muzaff"]
