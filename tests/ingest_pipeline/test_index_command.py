"""Tests what `anylipi index` writes, what it rejects, and when it creates no index."""

import json
from pathlib import Path

import pytest

from anylipi import Index
from tests.files.books import BOOKS
from tests.ingest_pipeline.stored import CITIES, ask, count, found, indices, sources, write_jsonl


@pytest.fixture
def index(run, index_name):
    return lambda *arguments, **options: run("index", *arguments, "--index", index_name, **options)


def test_rejects_have_locations_and_can_be_fixed_and_fed_back(index, client, index_name):
    lines = [
        '{"id": "0", "name": "पुणे"',
        CITIES[0],
        {"id": "1", "name": "दिल्ली"},
        {"id": "4", "name": {"old": "मद्रास"}},
        {"id": "5", "name": "???? ????"},
        CITIES[1],
    ]
    outcome = index(write_jsonl(Path("in.jsonl"), lines))
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    places = [line.split(": ")[0] for line in outcome.stderr.splitlines()[:4]]
    assert places == ["in.jsonl:1", "in.jsonl:3", "in.jsonl:4", "in.jsonl:5"]
    assert "duplicate id '1', first used at in.jsonl:2" in outcome.stderr
    assert sources(client, index_name) == {"1": CITIES[0], "2": CITIES[1]}

    rejects = Path(f"{index_name}.rejects.jsonl")
    assert rejects.name in outcome.stderr
    text = rejects.read_text()
    assert "duplicate id" in json.loads(text.splitlines()[1])["anylipi"]["rejected"]
    for wrong, right in [
        ('"पुणे"', '"पुणे"}'),
        ('"id":"1"', '"id":"6"'),
        ('{"old":"मद्रास"}', '"मद्रास"'),
        ("???? ????", "आगरा"),
    ]:
        text = text.replace(wrong, right)
    rejects.write_text(text)
    assert index(rejects).exit_code == 0
    assert count(client, index_name) == 6
    assert sources(client, index_name)["6"] == {"id": "6", "name": "दिल्ली"}


def test_rejects_that_are_not_fixed_are_each_rejected_again_into_a_new_file(index, index_name):
    write_jsonl(Path("in.jsonl"), [CITIES[0], '{"id": "7", "name": "पुणे', "[1]", '{"id": [8]}'])
    index("in.jsonl")
    first = Path(f"{index_name}.rejects.jsonl")
    before = first.read_text()
    assert "Rejected 3 documents" in index(first).stderr
    assert first.read_text() == before
    assert len(Path(f"{index_name}.rejects-2.jsonl").read_text().splitlines()) == 3


def test_a_named_file_of_rejects_holds_those_of_the_last_run(index):
    Path("in.csv").write_text("id,name\n1,मुंबई\n1,पुणे\n")
    assert index("in.csv", "--rejects", "bad.jsonl").exit_code == 1
    assert json.loads(Path("bad.jsonl").read_text())["name"] == "पुणे"
    assert "cannot go into the input" in index("bad.jsonl", "--rejects", "bad.jsonl").stderr
    assert index("-", "--rejects", "bad.jsonl", input="आगरा\n").exit_code == 0
    assert Path("bad.jsonl").read_text() == ""


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", [], "there is no document to index"),
        ("id,name\n", [], "there is no document to index"),
        ("id,name\n1,???? ????\n", [], "in.csv:2: "),
        ("id,name\n1,पुणे\n", ["--field", "nam"], "field 'nam'; the fields are 'id', 'name'"),
        ("id,name\n1,पुणे\n", ["--field", "name", "--field", "text"], "has the field 'text'"),
        ("id,name\n1,पुणे\n", ["--id-field", "key"], "has the field 'key'"),
        ("id,name\n1,पुणे\n", ["--language", "xx"], "'xx'"),
        ("id,name\n1,पुणे\n", ["--encoding", "nonsense"], "not a known encoding"),
        ("id,name\n1,पुणे\n", ["absent.csv"], "absent.csv: No such file"),
        ("id,name\n1,पुणे\n", ["--rejects", "absent/bad.jsonl"], "cannot be written"),
    ],
)
def test_wrong_input_makes_no_index(index, client, index_name, text, options, message):
    Path("in.csv").write_text(text)
    outcome = index("in.csv", *options)
    assert outcome.exit_code == 1
    assert message in outcome.stderr
    assert indices(client, index_name) == []


def test_a_field_that_only_the_last_document_has_is_found_in_a_pipe(index, client, index_name):
    documents = [{"n": n} for n in range(2500)] + [{"by": {"name": "कबीर"}}]
    outcome = index("-", "--field", "by.name", input="\n".join(map(json.dumps, documents)))
    assert outcome.exit_code == 0
    assert count(client, index_name) == 2501
    assert len(found(Index(client, index_name), "kabir")) == 1


def test_a_file_that_is_cut_short_or_empty_does_not_stop_the_others(index, client, index_name):
    Path("cut.json").write_text(json.dumps(CITIES[:2])[:-20])
    Path("empty.csv").touch()
    outcome = index("cut.json", "empty.csv", write_jsonl(Path("whole.jsonl"), CITIES[2:]))
    assert outcome.exit_code == 1
    assert "cut short" in outcome.stderr and "empty.csv: has no documents" in outcome.stderr
    assert sorted(sources(client, index_name)) == ["1", "3"]


def test_a_code_page_can_be_named(index, client, index_name):
    Path("in.csv").write_text("id,name\n1,لاہور\n", encoding="cp1256")
    assert index("in.csv", "--encoding", "cp1256").exit_code == 0
    assert found(Index(client, index_name), "لاہور") == ["1"]


