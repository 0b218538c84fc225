"""Ratings from logs of clicks. All of the clicks here are simulated."""

import gzip
import json
import random

import pytest

from anylipi import Index
from anylipi.relevance import convert_judgments, evaluate, tune
from anylipi.relevance.judgments import read_judgments
from benchmarks.clicks import HEADER, USERS, Users, agreement, simulate, write_log

# `low` has fewer clicks than `top`, but is clicked whenever it is looked at.
HITS = {"top": (1, 12), "never": (2, 0), "half": (3, 10), "low": (5, 10)}
RATED = {"atta": {"top": 0, "never": 0, "half": 2, "low": 3}}
SEARCHES = 60
ROWS = [
    ("atta", x, at, int(n < clicks)) for n in range(SEARCHES) for x, (at, clicks) in HITS.items()
]


@pytest.fixture
def rated(tmp_path):
    """`rated(log)` returns the ratings that a log gives."""

    def rated(log, **options):
        convert_judgments(log, tmp_path / "out.csv", clicks=True, **options)
        return read_judgments(tmp_path / "out.csv").ratings

    return rated


def table(rows, header=HEADER, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in (header, *rows))


def lines(records):
    return "".join(json.dumps(each) + "\n" for each in records)


def event(action, search, name, position, **more):
    attributes = {"object": {"object_id": name}, "position": {"ordinal": position}}
    return {"action_name": action, "query_id": f"s{search}", "event_attributes": attributes, **more}


def clicks(**more):
    return [event("click", n, x, at, **more) for x, (at, k) in HITS.items() for n in range(k)]


def impressions(**more):
    shown = ((n, name, at) for n in range(SEARCHES) for name, (at, _) in HITS.items())
    return [event("impression", *each, **more) for each in shown]


def queries(**more):
    asked = {"user_query": "atta", "query": '{"match": {"name": "atta"}}', "client_id": None}
    return [{"query_id": f"s{n}", **asked, **more} for n in range(SEARCHES)]


LISTED = queries(query_response_hit_ids=["top", "never", "half", "unjudged", "low"])
TABLES = {
    "csv": table(ROWS),
    "other names": table(
        [(at, "Atta" if c else "atta", x, bool(c)) for _, x, at, c in ROWS],
        ["Rank", "Search Term", "Product ID", "Click"],
        "\t",
    ),
    "from 0": table([(q, name, at - 1, clicked) for q, name, at, clicked in ROWS]),
    "shuffled": table(random.Random(0).sample(ROWS, len(ROWS))),
    "totals": table(
        [("atta", x, at, SEARCHES, k) for x, (at, k) in HITS.items()],
        ["query", "docid", "position", "impressions", "clicks"],
    ),
    "json": lines(dict(zip(HEADER, row, strict=True)) for row in ROWS),
    "events with texts": lines(impressions(user_query="atta") + clicks(user_query="atta")),
    "events, then queries": lines(clicks() * 2 + impressions() + queries()),
    "bulk": lines(
        x for each in queries() + impressions() + clicks() for x in ({"index": {}}, each)
    ),
    "a response": json.dumps(
        {"hits": {"hits": [{"_source": x} for x in queries() + impressions() + clicks()]}}
    ),
}


@pytest.mark.parametrize("kind", TABLES)
def test_a_lower_hit_needs_fewer_clicks(rated, file, kind):
    assert rated(file("log", TABLES[kind])) == RATED


def test_events_are_joined_to_the_queries_of_another_file(rated, file, tmp_path):
    others = [event("hover", 1, "never", 2), {"action_name": "button_click", "query_id": "s1"}]
    with gzip.open(tmp_path / "events.gz", "wt") as out:
        out.write(lines({"_source": each} for each in clicks() + others * 9))
    found = rated(tmp_path / "events.gz", queries=file("queries.jsonl", lines(LISTED)))
    assert found == {"atta": RATED["atta"] | {"unjudged": 0}}


def test_counts_with_no_views_are_rated_by_their_share(rated, file):
    log = file("log.csv", "query,docid,clicks\natta,a,90\natta,b,50\natta,c,2\ndal,a,2\n")
    assert rated(log) == {"atta": {"a": 3, "b": 2, "c": 0}}


def test_a_query_without_views_is_told_from_the_others(rated, file):
    rows = [("atta", "a", 1, 1)] * 400 + [("atta", "b", 2, 1)] * 12 + [("dal", "a", 1, 0)]
    assert rated(file("log.csv", table(rows))) == {"atta": {"a": 3, "b": 0}}


def test_a_lucky_hit_does_not_set_the_scale(rated, file):
    rows = [("atta", "a", 1, 300, '"1,000"'), ("atta", "b", 2, 60, 1000), ("atta", "c", 20, 3, 40)]
    found = rated(file("log.csv", table(rows, [*HEADER, "impressions"])))["atta"]
    assert (found["a"], found["b"]) == (3, 1)


