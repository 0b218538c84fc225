import math

import numpy as np
import pytest

from anylipi.relevance.significance import compare_runs


def independent(changes):
    return compare_runs("ndcg@10", changes, range(len(changes)))


@pytest.mark.parametrize(("wins", "losses"), [(5, 0), (6, 0), (9, 3), (3, 9), (26, 14)])
def test_changes_of_one_size_give_the_sign_test(wins, losses):
    count = wins + losses
    expected = 2 * sum(math.comb(count, k) for k in range(min(wins, losses) + 1)) / 2**count
    found = independent([0.5] * wins + [-0.5] * losses + [0.0] * 7)
    assert (found.wins, found.losses, found.ties) == (wins, losses, 7)
    assert found.p == pytest.approx(expected, abs=0.005)
    assert found.significant == (expected < 0.05)


def test_spellings_of_one_name_count_once():
    assert independent([0.5] * 12).significant
    assert not compare_runs("ndcg@10", [0.5] * 12, ["gandhi", "nehru"] * 6).significant


def test_noise_is_seldom_called_real():
    random = np.random.default_rng(0)
    claims = sum(independent(random.normal(0, 0.2, 10).tolist()).significant for _ in range(400))
    assert 8 <= claims <= 32


def test_the_verdict_says_which_way():
    assert independent([0.1] * 8).verdict.endswith("a real gain.")
    assert independent([-0.1] * 8).verdict.endswith("a real loss.")
    assert independent([0.1, -0.1]).verdict.endswith("within noise.")
    assert independent([0.0]).verdict == "No query's ndcg@10 changed."
