"""Ratings, from a request to the file that `evaluate` reads."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from anylipi import InputError


@pytest.fixture
def file(tmp_path):
    return tmp_path / "ratings.csv"


def rate(api, query, key, rating, **options):
    return api.put(
        "/page/ratings", params={"q": query, **options}, json={"id": key, "rating": rating}
    )


def ratings(api, query):
    return api.get("/page/ratings", params={"q": query}).json()["documents"]


def test_evaluate_reads_what_was_rated(make_api, file, run, name):
    api = make_api(judgments=file)
    assert ratings(api, "lahore") == {}
    assert not file.exists()
    assert rate(api, "lahore ", "urd", 3).status_code == 204
    printed = run("evaluate", "--index", name, "--judgments", file, "--json").stdout
    assert json.loads(printed)["metrics"]["mrr@10"] == 1


def test_a_rating_is_replaced_or_taken_back_and_edits_by_hand_stay(make_api, file):
    api = make_api(judgments=file)
    query = '=लक्ष्मी, "puja"'
    rate(api, query, "hin", 1)
    rate(api, query, "ben", 0)
    with file.open("a") as out:
        out.write("ganga,river-1,2\n")
    rate(api, query, "hin", 3)
    rate(api, query, "ben", None)
    assert (ratings(api, query), ratings(api, "ganga")) == ({"hin": 3}, {"river-1": 2})


def test_ratings_given_at_once_are_all_kept(make_api, file):
    api = make_api(judgments=file)
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(lambda n: rate(api, "ganga", f"river-{n}", n % 4), range(16)))
    assert ratings(api, "ganga") == {f"river-{n}": n % 4 for n in range(16)}


@pytest.mark.parametrize(
    "given", [("a", "b", 4), ("a", "b", True), (" ", "b", 1), ("a\0", "b", 1), ("a", "b" * 513, 1)]
)
def test_a_wrong_rating_writes_nothing(make_api, file, given):
    assert rate(make_api(judgments=file), *given).status_code == 400
    assert not file.exists()


def test_a_file_that_cannot_take_ratings_is_refused_at_the_start(make_api, tmp_path):
    (tmp_path / "qrels.txt").write_text("q1 0 hin 3\n")
    with pytest.raises(InputError, match="only to a CSV"):
        make_api(judgments=tmp_path / "qrels.txt")
    with pytest.raises(InputError, match="no such folder"):
        make_api(judgments=tmp_path / "missing" / "ratings.csv")


def test_a_rating_keeps_the_options_that_matter(make_api, file):
    api = make_api(judgments=file)
    rate(api, "laho", "urd", 3, prefix=True, all_words=False, filter=["topic:travel", "id:urd"])
    rate(api, "ganga ", "river-1", 3, prefix=True)
    assert file.read_text("utf-8-sig").splitlines()[1:] == [
        "laho,urd,3,prefix=true&filter=id:urd&filter=topic:travel",
        "ganga,river-1,3,",
    ]


def test_without_a_file_nothing_can_be_rated(api):
    assert rate(api, "lahore", "urd", 3).status_code == 404
    assert api.get("/page/config").json()["can_rate"] is False