def test_a_query_whose_hits_are_clicked_is_not_called_all_wrong(rated, file):
    rows = [(text, "a", 1, n, 1000) for text, n in (("atta", 700), ("dal", 650), ("kurta", 140))]
    assert list(rated(file("log.csv", table(rows, [*HEADER, "impressions"])))) == ["atta", "dal"]


def test_clicks_on_ids_that_were_never_shown_get_a_warning(rated, file, caplog):
    rated(file("log", lines(LISTED + clicks())))
    assert not caplog.messages
    rated(file("log", lines(LISTED + [event("click", n, "sku", 1) for n in range(20)])))
    assert "in no list of hits" in caplog.text


def test_what_has_too_few_views_is_left_out(rated, file):
    rare = [("atta", "new", 1, 1), ("dal", "a", 1, 1), ("dal", "b", 2, 0)] * 4
    deep, unwanted = [("atta", "deep", 30, 0)] * 20, [("laptop", "a", 1, 0)] * 20
    found = rated(file("log.csv", table(ROWS + rare + deep + unwanted)))
    assert found == RATED | {"laptop": {"a": 0}}


@pytest.mark.parametrize("users", USERS)
def test_ratings_agree_with_what_the_users_wanted(rated, tmp_path, users):
    rankings = {f"q{n}": [f"{n}-{position}" for position in range(6)] for n in range(20)}
    truth = {text: {hits[n % 4]: 1} for n, (text, hits) in enumerate(rankings.items())}
    write_log(tmp_path / "log.csv", simulate(rankings, truth, USERS[users], 4000))
    count, above, zeros = agreement(rated(tmp_path / "log.csv"), truth)
    assert count > 100 and above > 0.9 and zeros > 0.9


@pytest.mark.parametrize("decay", [0.3, 1.8])
def test_hits_that_moved_show_how_much_position_matters(rated, tmp_path, decay):
    names, users = list("abcdef"), Users(lambda position: position**-decay, right=0.3, wrong=0.02)
    logs = (
        simulate(
            {"atta": order, "dal": names[::-1]}, {x: {"a": 1} for x in ("atta", "dal")}, users, 3000
        )
        for order in (names, names[::-1])
    )
    write_log(tmp_path / "log.csv", (row for log in logs for row in log))
    assert rated(tmp_path / "log.csv")["dal"] == {**dict.fromkeys(names, 0), "a": 3}


def test_a_bad_row_is_named_and_the_rest_are_used(run, file, tmp_path, caplog):
    bad = [("atta", "top", "first", 1), ("atta", "top", 1, "maybe"), ("", "top", 1, 1)]
    result = run("judgments", file("log.csv", table(bad + ROWS)), tmp_path / "out", "--clicks")
    assert (result.exit_code, read_judgments(tmp_path / "out").ratings) == (1, RATED)
    assert "left out 2 bad rows" in result.stderr
    assert "log.csv:2: position" in caplog.messages[0] and "'maybe'" in caplog.messages[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "log.csv: the log is empty"),
        ("query,docid,rating\na,b,1\n", "log.csv:2: there is no column clicked"),
        (table(ROWS[:8]), "too little to judge by"),
        (lines(clicks()), "--queries"),
        (lines(queries(query_attributes={"anylipi_log": 2})), "upgrade anylipi"),
    ],
)
def test_a_log_that_is_of_no_use_replaces_nothing(run, file, text, message):
    result = run("judgments", file("log.csv", text), out := file("out", "old"), "--clicks")
    assert (result.exit_code, out.read_text()) == (1, "old")
    assert message in result.stderr


def test_tuning_on_clicks_mends_spoiled_weights(client, index_name, sample_judgments, tmp_path):
    index = Index(client, index_name).create(["title", "text"])
    index.add(map(json.loads, sample_judgments.with_name("sample.jsonl").read_text().splitlines()))
    usual = evaluate(client, index_name, sample_judgments)
    index.weights.store({"fields": {"title": 0.1}})
    spoiled = evaluate(client, index_name, sample_judgments)
    rankings = {x.query.text: [name for name, _ in x.ranking] for x in spoiled.outcomes}
    best = {x.query.text: {n: r == 3 for n, r in x.query.ratings.items()} for x in usual.outcomes}
    write_log(tmp_path / "log.csv", simulate(rankings, best, Users(lambda at: 1 / at), 8000))
    convert_judgments(tmp_path / "log.csv", tmp_path / "out.csv", clicks=True)
    assert tune(client, index_name, tmp_path / "out.csv", rated_only=True, store=True).improved
    mended = evaluate(client, index_name, sample_judgments)
    assert spoiled.against(usual).gain < -0.015 and mended.against(usual).gain > -0.005
