"""The query as a dictionary, and its limits."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi import Index, InputError
from anylipi.search.dsl import count_leaves
from anylipi.search.parameters import MAX_CLAUSES, MAX_QUERY_LENGTH
from anylipi.search.parsing.parse import parse
from anylipi.search.weights import Weights

SAMPLE = Path(__file__).parents[2] / "examples" / "sample.jsonl"
DOCUMENTS = [json.loads(line) for line in SAMPLE.read_text(encoding="utf-8").splitlines()]


@pytest.fixture(scope="module")
def sample(indexed):
    index = indexed([])
    index.add(DOCUMENTS)
    return index


def words(parts):
    return [[token.word for token in tokens] for tokens in parts]


def test_syntax():
    parsed = parse('a-b "c d" -e -"f g" -5 - "h')
    assert words(parsed.runs) == [["a", "b"], ["5", "h"]]
    assert words(parsed.phrases) == [["c", "d"]]
    assert words(parsed.exclusions) == [["e"], ["f", "g"]]


def test_the_query_fits_inside_filters_and_aggregations(any_client, index_name):
    index = Index(any_client, index_name).create(["title", "text"])
    index.add(DOCUMENTS)
    query = json.loads(json.dumps(index.query('"mahatma gandhi" -xylophone', strict=True)))
    body = {
        "query": {"bool": {"must": query, "must_not": {"term": {"language.keyword": "tam"}}}},
        "aggs": {"languages": {"terms": {"field": "language.keyword", "size": 30}}},
    }
    buckets = any_client.search(index=index_name, body=body)["aggregations"]["languages"]["buckets"]
    languages = {bucket["key"] for bucket in buckets}
    assert {"hin", "ben", "guj", "urd"} <= languages
    assert "tam" not in languages


@pytest.mark.parametrize("form", ["{}", '"{}"'])
def test_a_pasted_paragraph_stays_inside_the_clause_limit(sample, form):
    text = form.format(" ".join(row["text"] for row in DOCUMENTS)[: MAX_QUERY_LENGTH - 2])
    assert count_leaves(sample.query(text)) <= MAX_CLAUSES
    assert bool(sample.search(text).total) == (form == "{}")


def test_a_pasted_sentence_finds_its_document(sample):
    for row in DOCUMENTS[::60]:
        assert sample.search(row["text"], size=1).hits[0].id == row["id"]


def test_a_longer_query_is_refused_before_any_request(client):
    with pytest.raises(InputError, match="5,001 characters, and the limit is 5,000"):
        Index(client, "not-there").search("a" * (MAX_QUERY_LENGTH + 1))


@pytest.mark.parametrize(("size", "offset"), [(-1, 0), (1, -1), (10, 9991)])
def test_a_page_that_no_cluster_gives_is_refused(sample, size, offset):
    with pytest.raises(InputError):
        sample.search("gandhi", size=size, offset=offset)


@settings(max_examples=60)
@given(
    st.text(st.characters() | st.characters(min_codepoint=0x600, max_codepoint=0xD7F), max_size=30)
)
def test_any_text_is_a_query(sample, text):
    results = sample.search(text, size=2)
    assert len(results.hits) == min(results.total, 2)


def test_weights_are_stored_with_a_version():
    weights = Weights(fields={"title": 2}, threshold=-1)
    assert Weights.from_json(json.loads(json.dumps(weights.to_json()))) == weights
    assert Weights.from_json({"format": 1}) == Weights()
    with pytest.raises(InputError, match="upgrade anylipi"):
        Weights.from_json({"format": 2})
    with pytest.raises(InputError, match="'falloff' cannot be negative"):
        Weights(falloff=-1)
