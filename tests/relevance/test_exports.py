import csv
import json

import pytest
import pytrec_eval
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from anylipi import InputError
from anylipi.relevance import convert_judgments
from anylipi.relevance.exports import NEED_QUERIES, WRITERS, write_judgments
from anylipi.relevance.judgments import read_judgments

AWKWARD = {
    "=sum(1)": {"=1+1": 3, "-5": 0},
    "'=quoted": {"a": 1},
    "-delhi mumbai": {"a": 2},
    "@kamal": {"007": 1},
    '"taj mahal", agra; up': {'a"b': 1},
    "2024": {"1e3": 1},
    "query": {"docid": 2},
    "লক্ষ্মী\nلکشمی": {"क": 1},
}
TEXTS = st.text("ab=+-@'\",; 1क", min_size=1, max_size=6).filter(lambda text: text == text.strip())


def there_and_back(ratings, form, folder):
    queries = folder / "queries.jsonl" if form in NEED_QUERIES else None
    write_judgments(read_judgments(ratings), folder / "out", form, queries)
    return read_judgments(folder / "out", queries).ratings


@pytest.mark.parametrize("form", WRITERS)
def test_every_format_round_trips(form, tmp_path):
    assert there_and_back(AWKWARD, form, tmp_path) == AWKWARD


@settings(
    max_examples=60,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
@given(
    st.dictionaries(TEXTS, st.dictionaries(TEXTS, st.integers(0, 3), min_size=1), min_size=1),
    st.sampled_from([form for form in WRITERS if form != "trec"]),
)
def test_any_text_round_trips(tmp_path, ratings, form):
    assert there_and_back(ratings, form, tmp_path) == ratings


@pytest.mark.parametrize("form", ["csv", "quepid", "workbench-csv"])
def test_no_cell_is_a_formula(form, tmp_path):
    write_judgments(read_judgments(AWKWARD), tmp_path / "out", form)
    with (tmp_path / "out").open(encoding="utf-8-sig", newline="") as stream:
        cells = [cell for row in csv.reader(stream) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@"))] == ["-5"]
    assert ("'=sum(1)" if form == "csv" else " =sum(1)") in cells


def test_trec_eval_reads_our_judgments(run, file, tmp_path):
    source = file("j.csv", "query,docid,rating\ntaj mahal,ताज महल,2\n")
    out, queries = tmp_path / "qrels", tmp_path / "queries.jsonl"
    assert run("judgments", source, out, "--to", "trec", "--queries-out", queries).exit_code == 0
    assert pytrec_eval.parse_qrel(out.read_text().splitlines()) == {"q1": {"ताज%20महल": 2}}
    assert json.loads(queries.read_text()) == {"_id": "q1", "text": "taj mahal"}


def test_the_workbench_gets_its_query_set_too(run, file, tmp_path):
    source = file("j.csv", "query,docid,rating\nkamal,a,0.25\n")
    run("judgments", source, tmp_path / "out", "--to", "workbench", "--queries-out", tmp_path / "q")
    assert json.loads((tmp_path / "out").read_text())["judgmentRatings"] == [
        {"query": "kamal", "ratings": [{"docId": "a", "rating": "0.250"}]}
    ]
    assert json.loads((tmp_path / "q").read_text()) == {"queryText": "kamal"}


def test_queries_that_await_ratings_survive_as_csv(run, file, tmp_path):
    text = "query,docid,rating\nkamal,a,\nkalam,,\n"
    run("judgments", file("j.csv", text), tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text("utf-8-sig") == text


def test_an_empty_file_replaces_nothing(run, file):
    out = file("out", "old")
    assert "j.csv: the file has no saved queries" in run("judgments", file("j.csv", ""), out).stderr
    assert out.read_text() == "old"


def test_a_failed_export_changes_no_file(run, file, tmp_path):
    source, out = file("j.csv", "query,docid,rating\na,1,1\nb,2,0.5\n"), file("out", "old")
    result = run("judgments", source, out, "--to", "beir", "--queries-out", tmp_path / "q")
    assert result.exit_code == 1
    assert "whole ratings, and 'b' has 0.5" in result.stderr
    assert out.read_text() == "old"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["j.csv", "out"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--to", "beir"], "needs --queries-out"),
        (["--to", "rank-eval"], "--index go together"),
        (["--to", "trec", "--queries-out", "out"], "a file of its own"),
    ],
)
def test_options_that_would_lose_something(run, options, message):
    result = run("judgments", "j.csv", "out", *options)
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_library_converts_and_loses_no_text(tmp_path):
    qrels, texts = tmp_path / "qrels.tsv", tmp_path / "queries.jsonl"
    for wrong, message in [
        ("beir", "queries_output"),
        ("xml", "no format"),
        ("rank-eval", "index"),
    ]:
        with pytest.raises(InputError, match=message):
            convert_judgments(AWKWARD, qrels, wrong)
    assert not qrels.exists()
    assert convert_judgments(AWKWARD, qrels, "beir", queries_output=texts) == len(AWKWARD)
    convert_judgments(qrels, tmp_path / "again.csv", queries=texts)
    assert read_judgments(tmp_path / "again.csv").ratings == AWKWARD


def test_only_csv_keeps_options_and_queries_that_should_find_nothing(run, file, tmp_path, caplog):
    text = "query,docid,rating,search_options\ntaj,a,1,\ntaj,b,2,prefix=true\nlaptop,,0,\n"
    source, out = file("j.csv", text), tmp_path / "out.csv"
    run("judgments", source, out)
    assert (out.read_text("utf-8-sig"), caplog.messages) == (text, [])
    run("judgments", source, out, "--to", "quepid")
    assert out.read_text() == "query,docid,rating\ntaj,a,1\ntaj,b,2\nlaptop,,\n"
    assert "'taj [prefix=true]'" in caplog.messages[0] and "'laptop'" in caplog.messages[1]
