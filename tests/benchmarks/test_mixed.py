"""The mixed index's judgments and measures, on rankings small enough to check on paper."""

from pathlib import Path

import pytest

from benchmarks.relevance.mixed import relevant_in_any, score_any_language, score_one_language
from benchmarks.sets import QuerySet, reciprocal_ranks


def news(language, queries, relevant):
    return QuerySet(f"news-{language}", Path(), Path(), queries, relevant)


def ranking(*ids):
    return [(id, 1.0) for id in ids]


SETS = [
    news("hin", {"q0": "Delhi", "q1": "Agra"}, {"q0": {"1"}, "q1": {"2"}}),
    news("tam", {"q0": "Agra", "q1": "Delhi"}, {"q0": {"2"}, "q1": {"1"}}),
]


def test_a_name_is_asked_once_and_is_relevant_in_every_language():
    assert relevant_in_any(SETS, ["hin", "tam"]) == {
        "Delhi": {"hin/1", "tam/1"},
        "Agra": {"hin/2", "tam/2"},
    }


def test_a_hit_in_any_language_counts():
    run = {"Delhi": ranking("hin/9", "tam/1", "hin/1"), "Agra": []}
    scores = score_any_language(lambda queries, size: run, relevant_in_any(SETS, ["hin", "tam"]))
    assert list(scores.values()) == pytest.approx([0.5 / 2, 0.2 / 2, 0.5 / 2])


def test_each_set_is_searched_behind_its_own_language():
    def search(queries, filters):
        language = filters[0]["term"]["language"]
        return dict.fromkeys(queries, ranking(f"{language}/1", f"{language}/2"))

    assert list(score_one_language(search, SETS).values()) == [0.75, 0.75]


def test_a_hit_below_the_top_ten_scores_nothing():
    run = {"q": ranking(*map(str, range(11)))}
    assert reciprocal_ranks(run, {"q": {"9"}}) == [0.1]
    assert reciprocal_ranks(run, {"q": {"10"}}) == [0]
