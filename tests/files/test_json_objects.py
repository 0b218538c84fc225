import json

import orjson
import pytest

from anylipi.errors import InputError
from anylipi.files import read_records
from tests.files.reading import documents, outcomes

DOCUMENTS = [
    {"id": 1, "text": ' मुंबई "}], \\', "tags": ["a", {"b": None}], "rating": 4.5},
    {"id": "002", "text": "மதுரை", "open": True},
]
AS_LINES = [json.dumps(document, ensure_ascii=False) for document in DOCUMENTS]


@pytest.mark.parametrize("name", ["a.json", "a.jsonl", "a.txt", "export"])
@pytest.mark.parametrize(
    "text",
    [
        "\n".join(AS_LINES),
        "\r\n\r\n".join(AS_LINES),
        ",\n".join(AS_LINES),
        "".join(f"\ufeff{line}\n" for line in AS_LINES),
        json.dumps(DOCUMENTS),
        json.dumps(DOCUMENTS, indent=2, ensure_ascii=False),
        "\n".join(json.dumps(document, indent=2) for document in DOCUMENTS),
    ],
)
def test_every_layout_gives_the_documents_as_given(save, name, text):
    assert documents(save(name, text)) == DOCUMENTS


def test_an_array_longer_than_a_chunk(save):
    many = [*DOCUMENTS * 1000, {"text": "गंगा " * 100_000}, *DOCUMENTS]
    assert documents(save("a.json", json.dumps(many))) == many


def test_bad_lines_are_rejected_and_the_rest_are_read(save):
    path = save("a.jsonl", '{"text": "पुणे\n\n[1, 2]\n{"text": "नागपूर"}\n')
    first, second, third = read_records(path)
    assert (first.place.line, first.raw) == (1, '{"text": "पुणे')
    assert first.reason == "not valid JSON: Unterminated string starting at column 10"
    assert (second.place.line, second.raw) == (3, "[1, 2]")
    assert "not a JSON object" in second.reason
    assert (third.place.line, third.data) == (4, {"text": "नागपूर"})


def test_a_syntax_error_in_an_array_rejects_one_object(save):
    path = save("a.json", '[\n{"id": 1},\n{"id":\n oops},\n"पुणे",\n{"id": 4}\n]')
    assert outcomes(path) == [
        (2, {"id": 1}),
        (3, "not valid JSON: Expecting value at line 4, column 2"),
        (5, 'not a JSON object, such as {"text": "..."}'),
        (6, {"id": 4}),
    ]


@pytest.mark.parametrize("end", ["", ",", ', {"id": 2'])
def test_an_array_cut_short(save, end):
    records = read_records(save("a.json", '[{"id": 1}' + end))
    assert next(records).data == {"id": 1}
    with pytest.raises(InputError, match=r"a\.json:1: the JSON is cut short"):
        next(records)


def test_numbers_that_json_cannot_carry(save):
    path = save("a.jsonl", '{"id": 123456789012345678901234}\n{"a": NaN, "b": [1e999]}')
    read = documents(path)
    assert read == [{"id": "123456789012345678901234"}, {"a": None, "b": ["1e999"]}]
    assert orjson.loads(orjson.dumps(read)) == read


def test_half_of_an_emoji_is_rejected(save):
    [(_, reason)] = outcomes(save("a.jsonl", r'{"text": "namaste \ud83d"}'))
    assert "'text' has half of a character" in reason