def test_running_again_adds_nothing_and_equal_rows_stay_two(index, client, index_name):
    for file in ("one.csv", "two.csv"):
        Path(file).write_text("name,state\nपुणे,MH\nपुणे,MH\nआगरा,UP\n")
    index("one.csv")
    first = sources(client, index_name)
    index(Path("one.csv").resolve())
    assert len(first) == 3 and sources(client, index_name) == first
    index("two.csv")
    assert count(client, index_name) == 6


def test_later_runs_keep_the_options_and_refuse_others(index, client, index_name):
    Path("in.csv").write_text("Code,Name,State\n007,पुणे,Maharashtra\n")
    index("in.csv", "--field", "name", "--id-field", "code")
    assert index("in.csv").exit_code == 0
    assert list(sources(client, index_name)) == ["007"]
    assert found(Index(client, index_name), "maharashtra") == []
    assert "made with fields name, not state" in index("in.csv", "--field", "state").stderr


def test_documents_with_none_of_the_searched_fields_get_a_warning(client, index_name, caplog):
    Index(client, index_name).create(["title"]).add(CITIES)
    assert "has text in a searched field: 'title'" in caplog.text


@pytest.mark.parametrize("suffix", ["", "-vocabulary"])
def test_an_index_of_someone_else_is_not_written_to(index, client, index_name, suffix):
    ask(client, "PUT", f"/{index_name}{suffix}")
    assert index(write_jsonl(Path("in.jsonl"), CITIES)).exit_code == 1
    assert indices(client, index_name) == [index_name + suffix]
    assert count(client, index_name + suffix) == 0


def test_the_rows_of_a_wrapper_are_found_or_named(index, client, index_name, caplog):
    Path("in.json").write_text(json.dumps({"meta": {"page": 1}, "cities": CITIES}))
    outcome = index("in.json", "--rows", "towns")
    assert outcome.exit_code == 1
    assert "no rows at 'towns'; the lists are 'cities' (3 rows)" in outcome.stderr
    assert indices(client, index_name) == []
    assert index("in.json").exit_code == 0
    assert "took the documents from 'cities'" in caplog.text
    assert sources(client, index_name) == {city["id"]: city for city in CITIES}
    assert "Indexed 1 document " in index("in.json", "--rows", ".").stderr


def test_a_saved_search_response_gives_its_documents_back(index, client, index_name):
    index(write_jsonl(Path("in.jsonl"), [{"_id": "a", "name": "पुणे"}]))
    response = json.dumps(ask(client, "GET", f"/{index_name}/_search"))
    Index(client, index_name).delete(["a"])
    assert index("-", input=response).exit_code == 0
    assert sources(client, index_name) == {"a": {"name": "पुणे"}}


@pytest.mark.parametrize("suffix", BOOKS)
def test_a_bad_sheet_is_named_and_the_others_are_indexed(index, client, index_name, suffix):
    sheets = {"Bad": [[1, "पुणे"], [2, "गोवा"]], "Good": [["id", "name", "name"], [3, "A", "आगरा"]]}
    Path(f"in.{suffix}").write_bytes(BOOKS[suffix](sheets))
    outcome = index(f"in.{suffix}")
    assert outcome.exit_code == 1
    assert f"in.{suffix}[Bad]:1: " in outcome.stderr
    assert sources(client, index_name) == {"3": {"id": "3", "name": "A", "name_2": "आगरा"}}


def test_a_comment_goes_in_and_a_garbled_file_does_not(index, client, index_name, caplog):
    Path("lost.csv").write_text(
        "id,name,state\n1,मुंबई,Maharashtra\n2,गया,Bihar", "cp1252", "replace"
    )
    outcome = index("lost.csv")
    assert outcome.exit_code == 1
    assert "save it again from the original as UTF-8" in outcome.stderr
    assert indices(client, index_name) == []
    Path("in.csv").write_text("id,text\n1,bahut sundar gaana ???? ????\n")
    assert index("in.csv").exit_code == 0
    assert "in.csv:2: kept, though part of the text of 'text'" in caplog.text
    assert found(Index(client, index_name), "सुंदर") == ["1"]


def test_rows_without_ids_get_advice_and_a_reindex_says_that_it_keeps_them(
    index, run, index_name, caplog
):
    Path("in.csv").write_text("SKU,name\nA1,haldi\n")
    assert "--id-field" in index("in.csv").stderr
    assert "under a new name" in index("in.csv", "--id-field", "SKU").stderr
    rebuilt = run("reindex", "--index", index_name, "--id-field", "SKU")
    assert rebuilt.exit_code == 0 and "not the value of 'SKU'" in caplog.text


def test_a_column_that_takes_the_typed_name_is_reported(index, caplog):
    Path("in.csv").write_text("ID,Item Name\n1,haldi\n")
    said = index("in.csv", "--field", "item name").stderr
    assert "'Item Name' is read as 'item name'" in caplog.text
    assert "'ID'" not in caplog.text and "--id-field" not in said


def test_many_rejects_do_not_flood_the_terminal_and_no_reason_is_lost(index, index_name):
    outcome = index(write_jsonl(Path("in.jsonl"), [*[CITIES[0]] * 81, '{"id": "9", "name": ']))
    assert outcome.stderr.count("duplicate id") == 50 and "in.jsonl:82" in outcome.stderr
    assert Path(f"{index_name}.rejects.jsonl").read_text().count("duplicate id") == 80


def test_repeated_columns_as_pandas_writes_them(run, client, index_name):
    table = "id,votes,winner,votes.1\n1,954,सीता देवी,842\n2,593,मोहन लाल,451\n"
    assert run("index", "-", "--index", index_name, input=table).exit_code == 0
    (hit,) = Index(client, index_name).search("mohan", filters="votes_1<500").hits
    assert (hit.source["votes"], hit.source["votes_1"]) == ("593", "451")
