"""Numbers and dates as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.mappings.columns.amounts import write_number
from anylipi.mappings.columns.cells import read_cell
from anylipi.mappings.columns.inference import infer_columns
from anylipi.mappings.columns.notation import DATE, NUMBER, CellKind, Notation

DAY_FIRST, MONTH_FIRST = Notation(CellKind.DAY_FIRST), Notation(CellKind.MONTH_FIRST)
COMMA, KILOS = NUMBER._replace(decimal=","), NUMBER._replace(unit="kg")
WEIGHTS = KILOS._replace(mixes_units=True)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        ("1,50,000", 150_000),
        ("1,500,000.25", 1_500_000.25),
        ("₹ 2,000", 2000),
        ("₹\u00a02,000.50", 2000.5),
        ("२५,०००", 25_000),
        ("১২৩", 123),
        ("۱۲٬۵۰۰", 12_500),
        ("Rs. 575/-", 575),
        ("Rs.99", 99),
        ("500 रुपये", 500),
        ("INR 40", 40),
        ("-₹500", -500),
        ("₹ −500", -500),
        ("₹1.2 Lakh", 120_000),
        ("2 करोड़ रुपये", 20_000_000),
        ("12.5%", 12.5),
        (" 42 ", 42),
        ("１２．５", 12.5),
        ("₨ 60", 60),
        ("05", 5),
        (".5", 0.5),
        ("1.0E10", 1e10),
    ],
)
def test_numbers(cell, number):
    assert float(read_cell(cell, NUMBER)) == number


@pytest.mark.parametrize(
    "cell",
    [
        "12,34",
        "1,2,3",
        "34D",
        "12E3",
        "००७",
        "98765 43210",
        "5 kg",
        "4K",
        "₹",
        "100-200",
        "A1",
        "1.2.3",
        "10²",
        "--5",
    ],
)
def test_no_number(cell):
    assert read_cell(cell, NUMBER) is None


@pytest.mark.parametrize(
    ("cell", "notation", "date"),
    [
        ("25/12/2020", DAY_FIRST, "2020-12-25"),
        ("1.2.2020", DAY_FIRST, "2020-02-01"),
        ("1-2-2020", MONTH_FIRST, "2020-01-02"),
        ("२५-१२-२०२०", DATE, "2020-12-25"),
        ("25/12/2020 2:30 PM", DAY_FIRST, "2020-12-25T14:30:00"),
        ("2020-12-25 00:05:09", DATE, "2020-12-25T00:05:09"),
        ("2020/1/2", DAY_FIRST, "2020-01-02"),
        ("15th August, 1947", MONTH_FIRST, "1947-08-15"),
        ("25-Dec-2020", DATE, "2020-12-25"),
        ("Jan. 26, 1950", DATE, "1950-01-26"),
        ("२६ फ़रवरी २०२१", DATE, "2021-02-26"),
        ("2020-12-25 10:30:00.123", DATE, "2020-12-25T10:30:00.123"),
        ("2020-12-25 10:30:00.123456+05:30", DATE, "2020-12-25T10:30:00.123+05:30"),
        ("2020-12-25 10:30:00+00", DATE, "2020-12-25T10:30:00+00:00"),
        ("2020-12-25 10:30:00,5 UTC", DATE, "2020-12-25T10:30:00.500+00:00"),
        ("2020-12-25 10:30:00 +0530 IST", DATE, "2020-12-25T10:30:00+05:30"),
        ("2020-12-25T9:30", DATE, "2020-12-25T09:30:00"),
        ("Fri, 25 Dec 2020 10:30:00 GMT", DATE, "2020-12-25T10:30:00+00:00"),
        ("Fri, 25 Dec 2020 10:30:00 -0330", DATE, "2020-12-25T10:30:00-03:30"),
        ("Friday, December 25, 2020 at 2:30 PM IST", DATE, "2020-12-25T14:30:00+05:30"),
        ("Fri Dec 25 10:30:00 +0000 2020", DATE, "2020-12-25T10:30:00+00:00"),
        ("Fri Dec 25 2020 10:30:00 GMT+0545 (Nepal Time)", DATE, "2020-12-25T10:30:00+05:45"),
        ("25/Dec/2020:10:30:00 +0530", DATE, "2020-12-25T10:30:00+05:30"),
        ("शुक्रवार, 25 दिसंबर 2020", DATE, "2020-12-25"),
        ("25 Dec 2020 10:30 BST", DATE, None),
        ("2020-12-25 10:30+99", DATE, None),
        ("01/02/2020", DATE, None),
        ("12/25/2020", DAY_FIRST, None),
        ("31/02/2020", DAY_FIRST, None),
        ("25/12/20", DAY_FIRST, None),
        ("5 packs 2020", DATE, None),
    ],
)
def test_dates(cell, notation, date):
    assert read_cell(cell, notation) == date


@pytest.mark.parametrize(
    ("cells", "notation", "doubt"),
    [
        (["01/02/2020", "25/12/2020", "soon"], DAY_FIRST, None),
        (["01/02/2020", "12/25/2020"], MONTH_FIRST, None),
        (["01/01/2020", "3 May 2020"], DATE, None),
        (["01/02/2020", "03/04/2020"], None, "cannot be told apart in '01/02/2020'"),
        (["25/12/2020", "12/25/2020"], None, "'25/12/2020' and '12/25/2020'"),
        (["25/12/20", "26-Dec-20"], None, "two digits"),
        (["₹ 400", "Rs 5", "7"], NUMBER, None),
        (["₹ 400", "$5"], None, "mixes currencies"),
        (["Fri, 25 Dec 20 10:30 GMT"], None, "two digits"),
        (["25 Dec 2020 10:30 BST"], None, "'25 Dec 2020 10:30 BST' cannot be parsed"),
        (["1450,50", "85,25", "1.200", "90"], COMMA, None),
        (["1,450", "85.25", "12,5"], NUMBER, None),
        (["1,2", "3,4", "1,2,3"], None, None),
        (["560 001", "110 001"], None, None),
        (["10 kg", "2.5kg", "३ किलो", "4"], KILOS, None),
        (["500 gm", "1 kg"], WEIGHTS, None),
        (["0,5 kg", "1,5 kg"], KILOS._replace(decimal=","), None),
        (["32", "34", "2 m"], NUMBER, None),
        (["500 gm", "1 L"], None, "mixes kinds of unit, as in '500 gm' and '1 L'"),
        (["4G", "5G"], None, None),
    ],
)
def test_a_column_is_read_in_one_way_or_says_why_not(cells, notation, doubt):
    column = infer_columns({"a": cell} for cell in cells)["a"]
    assert column.notation == notation
    assert doubt in column.doubt and column.kind == "text" if doubt else column.doubt is None


def test_a_decimal_comma_settles_the_ambiguous_columns_beside_it():
    row = {"price": "85,25", "votes": "12.593", "rating": "4.5", "fee": "2,000"}
    notations = [column.notation for column in infer_columns([row]).values()]
    assert notations == [COMMA, COMMA, NUMBER, NUMBER]
    assert infer_columns([{"votes": "12.593"}])["votes"].notation == NUMBER


@pytest.mark.parametrize(
    ("cell", "notation", "number"),
    [
        ("1.450,50 €", COMMA, 1450.5),
        ("1 450,5", COMMA, 1450.5),
        ("1.450", COMMA, 1450),
        ("85.25", COMMA, 85.25),
        ("500 ग्राम", KILOS, 0.5),
        ("3", KILOS, 3),
        ("3", WEIGHTS, None),
        ("3 L", KILOS, None),
    ],
)
def test_a_number_is_read_as_its_column_writes_them(cell, notation, number):
    value = read_cell(cell, notation)
    assert (value and float(value)) == number


@given(st.decimals(-(10**6), 10**6, places=3), st.sampled_from([NUMBER, COMMA, KILOS, WEIGHTS]))
def test_a_value_is_shown_in_a_form_that_reads_back(number, notation):
    shown = write_number(float(number), notation)
    assert float(read_cell(str(shown), notation)) == float(number)


@given(
    st.text("0129२৫,./-: ₹%Rslakhpmy\u200e²", max_size=16),
    st.sampled_from([NUMBER, DATE, DAY_FIRST]),
)
def test_parsing_a_parsed_value_changes_nothing(cell, notation):
    if (value := read_cell(cell, notation)) is not None:
        assert read_cell(value, notation) == value
