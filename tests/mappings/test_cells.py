"""Numbers and dates as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi.mappings.cells import Notation, read_cell
from anylipi.mappings.columns import infer_columns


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
    ],
)
def test_numbers(cell, number):
    assert float(read_cell(cell, Notation.NUMBER)) == number


@pytest.mark.parametrize(
    "cell",
    [
        "12,34",
        "1,2,3",
        "007",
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
    assert read_cell(cell, Notation.NUMBER) is None


@pytest.mark.parametrize(
    ("cell", "notation", "date"),
    [
        ("25/12/2020", Notation.DAY_FIRST, "2020-12-25"),
        ("1.2.2020", Notation.DAY_FIRST, "2020-02-01"),
        ("1-2-2020", Notation.MONTH_FIRST, "2020-01-02"),
        ("२५-१२-२०२०", Notation.DATE, "2020-12-25"),
        ("25/12/2020 2:30 PM", Notation.DAY_FIRST, "2020-12-25T14:30:00"),
        ("2020-12-25 00:05:09", Notation.DATE, "2020-12-25T00:05:09"),
        ("2020/1/2", Notation.DAY_FIRST, "2020-01-02"),
        ("15th August, 1947", Notation.MONTH_FIRST, "1947-08-15"),
        ("25-Dec-2020", Notation.DATE, "2020-12-25"),
        ("Jan. 26, 1950", Notation.DATE, "1950-01-26"),
        ("२६ फ़रवरी २०२१", Notation.DATE, "2021-02-26"),
        ("01/02/2020", Notation.DATE, None),
        ("12/25/2020", Notation.DAY_FIRST, None),
        ("31/02/2020", Notation.DAY_FIRST, None),
        ("25/12/20", Notation.DAY_FIRST, None),
        ("5 packs 2020", Notation.DATE, None),
    ],
)
def test_dates(cell, notation, date):
    assert read_cell(cell, notation) == date


@pytest.mark.parametrize(
    ("cells", "notation", "doubt"),
    [
        (["01/02/2020", "25/12/2020", "soon"], Notation.DAY_FIRST, None),
        (["01/02/2020", "12/25/2020"], Notation.MONTH_FIRST, None),
        (["01/01/2020", "3 May 2020"], Notation.DATE, None),
        (["01/02/2020", "03/04/2020"], None, "cannot be told apart in '01/02/2020'"),
        (["25/12/2020", "12/25/2020"], None, "'25/12/2020' and '12/25/2020'"),
        (["25/12/20", "26-Dec-20"], None, "two digits"),
        (["₹ 400", "Rs 5", "7"], Notation.NUMBER, None),
        (["₹ 400", "$5"], None, "mixes currencies"),
    ],
)
def test_a_column_is_read_in_one_way_or_says_why_not(cells, notation, doubt):
    column = infer_columns({"a": cell} for cell in cells)["a"]
    assert column.notation == notation
    assert doubt in column.doubt and column.kind == "text" if doubt else column.doubt is None


@given(st.text("0129२৫,./-: ₹%Rslakhpmy\u200e²", max_size=16), st.sampled_from(Notation))
def test_parsing_a_parsed_value_changes_nothing(cell, notation):
    if (value := read_cell(cell, notation)) is not None:
        assert read_cell(value, notation) == value
