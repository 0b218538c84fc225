"""Typing: suggestions, input methods, late replies and the browser's history."""

import re

import pytest
from playwright.sync_api import expect

# Delays the responses for one query until `release()`, and ignores attempts to abort them.
HOLD_BACK = """(query) => {
  const plain = fetch, held = [];
  const gate = new Promise((open) => (window.open_gate = open));
  window.fetch = async (url, options) => {
    if (new URL(url, location).searchParams.get("q") !== query) return plain(url, options);
    const answer = await (await plain(url)).json();
    document.body.dataset.held = held.push(url);
    await gate;
    return { ok: true, status: 200, json: async () => answer };
  };
  window.release = () => (open_gate(), new Promise((done) => setTimeout(done, 50)));
}"""


@pytest.fixture
def box(page):
    page.goto("")
    expect(page.get_by_role("heading", name="Type it the way you say it")).to_be_visible()
    return page.get_by_role("combobox", name="Search", exact=True)


def options(page):
    return page.get_by_role("listbox", name="Suggestions").get_by_role("option")


def test_hits_follow_typing_and_one_burst_of_it_is_one_history_entry(page, box):
    page.clock.set_fixed_time(0)
    expect(box).to_be_focused()
    page.keyboard.type("lahore")
    expect(page.locator(".hit h2 mark")).to_have_text(["لاہور"])
    page.keyboard.type(" mittal")
    expect(page.locator(".hit")).to_have_count(2)
    expect(page).to_have_url(re.compile(r"/find/\?q=lahore\+mittal&prefix=true$"))
    page.go_back()
    expect(box).to_have_value("")
    expect(page.locator(".hit")).to_have_count(0)
    page.go_forward()
    expect(box).to_have_value("lahore mittal")
    page.get_by_label("Clear the search").click()
    page.get_by_label("Searches to try").get_by_role("link").first.click()
    expect(page.locator(".hit mark").first).to_be_visible()


def test_suggestions_by_keyboard_and_by_mouse(page, box):
    box.fill("laksh")
    expect(options(page)).to_have_count(3)
    expect(box).to_have_attribute("aria-expanded", "true")
    box.press("Escape")
    expect(options(page)).to_have_count(0)
    expect(box).to_have_value("laksh")

    box.press("ArrowDown")
    expect(options(page)).to_have_count(3)
    for key in ("ArrowDown", "ArrowUp", "ArrowUp"):
        box.press(key)
    last = options(page).last
    expect(last).to_have_attribute("aria-selected", "true")
    expect(box).to_have_attribute("aria-activedescendant", last.get_attribute("id"))
    word = last.locator("bdi").inner_text()
    box.press("Enter")
    expect(box).to_have_value(word)
    expect(box).to_have_attribute("aria-expanded", "false")
    expect(page).to_have_title(re.compile(f"^{word} "))

    box.fill("hima")
    options(page).filter(has_text="हिमालय").click()
    expect(box).to_have_value("हिमालय")
    expect(box).to_be_focused()


def test_hits_follow_a_keyboard_that_composes_words(page, box):
    page.clock.set_fixed_time(0)
    keyboard = page.context.new_cdp_session(page)
    for text, title in (("laho", "لاہور"), ("हिमा", "हिमालय")):
        selection = {"selectionStart": len(text), "selectionEnd": len(text)}
        keyboard.send("Input.imeSetComposition", {"text": text, **selection})
        expect(page.locator(".hit h2")).to_have_text([title])
    expect(options(page)).to_have_count(1)
    # The arrow keys belong to the keyboard's own list.
    box.dispatch_event("keydown", {"key": "ArrowDown", "isComposing": True})
    expect(options(page)).to_have_attribute("aria-selected", "false")
    keyboard.send("Input.insertText", {"text": "हिमालय"})
    expect(page).to_have_title(re.compile("^हिमालय "))
    page.go_back()
    expect(box).to_have_value("")


def test_back_returns_to_each_query_that_was_typed(page, box):
    for seconds, text in ((0, "lahore"), (1, "ganga"), (9, "ganga mittal"), (10, "")):
        page.clock.set_fixed_time(seconds)
        box.fill(text)
        expect(page).to_have_title(re.compile(f"^{text or 'Search'} "))
    for text in ("ganga mittal", "ganga", "lahore"):
        page.go_back()
        expect(box).to_have_value(text)


def test_typing_at_the_start_is_one_entry_and_does_not_move_the_page_before(page):
    page.clock.set_fixed_time(0)
    page.goto("?q=ganga")
    expect(page.locator(".hit")).to_have_count(10)
    page.evaluate("scrollTo(0, 400)")
    page.keyboard.press("Home")
    page.keyboard.type("lahore ", delay=200)
    expect(page).to_have_title(re.compile("^lahore ganga"))
    page.go_back()
    expect(page.locator("#q")).to_have_value("ganga")
    expect(page.get_by_role("status")).to_have_text("1–10 of 23 results")
    assert page.evaluate("scrollY") == 400


def test_enter_finishes_the_word_unless_that_leaves_no_sure_hit(page):
    page.goto("../shop/")
    box, status = (
        page.get_by_role("combobox", name="Search", exact=True),
        page.get_by_role("status"),
    )
    box.fill("ras")
    expect(status).to_contain_text("result")
    typed = page.locator(".hit").count()
    with page.expect_response(re.compile("search.*prefix=false")) as finished:
        box.press("Enter")
    expect(page.locator(".hit")).to_have_count(finished.value.json()["total"])
    assert 0 < page.locator(".hit").count() < typed
    page.goto("../shop/?q=muzaff")
    expect(status).to_have_text("1 result")


def test_the_keyboard_skips_to_the_hits_and_back_to_the_box(page):
    page.goto("?q=lakshmi")
    page.get_by_label("Clear the search").focus()
    expect(page.locator(".hit")).to_have_count(3)
    page.keyboard.press("Tab")
    expect(page.get_by_role("button", name="Skip to the results")).to_be_focused()
    page.keyboard.press("Enter")
    page.keyboard.press("Tab")
    expect(page.locator(".hit").first.locator(":focus")).to_have_count(1)
    page.get_by_label("All words").press("/")
    expect(page.locator("#q")).to_be_focused()
    expect(page.locator("#q")).to_have_value("lakshmi")


def test_a_late_reply_does_not_replace_a_newer_one(page, box):
    page.evaluate(HOLD_BACK, "laksh")
    box.fill("laksh")
    expect(page.locator("body")).to_have_attribute("data-held", "2")
    box.fill("himalay")
    expect(page.locator(".hit h2")).to_have_text(["हिमालय"])
    expect(options(page)).to_have_text([re.compile("हिमालय")])
    page.evaluate("release()")
    assert page.locator(".hit h2").all_inner_texts() == ["हिमालय"]
    assert options(page).locator("bdi").all_inner_texts() == ["हिमालय"]
