import gzip
import json
import tracemalloc

import pytest

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, MAX_NESTING, check_document, read_lines, read_records
from tests.files.reading import documents, outcomes


def nested(depth):
    return '{"a":' * depth + '"पुणे"' + "}" * depth


@pytest.mark.parametrize("depth", [MAX_NESTING + 1, 100_000])
def test_nesting(save, depth):
    path = save("a.jsonl", f"{nested(depth)}\n{nested(MAX_NESTING)}")
    assert outcomes(path) == [
        (1, f"the document is nested deeper than the limit of {MAX_NESTING} levels"),
        (2, json.loads(nested(MAX_NESTING))),
    ]


def test_nesting_in_an_array(save):
    deep, good = outcomes(save("a.json", f"[{nested(MAX_NESTING + 1)}, {nested(1)}]"))
    assert "nested deeper" in deep[1]
    assert good == (1, {"a": "पुणे"})
    with pytest.raises(InputError, match="nested deeper"):
        outcomes(save("a.json", "[" * 1_000_000))


def test_check_document_applies_the_limits():
    check_document(json.loads(nested(MAX_NESTING)))
    looped = {"text": "पुणे"}
    looped["self"] = looped["again"] = looped
    with pytest.raises(InputError, match="nested deeper"):
        check_document(looped)
    with pytest.raises(InputError, match="larger than the limit"):
        check_document({"pages": ["a" * (MAX_DOCUMENT_SIZE // 2)] * 2})


def test_a_book_fits_in_a_cell(save):
    book = "गंगा\n" * 50_000 + "सागर"
    assert documents(save("a.csv", f'id,text\n1,"{book}"')) == [{"id": "1", "text": book}]


@pytest.fixture(scope="module")
def endless():
    """Gzipped text of ten times the size limit, with no line end."""
    return gzip.compress(b"a" * MAX_DOCUMENT_SIZE, 1) * 10


@pytest.mark.parametrize(
    ("name", "before", "after"),
    [("a.jsonl", b'{"text": "', b'"}\n{"text": "chai"}'), ("a.csv", b"text\n", b"\nchai")],
)
def test_an_oversized_row_is_rejected_in_bounded_memory(save, endless, name, before, after):
    path = save(name, gzip.compress(before) + endless + gzip.compress(after))
    tracemalloc.start()
    try:
        bad, good = read_records(path)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert "larger than the limit" in bad.reason
    assert good.data == {"text": "chai"}
    assert peak < 4 * MAX_DOCUMENT_SIZE


def test_oversized_text_files_lines_and_array_elements(save, endless):
    [(_, reason)] = outcomes(save("a.txt", endless))
    assert "larger than the limit" in reason
    with pytest.raises(InputError, match="larger than the limit"):
        list(read_lines(save("a.txt", endless)))
    with pytest.raises(InputError, match="larger than the limit"):
        outcomes(save("a.json", gzip.compress(b'[{"text": "') + endless))
