"""Which damaged documents are kept, and which files are garbled throughout."""

import json

import pytest

from anylipi.errors import InputError
from anylipi.files import Record, Rejected, read_queries, read_records
from tests.files.reading import documents, outcomes, until_error

MOJIBAKE = "मुंबई".encode().decode("latin-1")
TOWNS = [("गया", "Gaya"), ("मुंबई", "Mumbai"), ("மதுரை", "Madurai"), ("नई दिल्ली", "New Delhi")]


def lines(rows):
    return "\n".join(json.dumps(row, ensure_ascii=False) for row in rows)


def kept(path):
    return [isinstance(item, Record) for item in read_records(path)]


@pytest.mark.parametrize("words", ["बहुत सुंदर गाना", "bahut sundar gaana", "ok"])
@pytest.mark.parametrize("loss", ["???? ????", "\ufffd" * 4, MOJIBAKE])
@pytest.mark.parametrize("form", ["jsonl", "json", "csv", "txt"])
def test_a_single_comment_with_readable_words_is_kept(save, caplog, words, loss, form):
    text = f"{words} {loss}"
    content, line = {
        "jsonl": (lines([{"id": 1, "text": text}]), 1),
        "json": (json.dumps({"rows": [{"text": text}]}, indent=1), 3),
        "csv": (f"id,text\n1,{text}", 2),
        "txt": (text, 1),
    }[form]
    assert [document["text"] for document in documents(save(f"a.{form}", content))] == [text]
    assert f"a.{form}:{line}: kept, though part of the text of 'text'" in caplog.text


@pytest.mark.parametrize("title", ["सुंदर गाना", "Lovely song"])
def test_a_lost_field_beside_a_readable_one(save, title):
    rows = [{"title": title, "by": by} for by in ("Ravi", "???? ????", "Lata")]
    assert documents(save("a.jsonl", lines(rows))) == rows


def test_ids_codes_and_notes_do_not_count_as_readable_text(save):
    lost = {
        "id": "bihar",
        "userId": "ravi",
        "lang": "hi",
        "at": "2024-01-26T10:00Z",
        "url": "https://example.org/gaya",
        "text": "???? ????",
        "anylipi": {"rejected": "the reason in words"},
    }
    _, bad = read_records(save("a.jsonl", lines([{"text": "पुणे"}, lost])))
    assert (type(bad), bad.raw) == (Rejected, lost)


def test_a_fixed_reject_is_accepted_though_its_note_quotes_the_damage(save, caplog):
    fixed = {"text": "Mumbai", "anylipi": {"rejected": f"is mojibake ({MOJIBAKE})"}}
    assert documents(save("a.jsonl", lines([fixed]))) == [fixed]
    assert caplog.text == ""


@pytest.mark.parametrize("row", ["{0},{1},{2}", "{0},{2} ({1} शहर),India"])
@pytest.mark.parametrize("copies", [1, 70])
@pytest.mark.parametrize(
    "garble",
    [
        lambda text: text.encode("cp1252", "replace"),
        lambda text: text.encode().decode("cp1252", "replace"),
        lambda text: text.encode().decode("ascii", "replace"),
    ],
)
def test_a_file_that_is_garbled_throughout_is_refused(save, row, copies, garble):
    rows = [row.format(number, *town) for number, town in enumerate(TOWNS * copies)]
    read = outcomes(save("a.csv", garble("\n".join(["id,name,english", *rows]))))
    assert [line for line, _ in read] == list(range(2, len(rows) + 2))
    assert all("save it again from the original as UTF-8" in reason for _, reason in read)


def test_a_column_that_only_some_rows_filled(save):
    rows = [{"name": "Patna", "hindi": "????" * (n % 5 == 0)} for n in range(300)]
    assert kept(save("a.jsonl", lines(rows))) == [not row["hindi"] for row in rows]


def test_typed_question_marks_do_not_make_a_file_garbled(save):
    rows = [{"by": "Ravi", "text": text} for text in ["kya ???", "???", "sach ??", "wah ???? ????"]]
    assert documents(save("a.jsonl", lines(rows))) == rows


def test_a_garbled_file_appended_to_an_undamaged_one(save):
    rows = [{"name": name, "state": "Bihar"} for name in ["पटना"] * 500 + ["????"] * 150]
    assert kept(save("a.jsonl", lines(rows))) == [True] * 500 + [False] * 150


def test_a_text_of_which_only_a_heading_is_left(save):
    assert kept(save("a.txt", "Chapter 1\n" + "???? ?? ????? ??? " * 20)) == [False]


def test_many_comments_give_a_few_warnings_and_a_count(save, caplog):
    rows = [{"text": "kya baat hai" + " ???? ????" * (n % 3 == 0)} for n in range(300)]
    path = save("a.jsonl", lines(rows))
    assert documents(path) == rows
    assert len(caplog.messages) == 6
    assert caplog.messages[-1].startswith(f"100 documents of {path} were kept")


def test_undecodable_bytes_and_damaged_names_are_still_rejected(save):
    byte = '{"a": "वाह ???? ????", "b": ["बहुत '.encode() + b'\xff"]}\n'
    first, second = outcomes(save("a.jsonl", byte + '{"???? ????": "पुणे"}'.encode()))
    assert "'b' has a byte (0xFF)" in first[1]
    assert "a field's name" in second[1]


def test_buffered_documents_are_yielded_before_an_error(save):
    rows = [{"text": "वाह ???? ????"}, {"text": "पुणे"}]
    read, error = until_error(save("a.json", json.dumps(rows)[:-1]))
    assert read == rows
    assert "cut short" in error


def test_a_damaged_query_is_an_error_since_it_would_skew_a_metric(save):
    with pytest.raises(InputError, match="question marks"):
        read_queries(save("a.jsonl", lines([{"query": "mumbai ???? ????"}])))
