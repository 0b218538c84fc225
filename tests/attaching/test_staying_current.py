"""`attach` reads what has changed, and misses nothing."""

import itertools
import random
import threading
import time
from contextlib import ExitStack

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi import Index, connect
from anylipi.ingest_pipeline.attaching import passes
from anylipi.ingest_pipeline.attaching.checkpoints import Checkpoint
from anylipi.ingest_pipeline.attaching.words import WordCounter
from tests.attaching.ordinary import TEXT, attached, every_index, hits, ordinary, texts, write
from tests.ingest_pipeline.stored import ask, start, wait_for
from tests.servers.stand_ins import Proxy
from tests.web.test_outages import TcpProxy

TOWNS = {"1": "मदुरै", "2": "पटना", "3": "ಮೈಸೂರು"}
SHARDS = {"number_of_shards": 3}


def test_a_later_run_reads_only_what_changed(any_client, index_name):
    many = {f"n{number}": f"घर {number}" for number in range(700)}
    index = attached(
        any_client, index_name, TOWNS | many, settings=SHARDS | {"max_result_window": 100}
    )
    assert index.attach() == 0
    write(any_client, index_name, texts({"1": "पुणे", "4": "லட்சுமி"}), refresh=False)
    ask(any_client, "POST", f"/{index_name}/_update/2", {"doc": {"text": "जयपुर"}})
    ask(any_client, "DELETE", f"/{index_name}/_doc/3")
    assert (index.attach(), index.attach()) == (3, 0)
    towns = ("pune", "jaipur", "laxmi", "madurai", "mysuru")
    assert [hits(index, town) for town in towns] == [["1"], ["2"], ["4"], [], []]
    assert index.suggest("madu") == []


@given(st.permutations(range(40)), st.lists(st.integers(0, 40), max_size=6))
def test_numbers_that_show_in_any_order_are_each_read_once(order, moments):
    checkpoint, read = Checkpoint(), []
    for moment in (*sorted(moments), 40):
        bounds = [each["range"]["_seq_no"] for each in checkpoint.unread()["bool"]["should"]]
        new = sorted(
            number
            for number in order[:moment]
            if any(
                x["gte"] <= number <= x["lte"] if "gte" in x else number > x["gt"] for x in bounds
            )
        )
        found = [{"_seq_no": number, "_primary_term": 1} for number in new]
        checkpoint, read = checkpoint.after(found, max(order[:moment], default=-1), 0), read + new
    assert sorted(read) == list(range(40)) and checkpoint.gaps == ()


def test_a_write_that_shows_after_a_later_one_is_read(opensearch_url, client, index_name):
    """A real shard does that only by chance, so a proxy hides the earlier write for a while."""

    class Late(Proxy):
        def answer(self, request):
            status, answer = super().answer(request)
            for found in (each.get("hits", {}) for each in answer.get("responses", ())):
                found["hits"] = [x for x in found.get("hits", ()) if x.get("_id") != "2"]
            return status, answer

    index = ordinary(client, index_name, TOWNS)
    with Late(opensearch_url, lambda *_: None) as proxy:
        assert Index(connect(proxy.url), index_name).attach() == 2
    assert hits(index, "patna") == []
    assert (index.attach(), hits(index, "patna")) == (1, ["2"])


def test_numbers_that_a_new_primary_gives_out_again_are_read(opensearch_url, client, index_name):
    """The proxy shows writes that the old primary never replicated."""

    class Unreplicated(Proxy):
        def answer(self, request):
            status, answer = super().answer(request)
            for found in answer.get("responses", ()):
                for hit in found.get("hits", {}).get("hits", ()):
                    hit |= {"_seq_no": 3} if hit.get("_seq_no") == 2 else {}
            return status, answer

    index = ordinary(client, index_name, TOWNS)
    with Unreplicated(opensearch_url, lambda *_: None) as proxy:
        Index(connect(proxy.url), index_name).attach()
    for step in ("_close", "_open"):
        ask(client, "POST", f"/{index_name}/{step}")
    write(client, index_name, texts({"4": "पुणे"}))
    index.attach()
    assert hits(index, "pune") == ["4"]


