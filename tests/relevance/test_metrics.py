import math

import pytest
import pytrec_eval
from hypothesis import given
from hypothesis import strategies as st

from anylipi.errors import InputError
from anylipi.relevance.metrics import find_metric, mean, score

DOCUMENTS = st.sampled_from([f"d{number}" for number in range(25)])
ORACLE = {
    "ndcg@10": "ndcg_cut_10",
    "mrr@10": "recip_rank",
    "recall@10": "recall_10",
    "precision@10": "P_10",
}


def test_a_ranking_that_can_be_checked_on_paper():
    scores = score(["kamala", "kamal", "komal"], {"kamal": 3, "kamalam": 1, "komal": 0})
    assert scores == {
        "ndcg@10": pytest.approx((3 / math.log2(3)) / (3 + 1 / math.log2(3))),
        "mrr@10": 0.5,
        "recall@10": 0.5,
        "precision@10": 0.1,
        "no_hits": 0,
    }


@given(
    st.lists(DOCUMENTS, unique=True, min_size=1),
    st.dictionaries(DOCUMENTS, st.integers(-1, 4), min_size=1).filter(
        lambda r: max(r.values()) > 0
    ),
)
def test_metrics_are_those_of_trec_eval(ranked, ratings):
    oracle = pytrec_eval.RelevanceEvaluator({"q": ratings}, set(ORACLE.values()))
    expected = oracle.evaluate({"q": {d: -float(rank) for rank, d in enumerate(ranked[:10])}})["q"]
    ours = score(ranked, ratings)
    assert {name: ours[name] for name in ORACLE} == pytest.approx(
        {name: expected[theirs] for name, theirs in ORACLE.items()}
    )


def test_a_query_with_no_hits_counts_in_the_mean():
    means = mean([score([], {"a": 1}), score(["a"], {"a": 0.5})])
    assert means["ndcg@10"] == means["no_hits"] == 0.5


def test_a_metric_may_be_named_loosely():
    assert find_metric("MRR") == find_metric("mrr@10") == "mrr@10"
    with pytest.raises(InputError, match="ndcg@10"):
        find_metric("map")
