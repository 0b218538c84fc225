"""Long documents: highlighted wherever the match is, for a bounded amount of work."""

import asyncio
import uuid

import pytest

from anylipi import Index
from anylipi.cancellation import cancellable
from tests.search.probes import SAMPLE

FILLER = " ".join(row["text"] for row in SAMPLE if row["language"] == "hin")
END = "आख़िर में रेल झुमरीतिलैया स्टेशन पहुँची।"
LONG = f"झुमरीतिलैया दूर है। {FILLER * 30} {END}"


@pytest.fixture(scope="module")
def index(any_client):
    made = Index(any_client, f"test-{uuid.uuid4().hex[:12]}")
    made.add({"id": str(n), "text": LONG, "number": n} for n in range(4))
    yield made
    made.drop()


def test_a_match_after_a_million_characters_is_highlighted(indexed):
    index = indexed([])
    index.add([{"text": f"{FILLER * (1_100_000 // len(FILLER))} {END}"}])
    ((fragment,),) = index.search("jhumritilaiya").hits[0].highlights.values()
    assert fragment.endswith("रेल <mark>झुमरीतिलैया</mark> स्टेशन पहुँची।")


@pytest.mark.parametrize(
    ("query", "options", "marked"),
    [
        ('"jhumritilaiya station"', {}, "<mark>झुमरीतिलैया</mark> <mark>स्टेशन</mark>"),
        ("rail jhumritil", {"prefix": True}, "<mark>रेल</mark> <mark>झुमरीतिलैया</mark>"),
    ],
)
def test_the_best_match_is_shown_and_the_source_is_whole(index, query, options, marked):
    hits = index.search(query, **options).hits
    assert [hit.source["text"] for hit in hits] == [LONG] * 4
    assert all(marked in "".join(hit.highlights["text"]) for hit in hits)


def test_suggestions_come_from_long_texts(index):
    assert index.suggest("jhumrit") == ["झुमरीतिलैया"]


def test_work_stops_when_its_caller_has_gone(index):
    with cancellable(lambda: index.search("jhumritilaiya").total) as search:
        assert search() == 4
    with pytest.raises(asyncio.CancelledError):
        search()
