import csv
import io
import json

import orjson
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from anylipi.errors import InputError
from anylipi.files import Record, read_lines, read_pairs, read_queries, read_records, read_rows
from tests.files.reading import documents

seeded = settings(
    derandomize=True,
    max_examples=150,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)

FRAGMENTS = [
    *(text.encode() for text in [*'{}[]",;:\t\n\r\\ 1|', "id", "text", "query", "sep=", "मुंबई"]),
    *[b'{"rows":[', b'[{"type":"table","data":['],
    *[b"????", b'{"text":', b"\\ud800", b"\xff\xfe", b"\xef\xbb\xbf", b"\xe9", b"\0", b"\x1f\x8b"],
]
any_bytes = st.lists(
    st.sampled_from(FRAGMENTS) | st.binary(max_size=3) | st.text(max_size=3).map(str.encode),
    max_size=30,
).map(b"".join)
awkward_text = st.text("कि்ی\u200d\u2028 a0\"',;|\t\n\\{}[]", max_size=12)
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-(2**63), 2**63) | awkward_text,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(awkward_text, inner, max_size=3),
    max_leaves=5,
)


@seeded
@given(any_bytes, st.sampled_from(["a.csv", "a.tsv", "a.json", "a.txt"]))
def test_any_bytes_give_data_that_can_be_saved_or_a_clear_error(save, content, name):
    path = save(name, content)
    for read in (read_records, read_lines, read_rows, read_pairs, read_queries):
        try:
            for item in read(path):
                if isinstance(item, Record):
                    assert orjson.loads(orjson.dumps(item.data)) == item.data
                else:
                    assert orjson.dumps(item, default=list)
        except InputError as error:
            assert str(error).encode().startswith(bytes(path))


@seeded
@given(
    st.lists(st.dictionaries(awkward_text, json_values, max_size=3), max_size=4),
    st.sampled_from([None, 2]),
    st.booleans(),
)
def test_json_comes_back_as_given(save, given_documents, indent, as_array):
    values = [given_documents] if as_array else given_documents
    text = "\n".join(json.dumps(value, indent=indent, ensure_ascii=False) for value in values)
    assert documents(save("a.json", text), rows=".") == given_documents


@seeded
@given(
    st.lists(st.dictionaries(awkward_text, json_values, max_size=3), min_size=1, max_size=4),
    st.dictionaries(awkward_text, json_values, max_size=3),
    st.sampled_from([None, 2]),
    st.sampled_from([None, "records"]),
)
def test_wrapped_rows_come_back_as_given(save, rows, meta, indent, path):
    text = json.dumps({"meta": meta, "records": rows, "info": meta}, indent=indent)
    assert documents(save("a.json", text), rows=path) == rows


@seeded
@given(
    st.lists(awkward_text.map(str.strip), max_size=5),
    st.sampled_from([",", ";"]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_the_csv_module_writes_comes_back(save, texts, delimiter, quoting, encoding):
    rows = [{"id": f"{number:03}", "text": text} for number, text in enumerate(texts)]
    writer = csv.DictWriter(
        stream := io.StringIO(), ["id", "text"], delimiter=delimiter, quoting=quoting
    )
    writer.writeheader()
    writer.writerows(rows)
    assert documents(save("a.csv", stream.getvalue().encode(encoding))) == rows
