"""Rating hits and clicking them on the page, and what the commands then make of that."""

import json
import re

import pytest
from playwright.sync_api import expect

from anylipi.relevance import evaluate, find_misses
from anylipi.relevance.judgments import read_judgments


def box(page):
    return page.get_by_role("combobox", name="Search", exact=True)


def pressed(page):
    return page.get_by_role("button", pressed=True)


def rate_all(page, label):
    """Press the button on each hit that lacks it, and return the ids of the hits."""
    expect(page.locator("#hits")).to_have_attribute("aria-busy", "false")
    for button in page.get_by_role("button", name=label).all():
        if button.get_attribute("aria-pressed") == "false":
            button.click()
            expect(button).to_have_attribute("aria-pressed", "true")
    return page.locator(".hit .id").all_inner_texts()


def test_evaluate_gives_the_very_hits_that_were_rated_full_marks(page, client, shop, ratings_file):
    page.goto("../tune/")
    steps = [
        (lambda: box(page).fill("ras"), "q=ras&prefix=true$"),
        (lambda: box(page).press("Enter"), "q=ras$"),
        (lambda: page.goto("../tune/?q=kanchip"), "kanchip$"),
        (lambda: page.goto("../tune/?q=atta&filter=brand:Annapurna+Mills"), "Mills$"),
        (lambda: page.get_by_label("Sort").select_option("Price: low to high"), "all_words=true$"),
        (lambda: page.goto("../tune/?q=masala&group=brand"), "brand$"),
    ]
    shown = []
    for step, url in steps:
        step()
        expect(page).to_have_url(re.compile(url))
        expect(page.locator("#hits")).to_have_attribute("aria-busy", "false")
        # A changed rating, since the hits may all have one from the step before.
        rate_all(page, "2 Good")
        shown.append(rate_all(page, "3 Perfect"))
    found = evaluate(client, shop.name, ratings_file)
    assert [[name for name, _ in each.ranking] for each in found.outcomes] == shown
    assert (found.metrics["ndcg@10"], found.worst()) == (1, [])
    assert len({tuple(each) for each in shown}) == len(steps)


def test_a_rating_is_shown_only_once_it_is_saved(page, ratings_file):
    page.goto("../rate/?q=lahore")
    page.get_by_role("button", name="3 Perfect").dblclick()
    expect(pressed(page)).to_have_text("3 Perfect")
    box(page).fill("Lahore")
    expect(page).to_have_title(re.compile("^Lahore"))
    expect(page.locator("#hits")).to_have_attribute("aria-busy", "false")
    expect(pressed(page)).to_have_text("3 Perfect")
    assert read_judgments(ratings_file).ratings == {"lahore": {"urd": 3}}
    page.route("**/page/ratings?*", lambda route: route.abort(), times=1)
    page.get_by_role("button", name="0 Wrong").click()
    expect(page.locator(".hit")).to_contain_text("The rating was not saved.")
    pressed(page).click()
    expect(pressed(page)).to_have_count(0)
    assert read_judgments(ratings_file).ratings == {}


@pytest.mark.parametrize(("text", "score"), [("xqzvw", 1), ("lahore", 0)])
def test_a_search_that_should_find_nothing(page, client, name, ratings_file, text, score):
    page.goto(f"../rate/?q={text}")
    page.get_by_role("button", name="should find nothing").click()
    expect(pressed(page)).to_have_count(1)
    page.reload()
    expect(pressed(page)).to_have_text("This search should find nothing")
    assert evaluate(client, name, ratings_file).metrics["ndcg@10"] == score


def test_a_bad_row_stops_the_rating_and_not_the_search(page, ratings_file):
    ratings_file.write_text("query,docid,rating\nkamal,a,good\n")
    page.goto("../rate/?q=lahore")
    expect(page.locator(".hit h2")).to_have_text(["لاہور"])
    expect(page.locator("#rating")).to_contain_text("rated now. ratings.csv:2: the rating 'good'")
    expect(page.get_by_role("group", name="Rate")).to_have_count(0)


def test_a_failed_search_and_the_next_one_suggest_a_synonym(page, log_file, tmp_path):
    for _ in range(2):
        page.goto("../tune/")
        for text in ("whea", "wheatmeal"):
            box(page).fill(text)
            expect(page).to_have_title(re.compile(f"^{text} "))
            expect(page.locator("#hits")).to_have_attribute("aria-busy", "false")
        with page.expect_response(re.compile("search.*prefix=true")):
            box(page).press("Enter")
        box(page).fill("atta")
        page.get_by_role("button", name="Why this result?").first.click()
        with page.expect_response("**/click?*"):
            page.locator(".hit h2").nth(1).dblclick()
    records = map(json.loads, log_file.read_text().splitlines())
    clicks = [each["event_attributes"] for each in records if "action_name" in each]
    assert [each["position"]["ordinal"] for each in clicks] == [2, 2]
    missed = find_misses(log_file, synonyms=tmp_path / "out")
    assert [(each.query, each.searches) for each in missed] == [("wheatmeal", 2)]
    assert (tmp_path / "out").read_text().splitlines()[2:] == ["wheatmeal => atta  # 2 visits"]
