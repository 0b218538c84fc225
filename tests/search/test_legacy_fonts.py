"""Documents in Kruti Dev and Preeti, beside others in Unicode and English."""

import pytest

from anylipi import Index

ROWS = [
    {"id": "kruti", "district": "/kuckn", "post": "eqf[k;k"},
    {"id": "unicode", "district": "बोकारो", "post": "मुखिया"},
    {"id": "preeti", "district": "sf7df8f}+", "post": "k|d'v lhNnf clwsf/L"},
    {"id": "english", "district": "Ranchi", "post": "Block officer"},
]


@pytest.fixture(scope="module")
def index(indexed):
    made = indexed([], settings={"number_of_shards": 3})
    made.add(ROWS)
    return made


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("mukhiya", {"kruti", "unicode"}),
        ("eqf[k;k", {"kruti", "unicode"}),
        ("धनबाद", {"kruti"}),
        ('"jilla adhikari"', {"preeti"}),
        ("officer", {"english"}),
        ("eqf", set()),
    ],
)
def test_they_are_searched_as_devanagari(index, query, expected):
    assert {hit.id for hit in index.search(query, strict=True).hits} == expected


def test_a_hit_is_as_stored_with_a_readable_fragment(index):
    (hit,) = index.search("dhanbad").hits
    assert hit.source == ROWS[0]
    assert hit.highlights == {"district": ["<mark>धनबाद</mark>"]}
    assert hit.decoded == {"district": ["धनबाद"], "post": ["मुखिया"]}


def test_they_are_suggested_and_not_taken_for_outdated(index, caplog):
    assert index.suggest("dhanb") == ["धनबाद"]
    assert index.search("mukhiya").total == 2
    assert not caplog.messages


@pytest.mark.parametrize("row", [{"district": "Dhanbad", "post": "Mukhiya"}, ROWS[0] | {"id": "x"}])
def test_a_row_matches_a_record_in_a_font(index, row):
    ((best,),) = index.match([row], on=["district", "post"])
    assert (best.id, best.confidence > 0.5) == ("kruti", True)


def test_another_font_gets_a_warning_and_is_found_as_typed(client, index_name, caplog):
    index, text = Index(client, index_name), "evsjv‡`k miKv‡ii wkÿv gš¿Yvjq"
    index.add([{"id": "a", "text": text}, {"id": "b", "text": "বাংলাদেশ"}])
    assert "1 document(s) look like text in a legacy font" in caplog.text
    assert [hit.id for hit in index.search(text).hits] == ["a"]


def test_an_attached_index_gets_a_warning_and_is_found_as_typed(client, index_name, caplog):
    text = "xzke iapk;r dk;kZy;"
    client.index(index=index_name, id="a", body={"text": text}, refresh=True)
    index = Index(client, index_name)
    index.attach()
    assert "has text in the legacy font Kruti Dev" in caplog.text
    assert [hit.id for hit in index.search(text).hits] == ["a"]
