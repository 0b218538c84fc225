"""`anylipi match`."""

import csv
import io
import json

import pytest
from openpyxl import Workbook

from anylipi.linkage import lists

LIST = (
    "serial,applicant,father\n1,Ramesh Kumar,Dinesh Singh\n2,,Suresh Prasad\n=1+1,Nobody Known,\n"
)
ON = ("--on", "applicant=name", "--on", "father")


@pytest.fixture
def match(run, voters, tmp_path):
    def match(text, *options, file="list.csv"):
        (tmp_path / file).write_text(text, encoding="utf-8")
        return run("match", tmp_path / file, "--index", voters.name, *options)

    return match


def table(outcome):
    return list(csv.reader(io.StringIO(outcome.stdout)))


def json_lines(*rows):
    return "".join(json.dumps(row) + "\n" for row in rows)


def test_the_csv_keeps_every_row_and_its_columns(match):
    done = match(LIST, *ON)
    header, first, *rest = table(done)
    assert header[3:] == ["match_id", "match_confidence", "match_name", "match_father"]
    assert float(first.pop(4)) > 0.9
    assert first == ["1", "Ramesh Kumar", "Dinesh Singh", "v2", "रमेश कुमार", "दिनेश सिंह"]
    assert rest == [["2", "", "Suresh Prasad", *[""] * 4], ["'=1+1", "Nobody Known", *[""] * 5]]
    assert done.exit_code == 0 and "1 at 0.9 or more, 0 from 0.3 to 0.9, 2 lower" in done.stderr


def test_json_has_a_line_for_each_row_with_the_best_first(match):
    lines = [json.loads(x) for x in match(LIST, *ON, "--top", 3, "--json").stdout.splitlines()]
    assert [line["row"]["serial"] for line in lines] == ["1", "2", "=1+1"]
    best, *others = lines[0]["matches"]
    assert best.keys() == {"id", "confidence", "source"} and best["source"]["id"] == "v2"
    assert len(others) == 2 and all(each["confidence"] < 0.1 for each in others)
    assert lines[1]["matches"] == lines[2]["matches"] == []


def test_each_match_has_a_line_and_no_column_is_overwritten(match):
    header, *lines = table(match("name,match_id\nRamesh Kumar,old\n", "--on", "name", "--top", 2))
    assert header[:4] == ["name", "match_id", "match_rank", "match_id_"]
    assert [line[1:3] for line in lines] == [["old", "1"], ["old", "2"]]


def test_no_cell_is_a_formula(match):
    rows = json_lines({"name": "SUM A1 Mehra", "father": "home", "=x": "\t=1", "y": " +1"})
    header, line = table(match(rows, "--on", "name", "--on", "father", file="list.jsonl"))
    assert header[2] == "'=x"
    assert line[2:4] + line[-2:] == ["'\t=1", "' +1", "'=SUM(A1) Mehra", "'@home"]


def test_a_column_that_comes_late_is_kept(match, run, voters, monkeypatch):
    monkeypatch.setattr(lists, "SAMPLE_ROWS", 1)
    rows = json_lines({"name": "Geeta Devi"}, {"name": "", "tags": ["a", 1]})
    header, _, last = table(match(rows, "--on", "name", file="list.jsonl"))
    assert (header[1], last[1]) == ("tags", '["a",1]')
    piped = run("match", "-", "--index", voters.name, "--on", "name", input=rows)
    assert json.loads(table(piped)[-1][-1]) == {"tags": ["a", 1]}


def test_a_row_that_cannot_be_read_is_kept_and_reported(match):
    rows = json_lines({"name": "Geeta Devi"}) + '{"name": broken\n' + json_lines({"name": "x"})
    done = match(rows, "--on", "name", "--json", file="list.jsonl")
    lines = [json.loads(line) for line in done.stdout.splitlines()]
    assert len(lines) == 3 and lines[1] == {"row": {"unread": '{"name": broken'}, "matches": []}
    assert done.exit_code == 1 and "list.jsonl:2" in done.stderr


def test_an_empty_row_is_kept_in_its_place(match):
    done = match('name\n""\nGeeta Devi\n""\n\n', "--on", "name")
    assert [line[:2] for line in table(done)[1:]] == [["", ""], ["Geeta Devi", "v3"], ["", ""]]


def test_a_workbook_is_read(run, voters, tmp_path):
    book = Workbook()
    for row in (["Ward list"], [], ["Name", "Age"], ["Geeta Devi", 41]):
        book.active.append(row)
    book.save(tmp_path / "list.xlsx")
    done = run("match", tmp_path / "list.xlsx", "--index", voters.name, "--on", "name")
    assert table(done)[1][:3] == ["Geeta Devi", "41", "v3"]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (LIST, ["--on", "name"], "list.csv: there is no column 'name'; there are 'serial'"),
        (LIST, ["--on", "applicant"], "has no searched field 'applicant'"),
        (LIST, ["--on", "applicant="], "name a column"),
        (LIST, [*ON, "--top", 0], "from 1 to 100"),
        ("", ON, "there is no row to match"),
    ],
)
def test_a_mistake_is_an_error_before_any_output(match, text, options, message):
    done = match(text, *options)
    assert (done.exit_code, done.stdout) == (1, "") and message in done.stderr


def test_a_list_matched_against_itself_gets_advice(run, index_name, tmp_path):
    (file := tmp_path / "list.csv").write_text("no,name\n1,Kavita Deshpande\n2,Meena Rao\n")
    run("index", file, "--index", index_name)
    run("index", file, "--index", f"{index_name}-ids", "--id-field", "no")
    assert "have no id" in run("match", file, "--index", index_name, "--on", "name").stderr
    with_ids = run("match", file, "--index", f"{index_name}-ids", "--on", "name").stderr
    assert "0 at 0.9 or more" in with_ids and "own records of 2 rows" in with_ids
    assert "--top" in with_ids
