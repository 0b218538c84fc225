"""The results: hits, transliteration, match reasons, paging, filters, ratings and errors."""

import re

from playwright.sync_api import expect


def test_urdu_runs_right_to_left_even_after_a_latin_word_and_says_why_it_matched(page):
    page.goto("?q=lahore")
    text = page.locator(".hit .text")
    expect(text).to_have_text("PIA کی پرواز لاہور پہنچ گئی۔")
    expect(text).to_have_css("direction", "rtl")
    expect(text).to_have_attribute("lang", "ur")
    expect(text.locator("mark")).to_have_text("لاہور")
    reason = page.locator(".reasons li").first
    expect(reason).to_be_hidden()
    page.get_by_role("button", name="Why this result?", expanded=False).click()
    expect(reason).to_be_visible()
    expect(reason).to_have_text(re.compile("lahore→لاہورthe same word, by its sound"))


def test_the_script_menu_keeps_highlights_and_is_shared_and_remembered(page):
    page.goto("?q=lakshmi&filter=id:hin")
    match, switch = page.locator(".hit h2 mark"), page.get_by_label("Show in")
    expect(match).to_have_text("लक्ष्मी")
    switch.select_option("Latin")
    expect(match).to_have_text(re.compile("^la[a-z]+mi$"))
    expect(page.locator(".hit .text")).to_have_text(re.compile(r"^[a-z ]+\.$"))
    expect(page.locator(".hit .original mark")).to_have_text("लक्ष्मी")
    switch.select_option("Telugu")
    expect(match).to_have_text(re.compile("^[\u0c00-\u0c7f]+$"))
    expect(page).to_have_url(re.compile("script=tel"))
    page.goto("?q=lakshmi&filter=id:hin")
    expect(page.locator(".hit h2")).to_have_attribute("lang", "te")
    switch.select_option("original")
    expect(match).to_have_text("लक्ष्मी")


def test_paging_and_filters_live_in_the_url(page):
    status = page.get_by_role("status")
    page.goto("?q=ganga+mittal&page=99")
    expect(status).to_have_text("21–24 of 24 results")
    page.get_by_role("link", name="Previous").click()
    expect(status).to_have_text("11–20 of 24 results")
    expect(status).to_be_focused()
    page.get_by_role("checkbox", name="trade 1").check()
    expect(status).to_have_text("1 result")
    page.reload()
    expect(page.locator(".hit h2")).to_have_text(["Lakshmi Mittal"])
    page.go_back()
    expect(page.get_by_role("link", name="Page 2")).to_have_attribute("aria-current", "page")
    expect(page.get_by_role("checkbox", name="trade 1")).not_to_be_checked()
    page.get_by_label("Sure matches only").check()
    expect(status).to_have_text("No results")
    expect(page.locator("#empty")).to_contain_text("Try without “Sure matches only”.")
    page.get_by_role("link", name="Widen the search").click()
    expect(status).to_have_text("1–10 of 24 results")


def test_all_words_narrows_the_hits_and_stays_in_the_url(page):
    page.goto("?q=lakshmi+mittal")
    expect(page.locator(".hit").nth(1)).to_be_visible()
    page.get_by_label("All words").check()
    expect(page.locator(".hit h2")).to_have_text(["Lakshmi Mittal"])
    page.reload()
    expect(page.get_by_label("All words")).to_be_checked()
    expect(page.locator(".hit h2")).to_have_text(["Lakshmi Mittal"])


def test_markup_in_a_document_or_a_query_is_never_run(page):
    page.goto("?q=kamal")
    expect(page.locator(".hit h2")).to_have_text("कमल <img src=x> x &amp;")
    expect(page.locator(".hit h2 mark")).to_have_text(["कमल"])
    expect(page.locator(".hit footer")).to_contain_text("<u>markup</u><i>id</i>")
    assert page.locator("main :is(img, b, i, u)").count() == 0
    page.get_by_role("combobox", name="Search", exact=True).fill("<s>xqzvw</s>")
    expect(page.get_by_role("heading", name="No results for “<s>xqzvw</s>”")).to_be_visible()

    page.goto("?q=lakshmi&filter=topic:faith")
    expect(page.locator(".hit")).to_have_count(2)
    expect(page.locator(".hit a")).to_have_attribute("href", "https://x.test/a")


def test_did_you_mean_leads_to_a_word_of_the_index(page):
    page.goto("?q=hiqalay&strict=true")
    expect(page.locator(".hit h2")).to_have_text(["हिमालय"])
    page.locator("#correction").get_by_role("link", name="हिमालय").click()
    expect(page.get_by_role("combobox", name="Search", exact=True)).to_have_value("हिमालय")
    expect(page.locator("#correction")).to_be_empty()


def test_an_outage_shows_its_cause_and_the_page_recovers_by_itself(page):
    page.clock.install()
    down = {"detail": "Cannot reach the cluster."}
    page.route("**/search?*", lambda route: route.fulfill(status=503, json=down), times=1)
    page.goto("?q=lahore")
    expect(page.get_by_role("alert")).to_contain_text("Cannot reach the cluster.")
    page.route("**/search?*", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="Try again").click()
    expect(page.get_by_role("alert")).to_contain_text("service cannot be reached")
    page.clock.run_for(5000)
    expect(page.locator(".hit")).to_have_count(1)

    page.goto("?q=lahore&filter=colour:red")
    expect(page.get_by_role("alert")).to_contain_text("no field 'colour'")
    page.get_by_label("Remove the filter colour:red").click()
    expect(page.locator(".hit")).to_have_count(1)
    expect(page.get_by_role("group", name="Rate")).to_have_count(0)


def test_a_phone_needs_no_scrolling_sideways_and_every_control_has_a_name(page):
    page.set_viewport_size({"width": 320, "height": 640})
    page.goto("../rate/?q=himalay+kamal+ganga")
    page.get_by_role("button", name="Why this result?").first.click()
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    tree = page.context.new_cdp_session(page).send("Accessibility.getFullAXTree")["nodes"]
    roles = {"button", "link", "combobox", "checkbox", "navigation"}
    controls = [node for node in tree if node.get("role", {}).get("value") in roles]
    assert {node["role"]["value"] for node in controls} == roles
    assert all(node["name"]["value"].strip() for node in controls)


def test_abbreviations_keep_their_dots_and_timestamps_are_shortened(page):
    page.goto("")
    shown = page.evaluate("""async () => {
        const { nameOf } = await import("./static/labels.js");
        const { figuresOf } = await import("./static/documents.js");
        const values = new Map([["at", ["2024-01-15T10:00:00+05:30"]]]);
        const [{ text }] = figuresOf(values, { orders: [{ field: "at", kind: "date" }] });
        return [text, ...["M.R.P.", "M.R.P. (₹)", "author.first_name"].map(nameOf)];
    }""")
    assert shown == ["2024-01-15 10:00", "M.R.P.", "M.R.P. (₹)", "Author first name"]
