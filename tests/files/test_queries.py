import pytest

from anylipi.errors import InputError
from anylipi.files import read_queries


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("beir.jsonl", '{"_id": "07", "text": "agra, taj"}\n{"_id": 3, "text": "मदुरै"}'),
        ("a.tsv", "07\tagra, taj\n3\tमदुरै\n"),
        ("a.txt", "07\tagra, taj\n3\tमदुरै\n"),
        ("a.txt", "qid;query\n07;agra, taj\n3;मदुरै\n"),
        ("a.csv", 'Our queries\n\nQuery,Notes,Query ID\n"agra, taj",,07\nमदुरै,hard,3\n'),
    ],
)
def test_with_ids(save, name, text):
    assert list(read_queries(save(name, text)).items()) == [("07", "agra, taj"), ("3", "मदुरै")]


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("workbench.jsonl", '{"queryText": "agra, taj"}\n{"queryText": "मदुरै"}'),
        ("set.json", '{"querySetQueries": [\n{"queryText": "agra, taj"},\n{"queryText": "मदुरै"}]}'),
        ("a.txt", "agra, taj\n\nमदुरै\n"),
        ("a.txt", "query\nagra, taj\nमदुरै\n"),
        ("a.csv", 'query\n"agra, taj"\nमदुरै\n'),
    ],
)
def test_without_ids(save, name, text):
    assert read_queries(save(name, text)) == {"1": "agra, taj", "2": "मदुरै"}


@pytest.mark.parametrize(
    "lines", [['"taj mahal"', '"lal qila" -agra'], ["name", "मदुरै"], ["agra, taj", "pune, fort"]]
)
def test_plain_lines_stay_as_typed(pipe, lines):
    assert list(read_queries(pipe("\n".join(lines))).values()) == lines


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.tsv", "q1\tagra\nq1\tpune", r":2: duplicate query id 'q1', first used at .*a\.tsv:1"),
        ("a.tsv", "q1\tagra\nq2\tpune\ngoa", ":3: expected an id and a query"),
        ("a.tsv", "q1\tagra\t3", ":1: .* add a header"),
        ("a.csv", "id,query\nq1,", ":2: the query's text is empty"),
        ("a.jsonl", '{"id": 1, "words": "agra"}', ":1: expected a field .* found 'id', 'words'"),
        ("a.jsonl", '{"query": {"match": "agra"}}', ":1: the query's text is not text"),
        ("a.jsonl", '{"query": "agra"', ":1: not valid JSON"),
        ("a.txt", "\n", "holds no queries"),
    ],
)
def test_errors(save, name, text, message):
    with pytest.raises(InputError, match=message):
        read_queries(save(name, text))
