"""Ids and batches, which need no server."""

import pytest

from anylipi.files import Rejected
from anylipi.ingest_pipeline.inputs.documents import identify, records_of
from anylipi.ingest_pipeline.writing.batches import batches


def identified(*documents, id_field=None):
    return list(identify(records_of(documents), id_field))


@pytest.mark.parametrize(
    ("document", "id_field", "expected", "source"),
    [
        ({"_id": "a", "id": "b"}, None, "a", {"id": "b"}),
        ({"_id": 7.0}, None, "7", {}),
        ({"_id": "", "id": 0}, None, "0", {"id": 0}),
        ({"by": {"key": "007"}}, "by.key", "007", {"by": {"key": "007"}}),
        ({"_id": "a", "slug": "b"}, "slug", "b", {"slug": "b", "_id_": "a"}),
    ],
)
def test_where_an_id_comes_from(document, id_field, expected, source):
    (found,) = identified(document, id_field=id_field)
    assert (found.id, found.source) == (expected, source)


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        ({"id": True}, "text or a number"),
        ({"id": "क" * 171}, "512 bytes"),
        ({"id": "\ud800"}, "lone surrogate"),
        ({"anylipi": "mine"}, "reserved"),
        ("कमल", "a dictionary, not str"),
    ],
)
def test_what_cannot_be_a_document(document, reason):
    (found,) = identified(document)
    assert isinstance(found, Rejected) and reason in found.reason


def test_a_number_and_its_text_are_one_id():
    assert "duplicate id '7'" in identified({"id": 7}, {"id": "7"})[1].reason


def test_generated_ids_never_change_or_a_rerun_after_an_upgrade_would_add_duplicates():
    made = identified({"a": "कमल", "b": 1}, {"b": 1, "a": "कमल"})
    assert [document.id for document in made] == ["b2196f147dac86edbd46", "b2196f147dac86edbd46-2"]


@pytest.mark.parametrize("extra", [{}, {"id": "the same"}], ids=["accepted", "rejected"])
def test_a_batch_stays_small_when_what_is_large_is_not_searched(extra):
    documents = ({"name": "कमल", "scan": "x" * 400_000, **extra} for _ in range(1000))
    stream = batches(identify(records_of(documents), None))
    first = next(stream)
    assert len(first.documents) + len(first.rejected) == 2
