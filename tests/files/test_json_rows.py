"""Rows inside a wrapper, a dump or a search response, and documents that only hold a list."""

import gzip
import json
import tracemalloc

import pytest

from anylipi.errors import InputError
from anylipi.files import MAX_DOCUMENT_SIZE, read_queries, read_records
from tests.files.reading import CITIES, documents, outcomes, until_error

STATES = [{"id": "MH", "text": "महाराष्ट्र"}]
FIELDS = [{"id": name, "name": name, "type": "keyword"} for name in CITIES[0]]
CELLS = [list(city.values()) for city in CITIES]
DUMP = [
    {"type": "header", "version": "5.2.1", "comment": "Export to JSON plugin for the database"},
    {"type": "database", "name": "india"},
    {"type": "table", "name": "cities", "database": "india", "data": CITIES},
    {"data": STATES, "name": "states", "type": "table"},
]
RESPONSE = {
    "took": 3,
    "_shards": {"total": 1},
    "hits": {"hits": [{"_index": "a", "_id": "x", "_score": 1.5, "_source": {"text": "पुणे"}}]},
    "aggregations": {"states": {"buckets": [{"key": "MH"}, {"key": "TN"}]}},
}
WRAPPERS = [
    {"meta": {"id": 4, "title": "Census", "sources": STATES * 3}, "districts": CITIES},
    {"districts": CITIES},
    {"comments": CITIES, "status": "ok"},
    {"state": "Bihar", "districts": CITIES},
    {"title": "जिलों की सूची", "count": 2, "districts": CITIES},
    {"success": True, "result": {"resource_id": "a", "fields": FIELDS, "records": CITIES}},
    {"title": "Cities", "desc": "शहर " * 99, "org": ["A"], "field": FIELDS, "records": CITIES},
    {"fields": [{"id": "a", "label": name} for name in CITIES[0]], "data": CELLS},
    {"data": CELLS, "columns": list(CITIES[0])},
    {"table": "cities", "rows": CITIES},
    {"database": "india", "tables": [{"name": "a", "rows": [city]} for city in CITIES]},
    {"responses": [{"hits": {"hits": [{"_source": city}]}} for city in CITIES]},
    {"tables": CITIES},
    [{"name": "cities", "columns": list(CITIES[0]), "rows": CELLS}],
    DUMP[:3],
    [{"type": "header"}, {"type": "table", "data": CITIES}],
    [{"results": CITIES, "success": True, "meta": {"duration": 2}}],
]
ARTICLE = {"id": "a1", "title": "मुंबई", "body": "एक शहर", "comments": CITIES * 50}
SINGLES = [
    ARTICLE,
    {"title": "Monsoon", "authors": [{"name": "लता"}], "year": 2020},
    {"post": {"text": "नमस्ते"}, "reactions": CITIES},
    {"id": 7, "customer": "Ravi", "total": 250, "items": CITIES},
    {"message": "सब को नमस्ते", "replies": CITIES},
    {"title": "A paper", "tables": [{"rows": CITIES}]},
    {"name": "Phone", "features": CITIES},
    {"शब्द": "कमल", "अर्थ": CITIES},
    {"title": "Nothing yet", "items": []},
    {"tags": ["पुणे", "गोवा"]},
]


@pytest.mark.parametrize("wrapper", WRAPPERS)
@pytest.mark.parametrize("indent", [None, 2])
def test_the_rows_are_found(save, pipe, caplog, wrapper, indent):
    text = json.dumps(wrapper, indent=indent) + "\n"
    for path in (save("a.json", text), save("a.gz", gzip.compress(text.encode())), pipe(text)):
        assert documents(path) == CITIES
    assert caplog.text.count("(2 rows)") == caplog.text.count("--rows . keeps") == 3
    whole = wrapper if isinstance(wrapper, list) else [wrapper]
    assert documents(save("a.json", text), rows=".") == whole


@pytest.mark.parametrize("single", SINGLES)
def test_a_document_that_holds_a_list_stays_whole(save, pipe, single):
    assert documents(save("a.json", json.dumps(single, indent=2))) == [single]
    assert documents(pipe(json.dumps(single))) == [single]
    assert documents(save("a.json", json.dumps([single] * 2))) == [single] * 2


def test_json_lines_stay_whole(save, pipe):
    record = {"data": CITIES}
    line = json.dumps(record) + "\n"
    assert documents(save("a.jsonl", line)) == [record]
    assert documents(pipe(line * 2)) == documents(save("a.json", line * 2)) == [record] * 2
    bad, good = outcomes(pipe(line.replace("]}", "") + line))
    assert "not valid JSON" in bad[1] and good == (2, record)


def test_an_ambiguous_file_in_a_folder_stays_whole_with_a_warning(save, caplog):
    state = {"state": "Bihar", "districts": CITIES}
    for number in range(7):
        save(f"states/{number}.json", json.dumps(state))
    save("states/article.json", json.dumps(ARTICLE))
    folder = save("states/page.json", json.dumps({"page": 1, "districts": STATES})).parent
    assert documents(folder) == [*[state] * 7, ARTICLE, *STATES]
    assert caplog.text.count("give --rows districts") == 5
    assert "7 files" in caplog.messages[-1]


