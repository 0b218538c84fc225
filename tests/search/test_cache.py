"""The cache that is bounded by size."""

from anylipi.search.cache import Cache


def test_the_least_recently_used_go_first():
    cache = Cache(10)
    cache.put("a", 1, 4)
    cache.put("b", 2, 4)
    assert cache.get("a") == 1
    cache.put("c", 3, 4)
    assert [cache.get(key) for key in "abc"] == [1, None, 3]


def test_a_value_that_is_too_large_replaces_its_old_self_and_no_other():
    cache = Cache(10)
    cache.put("a", 1, 4)
    cache.put("b", 2, 4)
    cache.put("a", 5, 11)
    assert (cache.get("a"), cache.get("b"), cache.size) == (None, 2, 4)
