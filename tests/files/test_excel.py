import datetime
import gzip
import io
import zipfile

import openpyxl
import pytest

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, read_lines, read_pairs, read_queries, read_records
from tests.files.reading import CITIES, documents


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return book


def packed(book):
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def with_edited_sheet(book, old, new):
    source, stream = zipfile.ZipFile(io.BytesIO(packed(book))), io.BytesIO()
    assert old in source.read("xl/worksheets/sheet1.xml")
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(old, new))
    return stream.getvalue()


def test_same_result_as_its_csv_copy(save, pipe):
    rows = [[7, "मुंबई, महाराष्ट्र", 1995], [], ["010", "மதுரை", "unknown"]]
    book = workbook(Cities=[["Our cities"], [], ["ID", "Text", "year"], *rows])
    book["Cities"]["A4"].number_format = "000"
    data = packed(book)
    for path in (save("a.xlsx", data), save("a.gz", gzip.compress(data)), pipe(data)):
        assert documents(path, expect=["id", "text"]) == CITIES


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (919876543210, "919876543210"),
        (0.1 + 0.2, "0.3"),
        (True, "TRUE"),
        (datetime.datetime(1947, 8, 15), "1947-08-15"),
        (datetime.datetime(2023, 8, 23, 18, 4), "2023-08-23T18:04:00"),
        ("एक_x000D_\nदो", "एक\nदो"),
        ("=sum(1)", "=sum(1)"),
    ],
)
def test_cells_are_text(save, value, text):
    path = save("a.xlsx", packed(workbook(Sheet=[["text"], [value]])))
    assert documents(path) == [{"text": text}]


def test_a_formula_gives_its_saved_result(save):
    book = workbook(Sheet=[["id", "text"], [1, "पुणे"], [], ["=A2+1", "गोवा"], [3, "ठाणे"]])
    empty = b"<v />" if not openpyxl.LXML else b"<v></v>"
    path = save("a.xlsx", with_edited_sheet(book, empty, b"<v>2</v>"))
    assert [list(document.values()) for document in documents(path)] == [
        ["1", "पुणे"],
        ["2", "गोवा"],
        ["3", "ठाणे"],
    ]


def test_every_visible_table_is_read(save, caplog):
    book = workbook(
        Notes=[["Read me"], ["One sheet a language"]],
        Hindi=[["id", "text"], [1, "दिल्ली"]],
        Tamil=[["text"], ["மதுரை"]],
        Old=[["id", "text"], [1, "बंबई"]],
    )
    book["Old"].sheet_state = "hidden"
    path = save("a.xlsx", packed(book))
    assert [(str(place), data["text"]) for place, data in read_records(path)] == [
        (f"{path}[Hindi]:2", "दिल्ली"),
        (f"{path}[Tamil]:2", "மதுரை"),
    ]
    assert "[Notes]" in caplog.text


def test_pairs_and_queries(save):
    path = save("a.xlsx", packed(workbook(Sheet=[["राम", "ram"]])))
    assert [pair[1:] for pair in read_pairs(path)] == [("राम", "ram")]
    path = save("b.xlsx", packed(workbook(Sheet=[["Query"], ["madurai"], [1947]])))
    assert read_queries(path) == {"1": "madurai", "2": "1947"}
    with pytest.raises(InputError, match="plain lines are needed"):
        list(read_lines(path))


def test_damaged_and_oversized_workbooks(save):
    book = workbook(Sheet=[["text"], ["पुणे"]])
    with pytest.raises(InputError, match="damaged or cut short"):
        documents(save("cut.xlsx", packed(book)[:-200]))
    bomb = with_edited_sheet(book, b"<sheetData>", b"<sheetData>" + b" " * MAX_DOCUMENT_SIZE)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        documents(save("bomb.xlsx", bomb))


def test_another_kind_of_archive(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("a.txt", "पुणे")
    with pytest.raises(InputError, match="not an Excel workbook"):
        documents(tmp_path / "a.zip")
