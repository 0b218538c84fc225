"""The shop: facets, sorting, bounds, half-typed words, and a phone."""

import re

from playwright.sync_api import expect

PHONE = {"width": 360, "height": 640}


def box(page):
    return page.get_by_role("combobox", name="Search", exact=True)


def test_a_half_typed_word_has_hits_with_their_prices(page):
    page.goto("../shop/")
    box(page).fill("muzaff")
    expect(page.locator(".hit h2 mark")).to_have_text(["मुज़फ़्फ़रपुर"])
    expect(page.locator(".hit .figures")).to_have_text("Price₹ 140Rating4.6Added25/05/2025")
    expect(page.locator("#correction")).to_be_empty()


def test_facets_count_and_keep_their_other_values_and_the_focus(page):
    page.goto("../shop/?q=atta&all_words=true")
    brands = page.get_by_role("group", name="Brand")
    listed = ["Annapurna Mills2", "Malwa Farms1", "Sonar Bangla1"]
    expect(brands.locator("label")).to_have_text(listed)
    brands.get_by_label("Malwa Farms").check()
    expect(page.get_by_role("status")).to_have_text("1 result")
    expect(brands.locator("label")).to_have_text(listed)
    expect(brands.get_by_label("Malwa Farms")).to_be_focused()
    brands.get_by_label("Sonar Bangla").check()
    expect(page.get_by_role("status")).to_have_text("2 results")
    page.get_by_label("Remove the filter Malwa Farms").click()
    expect(page.locator(".hit h2")).to_have_text(["আটা ২ কেজি"])


def test_browsing_sorting_and_bounds_live_in_the_url(page):
    page.goto("../shop/")
    page.get_by_role("link", name="Browse everything").click()
    expect(page.get_by_role("status")).to_have_text("1–10 of 62 results")
    page.get_by_role("button", name="Show all 16").click()
    expect(page.get_by_role("group", name="Brand").get_by_role("checkbox")).to_have_count(16)
    page.get_by_label("Sort").select_option("Price: high to low")
    price = page.locator(".hit .number").first
    expect(price).to_have_text("₹ 1,50,000")
    page.get_by_label("Price up to", exact=True).fill("30,000")
    page.keyboard.press("Enter")
    expect(price).to_have_text("२५,०००")
    page.reload()
    expect(price).to_have_text("२५,०००")
    expect(page.get_by_label("Price up to", exact=True)).to_have_value("30,000")


def test_a_sort_leaves_out_hits_with_only_some_of_the_words(page):
    page.goto("../shop/?q=pressure+cooker+5")
    page.get_by_label("Sort").select_option("Price: low to high")
    expect(page.get_by_label("All words")).to_be_checked()
    expect(page.locator(".hit h2")).to_have_text(["Pressure Cooker 5 L"])


def test_named_fields_are_used_for_the_layout(page):
    page.goto("../named/?q=tanpura")
    expect(page.locator(".hit h2")).to_have_text(["Bijli"])
    expect(page.locator(".hit .text")).to_have_text(["Electronic Tanpura"])
    expect(page.locator("#facets legend")).to_have_text(["In stock"])
    expect(page.locator("#sort option")).to_have_text(["Best match", "Name: A to Z"])


def test_on_a_phone_a_long_hit_is_folded_around_its_match(page):
    page.set_viewport_size(PHONE)
    page.goto("../shop/?q=stove&all_words=true")
    hit = page.locator(".hit").first
    expect(hit.locator(".text mark")).to_be_in_viewport(ratio=1)
    folded = hit.bounding_box()["height"]
    assert folded < PHONE["height"] / 2
    hit.get_by_role("button", name="More").click()
    assert hit.bounding_box()["height"] > folded


def test_on_a_phone_the_filters_open_and_close(page):
    page.set_viewport_size(PHONE)
    page.goto("../shop/?q=atta&all_words=true")
    brand = page.get_by_role("checkbox", name=re.compile("^Malwa Farms"))
    expect(page.locator(".hit")).to_have_count(4)
    expect(brand).to_be_hidden()
    page.get_by_role("button", name="Filters", exact=True).click()
    brand.check()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.get_by_role("button", name="Show 1 result").click()
    expect(page.locator(".hit h2")).to_be_in_viewport()


def test_on_a_phone_a_failed_search_does_not_leave_the_old_count_on_the_button(page):
    page.set_viewport_size(PHONE)
    page.goto("../shop/?q=atta&all_words=true")
    page.get_by_role("button", name="Filters", exact=True).click()
    expect(page.get_by_role("button", name="Show 4 results")).to_be_visible()
    page.get_by_label("Price up to", exact=True).fill("cheap")
    page.keyboard.press("Enter")
    expect(page.locator("#facets").get_by_text("cheap")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Close filters").click()
    expect(page.get_by_role("alert")).to_contain_text("cheap")
    expect(page.get_by_role("alert")).to_be_in_viewport()


def test_back_restores_the_scroll_position_and_the_bounds(page):
    page.goto("../shop/?browse=true")
    page.get_by_role("link", name="Next").scroll_into_view_if_needed()
    top = page.evaluate("scrollY")
    page.get_by_role("link", name="Next").click()
    expect(page.get_by_role("status")).to_have_text("11–20 of 62 results")
    assert page.evaluate("scrollY") == 0 < top
    bound = page.get_by_label("Price up to", exact=True)
    bound.fill("100")
    bound.press("Enter")
    expect(page.locator("#filters")).to_contain_text("100")
    page.go_back()
    expect(bound).to_have_value("")
    page.go_back()
    expect(page.get_by_role("status")).to_have_text("1–10 of 62 results")
    assert page.evaluate("scrollY") == top


def test_digits_are_shown_in_the_chosen_script_too(page):
    page.goto("../shop/?q=atta&filter=brand:Sonar+Bangla&script=latin")
    expect(page.locator(".hit h2")).to_have_text(re.compile("^[a-z]+ 2 [a-z]+$"))
    page.get_by_label("Show in").select_option("Bengali")
    expect(page.locator(".hit h2")).to_have_text("আটা ২ কেজি")
    page.goto("../shop/?filter=price:25000&script=latin")
    expect(page.locator(".hit .number").first).to_have_text("25,000")