def test_a_run_that_is_cut_short_goes_on_where_it_was(client, index_name, monkeypatch):
    index, add = (
        ordinary(client, index_name, {f"n{n}": f"घर {n}" for n in range(400)} | TOWNS),
        WordCounter.add,
    )

    def crash(counter, sources, *rest):
        if {"text": "पटना"} in sources:
            raise KeyboardInterrupt
        add(counter, sources, *rest)

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(passes, "_BETWEEN_SAVES", 0)
        patch.setattr(WordCounter, "add", crash)
        index.attach()
    assert 3 <= index.attach() < 100
    assert index.search("ghar").total == 400 and hits(index, "patna") == ["2"]


def test_a_field_that_is_mapped_later_is_read(client, index_name):
    index = attached(client, index_name, {"1": {"text": "पटना"}}, mappings={"dynamic": False})
    write(client, index_name, {"2": {"note": "मदुरै"}})
    assert index.attach() == 1
    ask(client, "PUT", f"/{index_name}/_mapping", {"properties": {"note": TEXT}})
    write(client, index_name, {"3": {"note": "मदुरै"}})
    assert index.attach() == 1 and hits(index, "madurai") == ["3"]


def test_an_index_that_is_made_again_is_read_whole(any_client, index_name, caplog):
    index = attached(any_client, index_name, TOWNS)
    ask(any_client, "DELETE", f"/{index_name}")
    ordinary(any_client, index_name, {"1": "पुणे", "2": "जयपुर"})
    assert index.attach() == 2 and "all of it is read" in caplog.text
    assert hits(index, "pune") == ["1"]
    assert index._searcher.state().planner.lexicon.counts(["पटना"]) == {}


def test_a_cluster_that_hides_its_shards_is_scanned_and_says_so(
    opensearch_url, client, index_name, caplog
):
    class Serverless(Proxy):
        def answer(self, request):
            status, answer = super().answer(request)
            answer.get(index_name, {}).get("settings", {}).get("index", {}).pop(
                "number_of_shards", None
            )
            return status, answer

    ordinary(client, index_name, TOWNS)
    with Serverless(opensearch_url, lambda *_: None) as proxy:
        index = Index(connect(proxy.url), index_name)
        assert (index.attach(), index.attach()) == (
            3,
            3,
        ) and "cannot say what changed" in caplog.text
        write(client, index_name, texts({"1": "पुणे"}))
        assert (
            index.attach() == 3 and hits(index, "pune") == ["1"] and hits(index, "patna") == ["2"]
        )
    direct = Index(client, index_name)
    assert (direct.attach(), direct.attach(), hits(direct, "pune")) == (3, 0, ["1"])


def test_a_pattern_of_indices_that_differ_and_of_our_own(any_client, index_name):
    pattern = f"{index_name}-*"
    ordinary(
        any_client,
        f"{index_name}-a",
        {"a": "लक्ष्मी नारायण,"},
        {"text": TEXT | {"analyzer": "whitespace"}},
    )
    ordinary(
        any_client,
        f"{index_name}-b",
        {"b": "लक्ष्मी नारायण"},
        {"text": {"type": "keyword", "fields": {"w": TEXT}}},
    )
    Index(any_client, f"{index_name}-c").add([{"id": "c", "text": "Laxmi Narayan"}])
    index, before = (
        Index(any_client, pattern),
        ask(any_client, "GET", f"/{pattern}/_count")["count"],
    )
    assert index.attach() == 2 and ask(any_client, "GET", f"/{pattern}/_count")["count"] == before
    assert hits(index, '"lakshmi narayan"') == ["a", "b", "c"]
    assert hits(Index(any_client, f"{index_name}-b"), "laxmi") == ["b"]
    ordinary(any_client, f"{index_name}-d", {"d": "पुणे"})
    assert hits(index, "पुणे") == ["d"]
    assert index.attach() == 1 and hits(index, "pune") == ["d"]
    index.detach()
    assert len(every_index(any_client, index_name)) == 5


def test_an_empty_index_behind_an_alias_is_attached_out_of_sight(any_client, index_name):
    ask(any_client, "PUT", f"/{index_name}-1", {"aliases": {index_name: {}}})
    index = Index(any_client, index_name)
    assert (index.attach(), hits(index, "pune")) == (0, [])
    write(any_client, index_name, texts({"1": "पुणे"}))
    assert (index.attach(), hits(index, "pune")) == (1, ["1"])
    assert ask(any_client, "GET", f"/{index_name}-*/_count")["count"] == 1


