"""A line of words beats its scattered words, however long the line and common its words."""

import random

import pytest

from anylipi.search.dsl import count_leaves
from anylipi.search.parameters import MAX_CLAUSES

LINE = "दिल दे दिया है जान भी हम तुम को ही देंगे पर तुम कभी मत जाना"
TYPED = "dil de diya hai jaan bhi hum tum ko hi denge par tum kabhi mat jana"
NEAR = "दल दाल दिला दे दें दो दिये दीया हैं हो जन जाने भई हमें तुम्हें की के हि पार कब मात मन"


@pytest.fixture(scope="module")
def index(indexed):
    draw, words = random.Random(0), f"{LINE} {LINE} {NEAR}".split()
    scattered = [" ".join(draw.sample(words, len(words))) for _ in range(40)]
    return indexed([*scattered, f"{NEAR} {LINE}"], settings={"number_of_shards": 3})


@pytest.mark.parametrize("length", [4, 6, 10, 16])
def test_a_line_beats_its_scattered_words(index, length):
    query = " ".join(TYPED.split()[:length])
    first, second = index.search(query).hits[:2]
    assert LINE in first.id and first.score > second.score
    assert count_leaves(index.query(query)) <= MAX_CLAUSES


@pytest.mark.parametrize("length", [8, 10, 16])
def test_a_long_quoted_phrase_finds_its_line(index, length):
    found = index.search('"{}"'.format(" ".join(TYPED.split()[:length])))
    assert [LINE in hit.id for hit in found.hits] == [True] and not found.approximate
