import struct

import pytest
import xlwt

from anylipi.errors import InputError
from tests.files.books import packed, xls
from tests.files.reading import documents, outcomes, until_error

ROWS = [["id", "text"], [1, "पुणे"]]
SHEET_START = struct.pack("<4H", 0x0809, 16, 0x0600, 0x0010)


def with_stream_named(name):
    def entry(name):
        encoded = f"{name}\0".encode("utf-16-le")
        return encoded.ljust(64, b"\0") + struct.pack("<H", len(encoded))

    return xls({"Sheet": ROWS}).replace(entry("Workbook"), entry(name))


@pytest.mark.parametrize(
    ("stream", "message"),
    [
        ("WordDocument", "as Word or Writer saves it"),
        ("EncryptedPackage", "protected by a password"),
        ("PowerPoint Document", "not a workbook"),
    ],
)
def test_other_office_files(save, stream, message):
    with pytest.raises(InputError, match=rf"a\.xls: .*{message}"):
        documents(save("a.xls", with_stream_named(stream)))


def test_a_password(save):
    interface_header, file_password = b"\xe1\x00\x02\x00", b"\x2f\x00\x02\x00"
    data = xls({"Sheet": ROWS}).replace(interface_header, file_password, 1)
    with pytest.raises(InputError, match=r"a\.xls: the file is protected by a password"):
        documents(save("a.xls", data))


def test_a_damaged_sheet_is_named_and_the_others_are_read(save, capsys):
    data = xls({"Bad": ROWS, "Good": ROWS}).replace(SHEET_START, bytes(8), 1)
    read, error = until_error(save("a.xls", data))
    assert read == [{"id": "1", "text": "पुणे"}]
    assert "a.xls[Bad]: the sheet is damaged" in error
    assert capsys.readouterr().out == ""


def test_errors_impossible_dates_and_a_far_corner(save):
    sheet = (book := xlwt.Workbook()).add_sheet("Sheet")
    for column, name in enumerate(["id", "text"]):
        sheet.write(0, column, name)
    sheet.write(65535, 0, 9876543210, xlwt.easyxf(num_format_str="dd/mm/yy"))
    sheet.row(65535).set_cell_error(1, "#DIV/0!")
    sheet.write(65535, 255, "")
    assert outcomes(save("a.xls", packed(book))) == [
        (65536, {"id": "9876543210", "text": "#DIV/0!"})
    ]


def test_the_size_limit(save, monkeypatch):
    monkeypatch.setattr("anylipi.files.workbooks.xls.MAX_XLS_SIZE", 1000)
    with pytest.raises(InputError, match="larger than the limit of 1,000 bytes"):
        documents(save("a.xls", xls({"Sheet": ROWS})))
