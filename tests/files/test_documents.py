import gzip
from pathlib import Path

import pytest

from anylipi.errors import InputError
from anylipi.files import read_queries, read_records
from tests.files.reading import documents, outcomes

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize(
    "text",
    [
        "मुंबई महाराष्ट्र की राजधानी है।",
        "राम आया, सीता आई\nलक्ष्मण आया, भरत आया\nसब आए, घर गए",
        "\tपहला अनुच्छेद।\n\tदूसरा अनुच्छेद।",
        "Description\nMadurai is an old city.\nIt lies on the Vaigai.",
        "[1] मदुरै\n[2] मुंबई",
        "A long introduction.\n" * 6 + "id\ttext\n1\tपुणे",
    ],
)
def test_a_text_file_is_one_document(save, text):
    assert documents(save("poems/one.txt", text)) == [{"id": "poems/one.txt", "text": text.strip()}]


def test_a_markdown_table_is_part_of_its_page(save):
    text = "# Cities\n| name | state |\n|---|---|\n| पुणे | महाराष्ट्र |"
    assert documents(save("notes/a.md", text)) == [
        {"id": "notes/a.md", "title": "Cities", "text": "Cities\nname state\nपुणे महाराष्ट्र"}
    ]


def test_text_on_standard_input_is_a_document_a_line(pipe):
    assert outcomes(pipe("पुणे, महाराष्ट्र\n\nமதுரை\n")) == [
        (1, {"text": "पुणे, महाराष्ट्र"}),
        (3, {"text": "மதுரை"}),
    ]


def test_a_table_on_standard_input_needs_no_known_name(pipe):
    assert documents(pipe("First Name,City\nलता,इंदौर\n")) == [{"First Name": "लता", "City": "इंदौर"}]


def test_a_folder(save, tmp_path, caplog):
    save("books/b.txt", "गोदान".encode("utf-16"))
    save("books/a.csv", "id,text\n1,गीतांजलि")
    save("books/tamil/b.TXT.gz", gzip.compress("திருக்குறள்".encode()))
    for clutter in ("empty.txt", ".DS_Store", ".git/a.txt", "~$a.xlsx", "cover.jpg"):
        save(f"books/{clutter}", b"" if clutter == "empty.txt" else b"\0" * 9)
    assert documents(tmp_path / "books") == [
        {"id": "1", "text": "गीतांजलि"},
        {"id": "books/b.txt", "text": "गोदान"},
        {"id": "books/tamil/b.TXT.gz", "text": "திருக்குறள்"},
    ]
    assert "Skipped 1 file(s)" in caplog.text
    assert "cover.jpg" in caplog.text


def test_ids_do_not_depend_on_how_the_folder_is_named(save, tmp_path, monkeypatch):
    whole = documents(save("books/a.txt", "गोदान").parent)
    monkeypatch.chdir(tmp_path / "books")
    assert documents(".") == documents("a.txt") == whole


def test_an_unreadable_file_does_not_stop_its_folder(save, tmp_path):
    save("a.txt", b"\0" * 99)
    save("b.txt", "गोदान")
    records = read_records(tmp_path)
    assert next(records).data["text"] == "गोदान"
    with pytest.raises(InputError, match=r"a\.txt: this is binary"):
        next(records)


def test_a_folder_with_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="no file in the folder ends in"):
        documents(tmp_path)


def test_the_bundled_judgments_are_about_the_bundled_sample():
    ids = [document["id"] for document in documents(EXAMPLES / "sample.jsonl")]
    judgments = documents(EXAMPLES / "judgments.csv")
    assert len(set(ids)) == len(ids)
    assert {row["docid"] for row in judgments} <= set(ids)
    assert {row["query"] for row in judgments if row["rating"] == "3"} == set(
        read_queries(EXAMPLES / "judgments.csv").values()
    )
