"""The relevance guard, on data small enough to check on paper."""

import gzip
import json
from pathlib import Path

import pytest

from anylipi.search import searcher
from benchmarks.relevance.__main__ import main
from benchmarks.relevance.figures import HELD_OUT, MRR, Key, changes, read_figures
from benchmarks.relevance.measures import every_hit
from benchmarks.sets import QuerySet

TEXTS = ["लक्ष्मी पूजा", "மதுரை கோயில்", "কলকাতা শহর"]
QUERIES = {"towns-mix": ["lakshmi", "madurai"], "hits-mix": ["lakshmi", "madurai", "zebra"]}


@pytest.fixture
def guard(tmp_path, opensearch_url):
    for folder, name in ((tmp_path, "towns-mix"), (tmp_path / "hits", "hits-mix")):
        (own := folder / "sets" / name).mkdir(parents=True)
        (folder / "corpora").mkdir()
        (folder / "sets.tsv").write_text(f"set\tcorpus\n{name}\tsome\n")
        (folder / "corpora" / "some.jsonl.gz").write_bytes(gzip.compress(lines(TEXTS).encode()))
        (own / "queries.jsonl").write_text(lines(QUERIES[name]))
        (own / "qrels.tsv").write_text("query-id\tcorpus-id\tscore\n0\t0\t1\n1\t1\t1\n")
    options = [str(tmp_path), "--url", opensearch_url, "--figures", str(tmp_path / "figures.tsv")]
    return lambda *more: main([*options, "--systems", "anylipi", *more])


def lines(texts):
    return "".join(json.dumps({"_id": str(n), "text": text}) + "\n" for n, text in enumerate(texts))


def test_a_broken_search_fails_the_guard(guard, tmp_path, monkeypatch, capsys):
    assert guard() == 1 and "no stored figure" in capsys.readouterr().out
    assert guard("--store") == guard() == 0
    assert set(read_figures(tmp_path / "figures.tsv").values()) == {1}
    monkeypatch.setattr(searcher, "build_query", lambda _: {"match_all": {}})
    assert guard() == 1
    printed = capsys.readouterr().out
    assert "FELL  towns-mix, anylipi, MRR@10: 1.000 to 0.750" in printed
    assert "FELL  mean of hits, anylipi, silence: 1.000 to 0.000" in printed


def test_a_set_that_has_gone_from_the_data_is_not_skipped(guard, tmp_path, capsys):
    guard("--store")
    (tmp_path / "hits" / "sets.tsv").unlink()
    with pytest.raises(SystemExit):
        guard()
    assert "has no set 'hits-mix'" in capsys.readouterr().err
    assert guard("--sets", "towns-*") == 0


@pytest.mark.parametrize(
    ("now", "moved"),
    [
        ([0.895, 0.895], []),
        ([0.885, 0.915], []),
        ([0.894, 0.894], ["mean of news"]),
        ([0.87, 0.93], ["news-hin", "news-tam"]),
    ],
)
def test_a_set_may_move_further_than_its_family(now, moved):
    keys = [Key(name, "anylipi", MRR) for name in ("news-hin", "news-tam")]
    held_out = keys[0]._replace(measure=HELD_OUT)
    stored, now = dict.fromkeys([*keys, held_out], 0.9), dict(zip(keys, now, strict=True))
    assert [each.key.set for each in changes(stored, now | {held_out: 0})] == moved


def test_every_hit_counts_but_those_judged_0():
    relevant = {"a": {"1", "2"}, "b": {"3"}, "c": {"4"}}
    of = QuerySet("hits-hin", Path(), Path(), {}, relevant, {"a": {"8"}, "c": {"8"}})
    hits = {"a": "1897", "b": "3", "c": "8", "absent": "", "also absent": "5"}
    run = {query: [(each, 1.0) for each in found] for query, found in hits.items()}
    assert every_hit(run, of) == pytest.approx({"precision": 2 / 3, "recall": 0.5, "silence": 0.5})