def test_a_data_stream_whose_template_claims_the_vocabularys_name(client, index_name):
    template = {"index_patterns": [f"{index_name}*"], "data_stream": {}}
    template["template"] = {"settings": {"analysis.analyzer.thai.type": "standard"}}
    index = Index(client, index_name)

    def log(key, message):
        write(client, index_name, {key: {"@timestamp": "2026-01-01", "message": message}}, "create")

    with ExitStack() as stack:
        ask(client, "PUT", f"/_index_template/{index_name}", template)
        stack.callback(ask, client, "DELETE", f"/_index_template/{index_name}")
        log("1", "पटना")
        stack.callback(ask, client, "DELETE", f"/_data_stream/{index_name}")
        assert index.attach() == 1
        stack.callback(index.detach)
        ask(client, "POST", f"/{index_name}/_rollover")
        log("2", "पटना पुणे")
        assert (hits(index, "patna"), hits(index, "पुणे")) == (["1", "2"], ["2"])
        assert index.attach() == 1 and hits(index, "pune") == ["2"]
    assert every_index(client, index_name) == []


class Writer(threading.Thread):
    """A plain client that keeps writing. Its `ledger` has the word that each id has now."""

    def __init__(self, client, name):
        super().__init__(daemon=True)
        self.client, self.name, self.ledger = client, name, {}
        self.paused, self.done = threading.Lock(), threading.Event()
        self._words = map("".join, itertools.product("कगचजटतदनपबमरलसह", repeat=4))
        self._random = random.Random(0)

    def write(self, name):
        keys = {f"{len(self.ledger) + n}" for n in range(3)} | {
            f"{self._random.randrange(len(self.ledger) + 1)}"
        }
        batch = {key: next(self._words) for key in keys}
        write(self.client, name, texts(batch), refresh=False)
        self.ledger |= batch

    def run(self):
        while not self.done.wait(0.05):
            with self.paused:
                self.write(self.name)


@pytest.mark.parametrize("server_kind", ["opensearch-3.8", "elasticsearch-9.1"], indirect=True)
def test_following_misses_nothing_that_a_plain_client_writes(any_url, any_client, index_name):
    def create(number, **aliases):
        settings = SHARDS | {"refresh_interval": "200ms"}
        body = {
            "settings": settings,
            "mappings": {"properties": {"text": TEXT}},
            "aliases": aliases,
        }
        ask(any_client, "PUT", f"/{index_name}-{number}", body)

    def follow():
        process = start(
            f"http://127.0.0.1:{proxy.port}", "attach", "--index", index_name, "--follow"
        )
        stack.callback(process.communicate)
        stack.callback(process.kill)
        assert any("Following" in line for line in process.stderr)
        return process

    def catches_up():
        words = set(writer.ledger.values())
        searcher = Index(any_client, index_name)._searcher
        wait_for(lambda: searcher.state(0).planner.lexicon.counts(words).keys() == words)

    writer, proxy = Writer(any_client, index_name), TcpProxy(any_url)
    with ExitStack() as stack:
        create("000001", **{index_name: {"is_write_index": True}})
        proxy.start()
        stack.callback(proxy.stop)
        writer.start()
        stack.callback(writer.join)
        stack.callback(writer.done.set)
        killed = follow()
        time.sleep(1.1)
        killed.kill()
        follower = follow()
        proxy.stop()
        body = {"settings": SHARDS, "mappings": {"properties": {"text": TEXT}}}
        ask(any_client, "POST", f"/{index_name}/_rollover", body)
        assert any("Trying again" in line for line in follower.stderr)
        proxy.start()
        with writer.paused:
            catches_up()
            create("next")
            writer.ledger = {}
            writer.write(f"{index_name}-next")
            old = {"remove": {"index": f"{index_name}-0*", "alias": index_name}}
            new = {"add": {"index": f"{index_name}-next", "alias": index_name}}
            ask(any_client, "POST", "/_aliases", {"actions": [old, new]})
        time.sleep(0.5)
        with writer.paused:
            writer.ledger["last"] = "मदुरै"
            write(any_client, index_name, texts({"last": "मदुरै"}))
            catches_up()
        assert hits(Index(any_client, index_name), "madurai") == ["last"]
        Index(any_client, index_name).detach()
        assert follower.wait(60) == 1 and "was detached" in follower.stderr.read()
