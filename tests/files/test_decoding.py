import gzip
import subprocess
import sys

import pytest

from anylipi.errors import InputError
from anylipi.files import read_lines, read_records
from anylipi.files.text.streams import CHUNK_SIZE
from tests.files.reading import documents, outcomes

LINES = ["लक्ष्मी", "", "ممبئی and மதுரை"]


def lines(path, **options):
    return [line for _, line in read_lines(path, **options)]


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
)
def test_encodings_and_line_ends(save, encoding, end):
    data = (end.join(LINES) + end).encode(encoding)
    assert lines(save("words.txt", data)) == LINES
    assert lines(save("packed", gzip.compress(data))) == LINES


def test_lines_are_numbered_and_only_line_ends_split_them(save):
    path = save("a.txt", "एक\u2028दो\x0c\n\nतीन")
    assert [(str(place), line) for place, line in read_lines(path)] == [
        (f"{path}:1", "एक\u2028दो\x0c"),
        (f"{path}:2", ""),
        (f"{path}:3", "तीन"),
    ]


@pytest.mark.parametrize("padding", range(CHUNK_SIZE - 5, CHUNK_SIZE + 1))
def test_a_letter_or_line_end_may_straddle_two_chunks(save, padding):
    assert lines(save("a.txt", "a" * padding + "क\r\nख")) == ["a" * padding + "क", "ख"]


def test_windows_1252_is_found_however_late_it_shows(save):
    text = "chai\n" * CHUNK_SIZE + "Mahé’s café\n"
    assert lines(save("a.txt", text.encode("cp1252")))[-1] == "Mahé’s café"


def test_another_code_page_must_be_named(save):
    path = save("a.txt", "city\nلاہور\n".encode("cp1256"))
    with pytest.raises(InputError, match=r"a\.txt:2: the encoding is not UTF-8"):
        lines(path)
    assert lines(path, encoding="cp1256") == ["city", "لاہور"]
    with pytest.raises(InputError, match="'klingon' is not a known encoding"):
        lines(path, encoding="klingon")


def test_a_few_words_in_another_code_page_are_noticed_among_english(save):
    path = save("a.txt", ("Lahore is a city\n" * 200 + "لاہور\n").encode("cp1256"))
    with pytest.raises(InputError, match=r"a\.txt:201: the encoding is not UTF-8"):
        lines(path)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_a_word_list_in_utf16_without_a_byte_order_mark(save, encoding):
    words = ["ਪੰਜਾਬ", "কলকাতা", "ଭୁବନେଶ୍ୱର", "સુરત", "തിരുവനന്തപുരം"]
    assert lines(save("a.txt", "".join(f"{word}\n" for word in words).encode(encoding))) == words


def test_a_stray_byte_rejects_one_row_whose_text_can_be_saved(save):
    path = save("a.jsonl", b'{"text": "caf\xe9"}\n' + '{"text": "मुंबई"}\n'.encode())
    bad, good = read_records(path)
    assert "0xE9" in bad.reason
    assert bad.raw.encode().startswith(b'{"text": "caf')
    assert good.data == {"text": "मुंबई"}


def test_joined_gzip_files(save):
    assert lines(save("a.gz", gzip.compress(b"ek\n") + gzip.compress(b"do\n"))) == ["ek", "do"]


@pytest.mark.parametrize(
    "packed",
    [
        gzip.compress('{"text": "पुणे"}\n{"text": "नागपूर"}\n'.encode(), 0, mtime=0)[:-14],
        '{"text": "पुणे"}\n{"text": "नागपूर"}\n'.encode("utf-16")[:-5],
    ],
    ids=["gzip", "utf-16"],
)
def test_a_truncated_file_gives_its_complete_rows_before_the_error(save, packed):
    records = read_records(save("a.jsonl", packed))
    assert next(records).data == {"text": "पुणे"}
    with pytest.raises(InputError, match="cut short"):
        next(records)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (bytes(range(256)) * 4, "binary data"),
        (b"%PDF-1.7\n", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "damaged or cut short"),
        (b"\x1f\x8bnot really", "gzip data is damaged"),
    ],
)
def test_unreadable_files_are_named(save, content, cause):
    with pytest.raises(InputError, match=f"a.csv: .*{cause}"):
        outcomes(save("a.csv", content))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"gone\.csv: cannot be read: No such file"):
        outcomes(tmp_path / "gone.csv")


def test_an_empty_file_has_no_documents(save):
    assert documents(save("a.csv", "")) == documents(save("a.json", "\ufeff\n")) == []


def test_standard_input_gives_each_line_as_it_arrives():
    echo = (
        "from anylipi.files import read_lines\n"
        "for place, line in read_lines('-'): print(place, len(line), flush=True)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", echo], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0
    ) as child:
        for number, word in enumerate(["", "ram", "राम"], 1):
            child.stdin.write(f"{word}\n".encode())
            assert child.stdout.readline().decode() == f"<stdin>:{number} {len(word)}\n"
