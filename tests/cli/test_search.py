import json

import pytest

from anylipi import Index, InputError
from anylipi.cluster import Cluster
from anylipi.storage import catalog

DOCUMENTS = [
    {"id": "a b", "text": "महात्मा गांधी \x1b[31m<i>"},
    {"id": "2", "text": "லட்சுமி", "year": 1990},
]


@pytest.fixture
def search(run, index_name):
    lines = "\n".join(map(json.dumps, DOCUMENTS))
    assert run("index", "-", "--index", index_name, input=lines).exit_code == 0
    return lambda *arguments: run("search", *arguments, "--index", index_name)


def test_json_follows_the_contract(search):
    answer = json.loads(search("lakshmi", "--json").stdout)
    (hit,) = answer["hits"]
    assert (answer["total"], hit["id"], hit["source"]) == (1, "2", DOCUMENTS[1])
    assert hit["highlights"] == {"text": ["<mark>லட்சுமி</mark>"]}
    assert hit["score"] > 0


def test_plain_output_marks_matches_and_gives_a_terminal_no_orders(search):
    outcome = search("gandhi", "--explain")
    assert "महात्मा [गांधी]" in outcome.stdout
    assert "<i>" in outcome.stdout
    assert "\x1b" not in outcome.stdout
    assert "gandhi → गांधी (sound, tier 3" in outcome.stdout
    assert outcome.stderr == "1 hit\n"


def test_a_query_file_gives_a_trec_run(search, tmp_path):
    queries, run = tmp_path / "queries.jsonl", tmp_path / "run"
    texts = {"q1": "gandhi", "q2": "xqzvbk", "q3": "laxmi"}
    queries.write_text("\n".join(json.dumps({"_id": k, "text": t}) for k, t in texts.items()))
    assert search("--queries", queries, "--run", run).exit_code == 0
    rows = [line.split()[:4] for line in run.read_text().splitlines()]
    assert rows == [["q1", "Q0", "a%20b", "1"], ["q3", "Q0", "2", "1"]]


@pytest.mark.server
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "either QUERY or --queries"),
        (["a", "--run", "out"], "go together"),
        (["a", "--size", "-1"], "cannot be negative"),
        (["a"], "no-such-index"),
        (["--queries", "no-such-file", "--run", "out"], "no-such-file"),
    ],
)
def test_a_mistake_gets_a_message(run, arguments, message):
    outcome = run("search", *arguments, "--index", "no-such-index")
    assert outcome.exit_code
    assert message in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        (["mahatma", "gandhi"], "in quotation marks"),
        (["--sort", "-year"], "year:desc"),
        (["--filter", "id:A B"], "in the same case"),
    ],
)
def test_a_common_mistake_gets_advice(search, arguments, advice):
    assert advice in search(*arguments).stderr


def test_a_misspelt_index_lists_the_real_ones_by_their_given_names(search, run, client, index_name):
    assert run("reindex", "--index", index_name).exit_code == 0
    names = catalog.list_names(Cluster(client))
    assert [name for name in names if index_name in name] == [index_name]
    outcome = run("search", "x", "--index", f"{index_name}x")
    assert outcome.exit_code == 1 and f"indices are: {names[0]}" in outcome.stderr


def test_a_listing_shows_a_name_before_serial_numbers(run, index_name):
    row = {"no": "1", "sku": "A-101", "bin": "B7", "item": "Haldi 100 g"}
    run("index", "-", "--index", index_name, input=json.dumps(row))
    assert "item: Haldi" in run("search", "--index", index_name, "--sort", "no").stdout


def test_a_dictionary_of_values_is_not_taken_for_query_dsl(search, client, index_name):
    with pytest.raises(InputError, match="'year:VALUE'"):
        Index(client, index_name).search("lakshmi", filters={"year": 1990})
