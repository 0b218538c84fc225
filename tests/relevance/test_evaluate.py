import json

import pytest
import pytrec_eval

from anylipi import Index, InputError
from anylipi.files import read_queries
from anylipi.relevance import evaluate, write_run
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.runs import trec_id

DOCUMENTS = {"a b": "कानपुर", "2": "மதுரை", "3": "madurai", "4": "লক্ষ্মী"}
JUDGMENTS = "query,docid,rating\nkanpur,a b,1\nলক্ষ্মী,4,3\nzzzz,4,1\n"


@pytest.fixture
def small(client, index_name):
    Index(client, index_name).add({"id": name, "text": text} for name, text in DOCUMENTS.items())
    return index_name


def test_the_figures_are_trec_evals_for_the_run(run, sample, sample_judgments, tmp_path):
    options = ["--index", sample, "--judgments", sample_judgments, "--run", tmp_path / "run"]
    result = run("evaluate", *options, "--json", "--against", "match")
    found = json.loads(result.stdout)
    rated = read_judgments(sample_judgments).ratings
    qrels = {trec_id(text): {n: int(r) for n, r in each.items()} for text, each in rated.items()}
    oracle = pytrec_eval.RelevanceEvaluator(qrels, {"ndcg_cut_10", "recip_rank"})
    scores = oracle.evaluate(pytrec_eval.parse_run((tmp_path / "run").read_text().splitlines()))
    for ours, theirs in (("ndcg@10", "ndcg_cut_10"), ("mrr@10", "recip_rank")):
        expected = sum(each[theirs] for each in scores.values()) / len(qrels)
        assert found["metrics"][ours] == pytest.approx(expected)
    assert (result.exit_code, result.stderr) == (0, "")
    assert found["comparison"]["significant"]
    assert found["metrics"]["ndcg@10"] > 2 * found["before"]["metrics"]["ndcg@10"] > 0
    assert sum(part["queries"] for part in found["by_script"].values()) == len(qrels)


def test_rank_eval_gives_the_same_figure(run, client, sample, sample_judgments, tmp_path):
    alias, out = f"{sample}-alias", tmp_path / "request.json"
    client.indices.put_alias(index=sample, name=alias)
    assert run("judgments", sample_judgments, out, "--to", "rank-eval", "--index", alias)[0] == 0
    answer = client.rank_eval(index=alias, body=json.loads(out.read_text()))
    ours = evaluate(client, alias, sample_judgments)
    assert not answer["failures"]
    assert answer["metric_score"] == pytest.approx(ours.metrics["mrr@10"])
    assert read_judgments(out).ratings == read_judgments(sample_judgments).ratings


def test_evaluate_sees_the_hits_that_search_gives(client, sample):
    (outcome,) = evaluate(client, sample, {"mahatma gandhi": {"hin-gandhi": 1}}).outcomes
    hits = Index(client, sample).search("mahatma gandhi").hits
    assert [name for name, _ in outcome.ranking] == [hit.id for hit in hits]


def test_it_runs_on_every_server(any_client, index_name):
    Index(any_client, index_name).add([{"id": "1", "text": "कानपुर"}])
    found = evaluate(any_client, index_name, {"kanpur": {"1": 1}, "zzzz": {"1": 1}})
    assert found.metrics["mrr@10"] == found.metrics["no_hits"] == 0.5


def test_the_summary_by_script_and_the_gate(run, small, file):
    command = ["evaluate", "--index", small, "--judgments", file("j.csv", JUDGMENTS)]
    result = run(*command, "--fail-under", "0.6", "--fail-under", "mrr=0.7")
    rows = [line.split() for line in result.stdout.splitlines()]
    assert rows[1:4] == [
        ["All", "3", "0.667", "0.667", "0.667", "0.067", "0.333"],
        ["Latin", "2", "0.500", "0.500", "0.500", "0.050", "0.500"],
        ["Bengali", "1", "1.000", "1.000", "1.000", "0.100", "0.000"],
    ]
    assert rows[-1] == ["0.000", "zzzz", "(no", "hits)"]
    assert (result.exit_code, result.stderr) == (3, "Failed: mrr@10 is 0.6667, under 0.7.\n")
    assert run(*command, "--fail-under", "0.6").exit_code == 0


def test_a_comparison_with_an_earlier_run(run, client, small, file, tmp_path):
    command = ["evaluate", "--index", small, "--judgments", file("j.csv", JUDGMENTS)]
    run(*command, "--run", tmp_path / "run")
    assert "No query's ndcg@10 changed." in run(*command, "--against", tmp_path / "run").stdout
    Index(client, small).add([{"id": "4", "text": "zzzz"}])
    found = json.loads(run(*command, "--against", tmp_path / "run", "--json").stdout)["comparison"]
    assert (found["wins"], found["losses"], found["ties"]) == (1, 1, 1)
    assert not found["significant"]
    other = run(*command, "--against", file("other", "q9 Q0 2 1 1 x\n"))
    assert other.exit_code == 1
    assert "the run has none of these queries" in other.stderr


