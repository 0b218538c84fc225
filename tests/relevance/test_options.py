"""A saved query is searched as `search` would, with its own options and the caller's."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi import InputError
from anylipi.relevance import evaluate, tune
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.options import SearchOptions
from anylipi.search.ranking.terms import Mode
from tests.shop import ids

TEXTS = ["dal", "basmati ri", "masala chai", "makhsna", "kanchip", "लाल मिर्च"]
VALUES = st.lists(st.text("a &=%+;#\t\nक", min_size=1), max_size=2).map(tuple)


@given(st.booleans(), st.floats(0, 1), VALUES, VALUES, VALUES)
def test_options_read_back_from_a_cell(switch, share, fields, filters, sort):
    options = SearchOptions(Mode(switch, not switch, switch, fields, share), filters, sort, "a b")
    assert SearchOptions.parse(str(options).strip()) == options


@pytest.mark.parametrize("text", ["prefix=yes", "min_match=2", "min_match=nan", "--prefix"])
def test_a_wrong_option_is_named(text):
    with pytest.raises(InputError, match=text.partition("=")[0]):
        SearchOptions.parse(text)


@pytest.mark.parametrize(
    ("written", "options"),
    [
        ("prefix=true", {"prefix": True}),
        ("all_words=true&prefix=true", {"all_words": True, "prefix": True}),
        ("strict=true", {"strict": True}),
        ("min_match=0.6", {"min_match": 0.6}),
        ("field=name&field=description^5", {"fields": ["name", "description^5"]}),
        ("filter=price<=200&filter=in_stock:yes", {"filters": ["price<=200", "in_stock:yes"]}),
        ("group=brand", {"group": "brand"}),
    ],
)
def test_evaluate_scores_the_hits_of_search(client, shop, file, written, options):
    rows = "".join(f"{text},p01,1,{written}\n" for text in TEXTS)
    saved = file("j.csv", f"query,docid,rating,search_options\n{rows}")
    hits = [[(x.id, x.score) for x in shop.search(text, **options).hits] for text in TEXTS]
    for found in (
        evaluate(client, shop.name, saved),
        evaluate(client, shop.name, {text: {"p01": 1} for text in TEXTS}, **options),
    ):
        assert [each.ranking for each in found.outcomes] == hits


def test_the_commands_options_add_to_a_querys_own(run, shop, file, tmp_path):
    rows = "query,docid,rating,search_options\natta,p01,1,filter=price<400\natta,p01,1,\n"
    command = ["evaluate", "--index", shop.name, "--judgments", file("j.csv", rows), "--json"]
    command += ["--filter", "price>100", "--all-words", "--prefix", "--field", "name"]
    found = json.loads(run(*command, "--run", tmp_path / "run").stdout)
    assert [(each["id"], each["hits"]) for each in found["by_query"]] == [
        (key, ids(shop.search("atta", filters=filters, prefix=True, fields="name")))
        for key, filters in (
            ("atta [filter=price<400]", ["price>100", "price<400"]),
            ("atta", ["price>100"]),
        )
    ]
    assert (
        json.loads(run(*command, "--against", tmp_path / "run").stdout)["comparison"]["ties"] == 2
    )


def test_a_plain_match_is_behind_the_same_filter(client, shop):
    saved, filters = {"atta": {"p01": 1}}, "brand:Sonar Bangla"
    assert evaluate(client, shop.name, saved, against="match").baseline.metrics["no_hits"] == 0
    found = evaluate(client, shop.name, saved, against="match", filters=filters)
    assert (found.baseline.metrics["no_hits"], found.metrics["no_hits"]) == (1, 0)


def test_tune_searches_with_the_options(client, sample, sample_judgments):
    options = {"prefix": True, "filters": "language:hin"}
    before = tune(client, sample, sample_judgments, **options).before
    assert before.metrics == evaluate(client, sample, sample_judgments, **options).metrics
    assert {name[:3] for each in before.outcomes for name, _ in each.ranking} <= {"hin", "rom"}


def test_a_column_of_other_options_is_still_ignored(file):
    (query,) = read_judgments(file("j.csv", "query,docid,rating,options\na,b,1,ours\n")).queries
    assert (tuple(query), query.options) == (("a", "a", {"b": 1}), "")
