import tracemalloc

import pytest

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, read_rows
from tests.files.books import edited, ods
from tests.files.reading import documents, until_error

ROWS = [["id", "text"], [1, "पुणे"]]
FIRST_SHEET = b'<table:table table:name="First">'


def cell(inside="", repeats=1, attributes=""):
    inside = f"<text:p>{inside}</text:p>" if inside else ""
    start = f'<table:table-cell table:number-columns-repeated="{repeats}" {attributes}>'
    return f"{start}{inside}</table:table-cell>"


def row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


@pytest.fixture
def starting_with(save):
    """Two sheets, with some XML at the top of the first."""
    data = ods({"First": ROWS, "Second": ROWS})
    return lambda xml: save(
        "a.ods", edited(data, "content.xml", FIRST_SHEET, FIRST_SHEET + xml.encode())
    )


def test_repeats_are_expanded_unless_they_are_empty(starting_with):
    blank = row(cell(repeats=16384), 1_000_000)
    path = starting_with(row(cell(repeats=2) + cell("गोवा", 2) + cell(repeats=16380), 2) + blank)
    assert [(place.line, cells) for place, cells in read_rows(path)][:3] == [
        (1, ["", "", "गोवा", "गोवा"]),
        (2, ["", "", "गोवा", "गोवा"]),
        (1_000_003, ["id", "text"]),
    ]


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        (cell('नई<text:s text:c="2"/><text:span>दिल्ली</text:span>'), "नई  दिल्ली"),
        (cell("एक<text:line-break/>दो<text:tab/>तीन"), "एक\nदो\tतीन"),
        (cell("पुणे<office:annotation><text:p>check</text:p></office:annotation>"), "पुणे"),
        (cell("50%", 1, 'office:value-type="percentage" office:value="0.5"'), "0.5"),
        (cell("#DIV/0!", 1, 'office:value-type="float"'), "#DIV/0!"),
        (cell("2", 1, 'table:formula="of:=1+1" office:value-type="float" office:value="2"'), "2"),
        (cell("", 1, 'table:formula="of:=1+1"'), "=1+1"),
    ],
)
def test_what_a_cell_shows(starting_with, xml, text):
    merged = "<table:covered-table-cell/>"
    assert next(read_rows(starting_with(row(merged + xml))))[1] == ["", text]


@pytest.mark.parametrize(
    "xml",
    [
        row(cell("गोवा", 16384), 1_048_576),
        row(cell("a"), 1_048_576),
        row(cell("गोवा", 10**12)),
        row(cell(repeats=10**12) + cell("गोवा")),
        row(cell('<text:s text:c="1000000000000"/>')),
    ],
    ids=["grid", "rows", "columns", "gap", "spaces"],
)
def test_huge_repeats_fail_their_sheet_in_bounded_memory(starting_with, xml):
    path = starting_with(xml)
    tracemalloc.start()
    try:
        read, error = until_error(path)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert read == [{"id": "1", "text": "पुणे"}]
    assert error.startswith(f"{path}[First]: row 1 ") and "limit" in error
    assert peak < MAX_DOCUMENT_SIZE


def test_unpacking_bombs(starting_with, save):
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        documents(starting_with(" " * MAX_DOCUMENT_SIZE))
    root = b"<office:document-content"
    data = edited(
        ods({"First": ROWS}), "content.xml", root, b'<!DOCTYPE a [<!ENTITY b "">]>' + root
    )
    with pytest.raises(InputError, match="entities could expand"):
        documents(save("a.ods", data))


def test_broken_xml_is_an_error_after_the_complete_rows(save):
    data = ods({"First": ROWS, "Second": [["id", "text"], [2, "गोवा"]], "Third": ROWS})
    read, error = until_error(save("a.ods", edited(data, "content.xml", "गोवा".encode(), b"<")))
    assert read == [{"id": "1", "text": "पुणे"}]
    assert "nothing can be read past sheet 'Second'" in error