def test_trec_ids_get_their_spaces_back(client, small, file):
    queries = file("queries.jsonl", '{"_id": "q 1", "text": "kanpur"}\n')
    found = evaluate(client, small, file("qrels", "q%201 0 a%20b 1\n"), queries=queries)
    assert (found.metrics["mrr@10"], found.warnings) == (1, [])


def test_it_warns_of_what_cannot_count(run, small, file):
    judgments = file("j.csv", JUDGMENTS + "kanpur,gone,1\nmadurai,2,\n")
    result = run("evaluate", "--index", small, "--judgments", judgments, "--json")
    assert json.loads(result.stdout)["queries"] == 3
    assert result.stderr.splitlines() == [
        "Warning: queries with no rating, which are left out: 'madurai'",
        f"Warning: judged ids that the index {small!r} lacks: 'gone'",
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("query,docid,rating\na,1,\n", [], "no saved query has a rating"),
        ("query,docid,rating\na,1,x\n", [], "j.csv:2: the rating 'x'"),
        ("query,docid,clicks\na,1,5\n", [], "use `anylipi judgments --clicks`"),
        ("query,docid,rating,search_options\na,1,1,fuzzy=1\n", [], "j.csv:2: 'fuzzy' is no search"),
        ("query,docid,rating,search_options\na,1,1,filter=x:1\n", [], "query 'a [filter=x:1]': "),
        (JUDGMENTS, ["--field", "absent"], "absent"),
        (JUDGMENTS, ["--fail-under", "high"], "takes a number"),
        (JUDGMENTS, ["--fail-under", "80"], "from 0 to 1"),
        (JUDGMENTS, ["--metric", "map"], "no metric 'map'"),
        (JUDGMENTS, ["--report", "/no/such/folder/report.html"], "cannot be written"),
        (JUDGMENTS, ["--index", "test-absent"], "there is no index 'test-absent'"),
    ],
)
def test_bad_input_gets_a_clear_error(run, sample, file, text, options, message):
    result = run("evaluate", "--index", sample, "--judgments", file("j.csv", text), *options)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr


@pytest.mark.parametrize(("command", "option"), [("evaluate", "--run"), ("tune", "--output")])
def test_an_output_never_replaces_the_saved_queries(run, sample, file, command, option):
    judgments = file("j.csv", JUDGMENTS)
    result = run(command, "--index", sample, "--judgments", judgments, option, judgments)
    assert result.exit_code == 2
    assert judgments.read_text() == JUDGMENTS


def test_the_library_compares_and_writes_what_the_command_does(run, client, small, file, tmp_path):
    saved, ours, theirs = file("j.csv", JUDGMENTS), tmp_path / "ours", tmp_path / "theirs"
    report = tmp_path / "report.html"
    found = evaluate(client, small, saved, against="match", run=ours, report=report)
    run("evaluate", "--index", small, "--judgments", saved, "--run", theirs)
    assert ours.read_text() == theirs.read_text()
    assert found.against(found.baseline).wins == 1
    assert found.against(found.baseline).verdict.partition(";")[0] in report.read_text()
    tried = evaluate(client, small, saved, weights={"fields": {"text": 2}})
    assert tried.outcomes[0].ranking[0][1] > tried.baseline.outcomes[0].ranking[0][1]
    with pytest.raises(InputError, match="named twice"):
        evaluate(client, small, saved, report=saved)


def test_a_batch_of_queries_gives_the_run_of_the_command(run, client, small, file, tmp_path):
    path = file("queries.txt", "kanpur\nமதுரை\n")
    queries = read_queries(path)
    rankings = Index(client, small).rank(list(queries.values()))
    write_run(tmp_path / "ours", zip(queries, rankings, strict=True))
    run("search", "--index", small, "--queries", path, "--run", tmp_path / "theirs")
    assert (tmp_path / "ours").read_text() == (tmp_path / "theirs").read_text() != ""


def test_a_query_with_no_right_hit_is_scored_and_shown_among_the_worst(run, small, file, tmp_path):
    rows = "query,docid,rating\nkanpur,a b,1\nmadurai,2,0\nলক্ষ্মী,,0\nzzzz,,0\n"
    saved = ["--index", small, "--judgments", file("j.csv", rows)]
    found = json.loads(run("evaluate", *saved, "--json").stdout)
    assert [each["metrics"]["ndcg@10"] for each in found["by_query"]] == [1, 0, 0, 1]
    assert (found["worst"], found["warnings"]) == (["madurai", "লক্ষ্মী"], [])
    result = run("evaluate", *saved, "--report", tmp_path / "report.html")
    assert "0.000  madurai  (only wrong hits)" in result.stdout
    assert "zzzz" in (tmp_path / "report.html").read_text()


def test_hits_with_no_rating_can_be_skipped(client, sample):
    third = Index(client, sample).search("gandhi").hits[2].id
    figures = (
        evaluate(client, sample, {"gandhi": {third: 1}}, rated_only=each).metrics["mrr@10"]
        for each in (False, True)
    )
    assert list(figures) == [1 / 3, 1]
