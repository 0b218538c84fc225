"""The cache that is bounded by size."""

from anylipi.cache import Cache


def test_the_least_recently_used_go_first():
    cache = Cache(10, len)
    cache.put("a", "aaaa")
    cache.put("b", "bbbb")
    assert cache.get("a")
    cache.put("c", "cccc")
    assert [cache.get(key) for key in "abc"] == ["aaaa", None, "cccc"]


def test_a_value_that_is_too_large_replaces_its_old_self_and_no_other():
    cache = Cache(10, len)
    cache.put("a", "aaaa")
    cache.put("b", "bbbb")
    cache.put("a", "a" * 11)
    assert (cache.get("a"), cache.get("b")) == (None, "bbbb")


def test_a_batch_may_be_larger_than_the_cache_and_only_its_misses_are_computed():
    cache, asked = Cache(2), []

    def upper(keys):
        asked.append("".join(keys))
        return {key: key.upper() for key in keys}

    assert cache.get_all("abca", upper) == {"a": "A", "b": "B", "c": "C"}
    assert cache.get_all("cb", upper) == {"c": "C", "b": "B"}
    assert cache.get_all("ac", upper) == {"a": "A", "c": "C"}
    assert asked == ["abc", "a"]
