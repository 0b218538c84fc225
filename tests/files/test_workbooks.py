"""Tests that run on every workbook format: .xlsx, .xls and .ods."""

import datetime
import gzip
import sys

import pytest

from anylipi.errors import InputError
from anylipi.files import read_lines, read_pairs, read_queries, read_records
from tests.files.books import BOOKS, Padded, zipped
from tests.files.reading import CITIES, documents, outcomes, until_error

ROWS = [["id", "text"], [1, "पुणे"]]


@pytest.fixture(params=BOOKS)
def book(request, save):
    return lambda **sheets: save(f"a.{request.param}", BOOKS[request.param](sheets))


def test_same_result_as_its_csv_copy(book, save, pipe):
    rows = [[Padded(7, 3), "मुंबई, महाराष्ट्र", 1995], [], ["010", "மதுரை", "unknown"]]
    path = book(Cities=[["Our cities"], [], ["ID", "Text", "year"], *rows])
    assert [line for line, _ in outcomes(path)] == [4, 6]
    assert documents(path.parent, expect=["id", "text"]) == CITIES
    data = path.read_bytes()
    for copy in (save("wrong.csv", data), save("a.gz", gzip.compress(data)), pipe(data)):
        assert documents(copy, expect=["id", "text"]) == CITIES


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (919876543210, "919876543210"),
        (0.1 + 0.2, "0.3"),
        (True, "TRUE"),
        (datetime.datetime(1947, 8, 15), "1947-08-15"),
        (datetime.datetime(2023, 8, 23, 18, 4), "2023-08-23T18:04:00"),
        (datetime.time(18, 4), "18:04:00"),
        (datetime.timedelta(hours=30), "1 day, 6:00:00"),
        (" एक\nदो ", "एक\nदो"),
    ],
)
def test_cells_are_text(book, value, text):
    assert documents(book(Sheet=[["text"], [value]])) == [{"text": text}]


def test_every_visible_table_is_read(book, caplog):
    path = book(
        Notes=[["Read me"], ["One sheet a language"]],
        Hindi=[["id", "text"], [1, "दिल्ली"]],
        Hidden=[["id", "text"], [1, "बंबई"]],
        Empty=[],
        Tamil=[["text"], ["மதுரை"]],
    )
    assert [(str(place), data["text"]) for place, data in read_records(path)] == [
        (f"{path}[Hindi]:2", "दिल्ली"),
        (f"{path}[Tamil]:2", "மதுரை"),
    ]
    assert "[Notes]" in caplog.text


def test_each_bad_sheet_is_named_after_the_others_are_read(book):
    path = book(
        Twice=[["name", "name"], ["पुणे", "Pune"]],
        Bare=[[1, "गोवा"], [2, "ठाणे"]],
        Lost=[["id", "??? ?????"], [1, "chai"]],
        Last=ROWS,
    )
    read, error = until_error(path)
    assert read == [{"name": "पुणे", "name_2": "Pune"}, {"id": "1", "text": "पुणे"}]
    places = [line.split(": ")[0] for line in error.splitlines()]
    assert places == [f"{path}[Bare]:1", f"{path}[Lost]:1"]
    assert until_error(path.parent) == (read, error)


def test_each_sheet_is_garbled_or_not_on_its_own(book):
    path = book(
        Comments=[["text"], ["वाह ???? ????"], ["बहुत खूब"], ["शानदार"]],
        Lost=[["name", "state"], ["?????", "Bihar"], ["????", "Kerala"]],
    )
    assert [isinstance(outcome, dict) for _, outcome in outcomes(path)] == [True] * 3 + [False] * 2


def test_pairs_and_queries(book):
    assert [pair[1:] for pair in read_pairs(book(Sheet=[["राम", "ram"]]))] == [("राम", "ram")]
    path = book(Sheet=[["Query"], ["madurai"], [1947]])
    assert read_queries(path) == {"1": "madurai", "2": "1947"}
    with pytest.raises(InputError, match="plain lines are needed"):
        list(read_lines(path))


@pytest.mark.parametrize("share", [0.05, 0.5, 0.9])
def test_cut_short(book, share):
    path = book(Sheet=ROWS)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(InputError, match="the workbook is damaged or cut short"):
        documents(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (zipped({"word/document.xml": ""}), "as Word or Writer saves it"),
        (zipped({"mimetype": "application/vnd.oasis.opendocument.text"}), "as Word or Writer"),
        (zipped({"META-INF/manifest.xml": "<manifest:encryption-data/>"}), "password"),
        (zipped({"xl/workbook.bin": ""}), r"\.xlsb"),
        ("\n<html><table><tr><td>पुणे</td></tr></table></html>", "a web page or XML"),
    ],
    ids=["docx", "odt", "protected", "xlsb", "html"],
)
def test_other_files_named_as_workbooks_are_refused(save, content, message):
    with pytest.raises(InputError, match=rf"a\.xls: .*{message}"):
        documents(save("a.xls", content))


def test_a_lean_install_names_the_package(save, monkeypatch):
    path = save("a.xls", BOOKS["xls"]({"Sheet": ROWS}))
    for name in ["xlrd", *(name for name in sys.modules if name.startswith("xlrd."))]:
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(InputError, match=r"pip install xlrd$"):
        documents(path)
