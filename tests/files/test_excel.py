import zipfile

import openpyxl
import pytest

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, read_pairs, read_queries, read_rows
from tests.files.books import edited, packed, workbook
from tests.files.reading import documents, until_error


def with_edited_sheet(book, old, new):
    return edited(packed(book), "xl/worksheets/sheet1.xml", old, new)


@pytest.mark.parametrize(("value", "text"), [("एक_x000D_\nदो", "एक\nदो"), ("=sum(1)", "=sum(1)")])
def test_escapes_and_formulas_that_were_never_calculated(save, value, text):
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


@pytest.mark.parametrize(
    ("old", "new"),
    [(b"<worksheet", b"worksheet"), (b'<row r="2"', b'<row <r="2"'), (b"<worksheet", None)],
    ids=["at its start", "under its title", "missing"],
)
def test_a_damaged_sheet_is_named_and_the_others_are_read(save, old, new):
    rows = [["id", "text"], [1, "पुणे"]]
    path = save("a.xlsx", with_edited_sheet(workbook(Bad=[["Cities"], *rows], Good=rows), old, new))
    read, error = until_error(path)
    assert read == [{"id": "1", "text": "पुणे"}]
    assert error.startswith(f"{path}[Bad]: the sheet is damaged")
    for reader in (read_rows, read_pairs, read_queries):
        with pytest.raises(InputError, match=r"\[Bad\]"):
            list(reader(path))


def test_a_chart_sheet_is_skipped(save):
    book = workbook(Sheet=[["text"], ["पुणे"]])
    book.create_chartsheet("Chart")
    assert documents(save("a.xlsx", packed(book))) == [{"text": "पुणे"}]
