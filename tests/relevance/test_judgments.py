import json

import openpyxl
import pytest

from anylipi.errors import InputError
from anylipi.relevance.judgments import read_judgments

RATINGS = {"kamal": {"007": 3, "b": 0}, "कमल": {"007": 1}}
QUERIES = '{"_id": "q1", "text": "kamal"}\n{"_id": "q2", "text": "कमल"}\n'
WORKBENCH = {
    "judgmentRatings": [
        {"query": text, "ratings": [{"docId": n, "rating": f"{r}.000"} for n, r in rated.items()]}
        for text, rated in RATINGS.items()
    ]
}


def rank_eval(*searches):
    requests = [
        {
            "id": f"request {number}",
            **search,
            "ratings": [{"_index": "news", "_id": n, "rating": r} for n, r in rated.items()],
        }
        for number, (search, rated) in enumerate(zip(searches, RATINGS.values(), strict=True))
    ]
    return json.dumps({"requests": requests, "metric": {"dcg": {}}}, indent=1)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("plain.csv", "query,docid,rating\nkamal,007,3\nkamal,b,0\nकमल,007,1\n"),
        ("no-header.csv", "kamal,007,3\nkamal,b,0\nकमल,007,1\n"),
        ("quepid.csv", "query,doc_id,rating\nkamal,007,3\nkamal,b,0\nkamal,c,\nकमल,007,1\n"),
        ("workbench.csv", "query,docid,rating\nkamal,007,3.0\nkamal,b,0.0\nकमल,007,1.0\n"),
        (
            "european.csv",
            "Ratings;;;\n\nRating;Doc ID;Query;Note\n3,0;007;kamal;\n0;b;kamal;x\n1;007;कमल;",
        ),
        ("joined.csv", "query,docid,rating\nkamal,007,3\nkamal,b,0\nquery,docid,rating\nकमल,007,1"),
        ("workbench.json", json.dumps(WORKBENCH)),
        (
            "rows.jsonl",
            "\n".join(
                json.dumps({"query": text, "docid": name, "rating": rating})
                for text, rated in RATINGS.items()
                for name, rating in rated.items()
            ),
        ),
        (
            "rank-eval.json",
            rank_eval(
                {"request": {"query": {"match": {"title": "kamal"}}}},
                {"request": {"query": {"multi_match": {"fields": ["title"], "query": "कमल"}}}},
            ),
        ),
        (
            "templated.json",
            rank_eval(
                {"template_id": "t", "params": {"field": "title", "query_string": "kamal"}},
                {"template_id": "t", "params": {"text": "कमल"}},
            ),
        ),
    ],
)
def test_formats_that_hold_their_queries(file, name, text):
    assert read_judgments(file(name, text)).ratings == RATINGS


@pytest.mark.parametrize(
    "text",
    [
        "query-id\tcorpus-id\tscore\nq1\t007\t3\nq1\tb\t0\nq2\t007\t1\n",
        "q1\t007\t3\nq1\tb\t0\nq2\t007\t1\n",
        "q1 0 007 3\nq1 0 b 0\n\nq2 0 007 1\n",
        "q1\tQ0\t007\t3\nq1\tQ0\tb\t0\nq2\tQ0\t007\t1\n",
    ],
)
def test_formats_that_name_queries_by_id(file, text):
    judgments = read_judgments(file("qrels", text), file("queries.jsonl", QUERIES))
    assert judgments.ratings == RATINGS
    assert judgments.ids == {"q1": "kamal", "q2": "कमल"}


def test_what_a_spreadsheet_saves(file, tmp_path):
    rows = [("query", "docid", "rating"), ("kamal", "007", 3), ("kamal", "b", 0), ("कमल", "007", 1)]
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(tmp_path / "book.xlsx")
    unicode_text = file("a.txt", "".join("{}\t{}\t{}\r\n".format(*row) for row in rows), "utf-16")
    assert read_judgments(tmp_path / "book.xlsx").ratings == RATINGS
    assert read_judgments(unicode_text).ratings == RATINGS


def test_a_mapping_serves_as_a_file_does():
    assert read_judgments(RATINGS).ratings == RATINGS


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("j.csv", "query,docid,rating\na,1,3\nb,2,good\n", "j.csv:3: the rating 'good' is not"),
        ("j.csv", "query,docid,rating\na,1,nan\n", "j.csv:2: the rating 'nan' is not"),
        ("j.csv", "query,docid,rating\na,1,3\n,2,1\n", "j.csv:3: the query is empty"),
        ("j.csv", "query,docid,rating\na,,3\n", "j.csv:2: there is a rating but no document"),
        ("j.csv", "query,docid,rating\nb,1,1\ndelhi, india,1,3\n", "j.csv:3: the row has 4 cells"),
        ("j.csv", "query,docid,rating\na,1,3\na,1,2\n", r"j.csv:3: .* but 3 at .*j.csv:2"),
        ("j.csv", 'query,docid,rating\na,1,3\n"b,2,1\nc,3,1\n', "j.csv:3: .*quot"),
        ("j.csv", "query,docid\na,1\n", "j.csv:1: the header has no column for the rating"),
        ("j.csv", "one,two,three\na,1,1\n", "j.csv:1: expected the header"),
        ("j.csv", f"query,docid,rating\n{'a ' * 9000},1,1\n", "j.csv:2: .*query"),
        ("j.tsv", "query-id\tcorpus-id\tscore\nq1\t1\t1\n", "j.tsv:2: .*only an id.*--queries"),
        ("j.txt", "q1 Q0 a 1 2.5 mine\n", "j.txt:1: this is a TREC run"),
        ("j.json", '{"judgmentRatings": [\n{"query": "a"\n', "j.json:[0-9]"),
        ("j.json", '{"judgmentRatings": [{"query": "a", "ratings": [3]}]}', r"ratings\[0\] must"),
        ("j.jsonl", '{"_id": "q1", "text": "a"}\n', "j.jsonl:1: expected judgmentRatings"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_file_names_its_line_and_cause(file, name, text, message):
    with pytest.raises(InputError, match=message):
        read_judgments(file(name, text))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("q1 0 a 1\nq1 0 b\n", "qrels:2: TREC's judgments have four columns"),
        ("q1 0 a 1\nq9 0 b 1\n", "qrels:2: the query 'q9' .*queries.jsonl lacks it"),
    ],
)
def test_malformed_trec_judgments(file, text, message):
    with pytest.raises(InputError, match=message):
        read_judgments(file("qrels", text), file("queries.jsonl", QUERIES))
