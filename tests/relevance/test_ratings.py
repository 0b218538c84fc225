from concurrent.futures import ThreadPoolExecutor

import pytest

from anylipi.errors import InputError
from anylipi.relevance.judgments import read_judgments
from anylipi.relevance.ratings import ratings_for, record_rating


def test_a_rating_is_set_changed_and_removed(tmp_path):
    path = tmp_path / "j.csv"
    record_rating(path, "=sum(1)", "a", 1)
    record_rating(path, "कमल", "a", 2)
    record_rating(path, "=sum(1)", "b", 0.5)
    record_rating(path, "कमल", "a", 3)
    record_rating(path, "=sum(1)", "a", None)
    assert path.read_text("utf-8-sig") == "query,docid,rating\n'=sum(1),b,0.5\nकमल,a,3\n"


def test_a_persons_own_layout_is_kept(file):
    path = file("j.csv", "note;query;docid;rating\r\nsure;kamal;a;1\r\n;kalam;b;2\r\n", "utf-8-sig")
    before = path.read_bytes()
    record_rating(path, "kamal", "a", 3)
    assert path.read_bytes() == before.replace(b"a;1", b"a;3")


def test_writers_at_once_lose_nothing(tmp_path):
    path = tmp_path / "j.csv"
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: record_rating(path, "kamal", str(number), 1), range(12)))
    assert len(read_judgments(path).ratings["kamal"]) == 12


@pytest.mark.parametrize(
    ("text", "query", "message"),
    [
        ("q1 0 a 1\n", "kamal", "saved only to a CSV"),
        ("query-id\tcorpus-id\tscore\nq1\ta\t1\n", "kamal", "saved only to a CSV"),
        ("query,docid,rating\nkamal,a,good\n", "kamal", "j:2: the rating 'good'"),
        ("query,docid,rating\n", " ", "the query is empty"),
        ("query,docid,rating\n", "a\x00b", "control characters"),
    ],
)
def test_a_refused_rating_leaves_the_file_alone(file, text, query, message):
    path = file("j", text)
    with pytest.raises(InputError, match=message):
        record_rating(path, query, "b", 1)
    assert path.read_text() == text


@pytest.mark.parametrize("header", ["query,docid,rating\n", ""])
def test_the_first_rating_with_options_adds_their_column(file, header):
    path = file("j.csv", f"{header}kamal,a,1\n")
    record_rating(path, "taj", "b", 3, "prefix=true")
    assert path.read_text("utf-8-sig").splitlines() == [
        "query,docid,rating,search_options",
        "kamal,a,1,",
        "taj,b,3,prefix=true",
    ]


def test_a_query_is_the_same_in_any_case(tmp_path):
    record_rating(path := tmp_path / "j.csv", "chawal", "a", 1)
    record_rating(path, "Chawal ", "a", 2)
    record_rating(path, "CHAWAL", "b", 0)
    assert read_judgments(path).ratings == {"chawal": {"a": 2, "b": 0}}
    assert ratings_for(path, "Chawal").documents == {"a": 2, "b": 0}


def test_a_search_gets_the_ratings_that_its_page_showed(tmp_path):
    path, options = tmp_path / "j.csv", "filter=brand:x"
    for name in "ab":
        record_rating(path, "atta", name, 2)
    assert ratings_for(path, "atta", options).documents == {"a": 2, "b": 2}
    record_rating(path, "atta", "c", 1, options, shown=["a", "c"])
    record_rating(path, "atta", "a", 3, options, shown=["a", "c"])
    saved = {each.options: each.ratings for each in read_judgments(path).queries}
    assert saved == {"": {"a": 3, "b": 2}, options: {"a": 3, "c": 1}}
    record_rating(path, "atta", "a", None)
    assert ratings_for(path, "atta", options).documents == {"b": 2, "c": 1}


def test_only_its_own_search_should_find_nothing(tmp_path):
    record_rating(path := tmp_path / "j.csv", "atta", "", 0, "filter=brand:x")
    record_rating(path, "atta", "", None)
    empty = [ratings_for(path, "atta", each).should_be_empty for each in ("filter=brand:x", "")]
    assert empty == [True, False]
    with pytest.raises(InputError, match="id is empty"):
        record_rating(path, "atta", "", 2)


def test_a_search_with_a_right_hit_should_not_find_nothing(tmp_path):
    record_rating(path := tmp_path / "j.csv", "atta", "", 0)
    record_rating(path, "atta", "a", 2)
    assert ratings_for(path, "atta") == ({"a": 2}, False)
    with pytest.raises(InputError, match="rated above 0"):
        record_rating(path, "atta", "", 0)
