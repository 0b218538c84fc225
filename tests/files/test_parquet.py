import datetime
import decimal
import sys

import pyarrow
import pyarrow.parquet
import pytest

from anylipi.errors import InputError
from anylipi.files import read_pairs
from tests.files.reading import CITIES, documents, outcomes


@pytest.fixture
def parquet(tmp_path):
    def parquet(table):
        pyarrow.parquet.write_table(table, tmp_path / "a.parquet")
        return tmp_path / "a.parquet"

    return parquet


def test_same_result_as_its_csv_copy(parquet, pipe):
    path = parquet(pyarrow.Table.from_pylist(CITIES).rename_columns(["ID", "text", "year"]))
    assert documents(path, expect=["id"]) == CITIES
    assert documents(pipe(path.read_bytes()), expect=["id"]) == CITIES


def test_values_become_json(parquet):
    columns = {
        "count": [3],
        "missing": [float("nan")],
        "price": [decimal.Decimal("10.50")],
        "day": [datetime.date(1947, 8, 15)],
        "moment": pyarrow.array([1_000_000_001], pyarrow.timestamp("ns")),
        "unmarked": ["पुणे".encode()],
        "image": [b"\xff\xd8"],
        "people": [[{"name": "लता"}]],
        "names": pyarrow.array([[("ta", "மதுரை")]], pyarrow.map_("string", "string")),
    }
    assert documents(parquet(pyarrow.table(columns))) == [
        {
            "count": 3,
            "missing": None,
            "price": "10.50",
            "day": "1947-08-15",
            "moment": "1970-01-01T00:00:01",
            "unmarked": "पुणे",
            "image": "/9g=",
            "people": [{"name": "लता"}],
            "names": {"ta": "மதுரை"},
        }
    ]


def test_damaged_text_names_its_row(parquet):
    good, (line, reason) = outcomes(parquet(pyarrow.table({"text": ["पुणे", "???? ???"]})))
    assert (good, line) == ((1, {"text": "पुणे"}), 2)
    assert "question marks" in reason


def test_partly_readable_text_is_kept(parquet, caplog):
    rows = [{"text": "बहुत सुंदर ???? ????"}]
    assert documents(parquet(pyarrow.Table.from_pylist(rows))) == rows
    assert "a.parquet:1: kept" in caplog.text


def test_columns_of_one_name_are_numbered(parquet):
    table = pyarrow.table([["पुणे"], ["Pune"]], names=["name", "name"])
    assert documents(parquet(table)) == [{"name": "पुणे", "name_2": "Pune"}]


def test_pairs(parquet):
    path = parquet(pyarrow.table({"x": ["राम"], "y": ["ram"]}))
    assert [pair[1:] for pair in read_pairs(path)] == [("राम", "ram")]


def test_cut_short(parquet, save):
    whole = parquet(pyarrow.Table.from_pylist(CITIES)).read_bytes()
    with pytest.raises(InputError, match="damaged or cut short"):
        documents(save("cut.parquet", whole[:-20]))


def test_without_the_extra(parquet, monkeypatch):
    path = parquet(pyarrow.Table.from_pylist(CITIES))
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(InputError, match="pip install pyarrow"):
        documents(path)
