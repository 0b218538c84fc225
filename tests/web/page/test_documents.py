"""The README's folder of documents, from its command to the search page."""

import re
import shlex
import uuid
from pathlib import Path

import pytest
from click.testing import CliRunner
from fastapi import FastAPI
from playwright.sync_api import expect

from anylipi import Index, create_app
from anylipi.cli import cli
from tests.web.site import running

ROOT = Path(__file__).parents[3]


@pytest.fixture(scope="module")
def site(client, opensearch_url):
    name, readme = f"test-{uuid.uuid4().hex[:12]}", (ROOT / "README.md").read_text(encoding="utf-8")
    (command,) = re.findall(r"^anylipi (index examples/documents .*)", readme, re.MULTILINE)
    arguments = [*shlex.split(command), "--index", name, "--url", opensearch_url]
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        assert CliRunner().invoke(cli, arguments, catch_exceptions=False).exit_code == 0
    app = FastAPI()
    app.mount("/find", create_app(client, name))
    with running(app) as url:
        yield url
    Index(client, name).drop()


def test_each_kind_of_file_gives_its_best_passage(page):
    page.goto("?q=panchayat")
    expect(page.get_by_role("status")).to_have_text("5 results")
    origins = {Path(each).name for each in page.locator(".hit .id").all_inner_texts()}
    assert {each.partition(",")[0] for each in origins} == {
        each.name for each in (ROOT / "examples/documents").iterdir()
    }
    assert "pongal.pdf, page 1" in origins
    expect(page.locator(".hit", has_text="notice.docx").locator("mark").first).to_have_text("पंचायत")
    page.get_by_label("One per document").uncheck()
    expect(page.get_by_role("status")).to_have_text("6 results")
    page.reload()
    expect(page.get_by_label("One per document")).not_to_be_checked()


def test_a_long_passage_in_a_legacy_font_is_readable_and_can_be_shown_in_latin(page, client):
    name = page.request.get("page/config").json()["index"]
    text = "fdlku cSBd esa vk, vkSj lkbfdy ij ppkZ gqbZA " * 20
    Index(client, name).add([{"id": "x#1", "document": "x", "title": "lwpuk", "text": text}])
    page.goto("?q=charcha&filter=document:x")
    expect(page.locator(".hit h2")).to_have_text("सूचना")
    expect(page.locator(".hit .text")).to_contain_text("साइकिल पर चर्चा हुई।")
    page.get_by_label("Show in").select_option("Latin")
    expect(page.locator(".hit .text mark")).to_have_text(["charcha"] * 20)