@pytest.mark.parametrize(
    ("values", "path"),
    [
        ([{"title": "Cities", "districts": CITIES}], "districts"),
        ([{"title": "An export", "comments": CITIES * 10}], "comments"),
        ([{"id": 1, "jsonrpc": "2.0", "result": CITIES}], "result"),
        ([RESPONSE, RESPONSE], "hits.hits"),
        ([[*DUMP[:3], {"type": "trigger"}]], "data"),
    ],
)
def test_keeping_possible_rows_whole_always_warns(save, caplog, values, path):
    file = save("a.json", "\n".join(map(json.dumps, values)))
    assert documents(file) == documents(file, rows=".")
    assert f"give --rows {path}" in caplog.text


def test_each_of_several_lists_is_read_or_reported_as_left_out(save, caplog):
    assert documents(save("a.json", json.dumps({"a": CITIES, "b": STATES}))) == CITIES + STATES
    path = save("a.json", json.dumps({"meta": {"n": 2}, "records": CITIES, "offices": STATES}))
    assert documents(path) == CITIES
    assert "from 'records' (2 rows), and left out 'offices' (1 row), 'meta'." in caplog.text
    assert documents(path, rows="offices") == STATES


def test_a_dump_gives_every_table_or_the_one_named(save, caplog):
    path = save("a.json", json.dumps(DUMP))
    assert documents(path) == documents(path, rows="data") == CITIES + STATES
    assert "'cities' (2 rows), 'states' (1 row)" in caplog.text
    assert documents(path, rows="states") == STATES


@pytest.mark.parametrize("rows", [None, "hits.hits", ".hits.hits[]._source", "$.hits.hits[*]"])
def test_a_search_response_gives_sources_with_their_ids(save, rows):
    path = save("a.json", json.dumps(RESPONSE))
    assert documents(path, rows=rows) == [{"_id": "x", "text": "पुणे"}]


def test_hits_that_were_saved_one_a_line(save):
    path = save("a.jsonl", json.dumps(RESPONSE["hits"]["hits"][0]))
    assert documents(path, rows="_source") == [{"_id": "x", "text": "पुणे"}]


@pytest.mark.parametrize("empty", [{"hits": {"hits": []}}, {"meta": {"n": 0}, "districts": []}])
def test_an_empty_wrapper_gives_no_documents(save, empty):
    assert documents(save("a.json", json.dumps(empty))) == []


def test_a_named_path_goes_through_arrays_and_lines(save, caplog):
    pages = [{"states": [{"cities": [city]} for city in CITIES]}, {"error": "busy"}] * 2
    path = save("a.jsonl", "\n".join(map(json.dumps, pages)))
    assert documents(path, rows="states.cities") == CITIES * 2
    assert "left out 2 object(s)" in caplog.text


@pytest.mark.parametrize("rows", ["result.rows", "success", "records"])
def test_a_path_that_is_not_there(save, rows):
    path = save("a.json", json.dumps({"success": True, "result": {"records": CITIES}}))
    with pytest.raises(InputError, match=r"a\.json: .* the lists are 'result\.records' \(2 rows\)"):
        documents(path, rows=rows)


def test_rows_keep_their_line_numbers_and_an_error_rejects_one_row(save):
    text = '{"meta": {"n": 3},\n"rows": [\n{"id": 1},\n{"id": oops},\n7,\n\n{"id": 3}]}'
    read = outcomes(save("a.json", text))
    assert [line for line, _ in read] == [3, 4, 5, 7]
    assert [data for _, data in read if isinstance(data, dict)] == [{"id": 1}, {"id": 3}]


def test_a_row_of_too_many_cells(save):
    path = save("a.json", json.dumps({"columns": ["a", "a"], "data": [[1, 2], [1, 2, 3]]}))
    assert outcomes(path) == [(1, {"a": 1, "a_2": 2}), (1, "the row has 3 cells, but 2 are named")]


@pytest.mark.parametrize("indent", [None, 2])
@pytest.mark.parametrize("wrapper", [{"districts": CITIES}, DUMP[:3]])
def test_a_wrapper_cut_short_is_an_error_after_its_whole_rows(save, wrapper, indent):
    text = json.dumps(wrapper, indent=indent)
    read, error = until_error(save("a.json", text[: text.index("unknown")]))
    assert read == CITIES[:1]
    assert "cut short" in error


def test_a_wrapper_larger_than_a_document_is_streamed(save):
    row = json.dumps({"text": "ganga " * 2000})
    count = 2 * MAX_DOCUMENT_SIZE // len(row)
    text = '{"districts": [\n' + ",\n".join([row] * count) + '], "meta": {}}'
    path = save("a.json.gz", gzip.compress(text.encode(), 1))
    tracemalloc.start()
    try:
        lines = [item.place.line for item in read_records(path)]
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert lines == list(range(2, count + 2))
    assert peak < MAX_DOCUMENT_SIZE / 4


def test_queries_are_not_unwrapped(save):
    with pytest.raises(InputError, match="found 'rows'"):
        read_queries(save("a.json", json.dumps({"rows": [{"query": "pune"}]})))
