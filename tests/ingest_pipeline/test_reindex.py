"""Rebuilding an index of ours."""

import threading

import pytest

from anylipi import ClusterError, Index, InputError, load_model
from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.ingest_pipeline.reindexing.copying import Copier
from anylipi.ingest_pipeline.stored import source_reader
from anylipi.ingest_pipeline.stored.scrolling import Scroll
from anylipi.storage import catalog, models
from anylipi.transliteration.model_file import NEWEST, shipped_path
from tests.ingest_pipeline.stored import CITIES, ask, count, found, indices, sources

pytestmark = pytest.mark.usefixtures("no_grace")
SHIPPED = shipped_path(NEWEST)
PUNE = {"id": "4", "name": "पुणे"}


def after_pass(monkeypatch, **steps):
    """Call `first` after the first pass, and `second` after the pass with writes blocked."""
    catch_up, waiting = Copier.catch_up, [steps.get("first"), steps.get("second")]

    def watched(copy):
        changed = catch_up(copy)
        if waiting and (step := waiting.pop(0)):
            step()
        return changed

    monkeypatch.setattr(Copier, "catch_up", watched)


def interrupt():
    raise KeyboardInterrupt


def test_options_change_and_all_else_is_carried_over(run, cities, client, tmp_path):
    name = cities.name
    (tmp_path / "pairs.csv").write_text("word,other,match\nmayanagari,मुंबई,always\n")
    (tmp_path / "weights.json").write_text('{"fields": {"name": 3}}')
    assert run("known-pairs", "store", "pairs.csv", "--index", name).exit_code == 0
    assert run("weights", "store", "weights.json", "--index", name).exit_code == 0
    ask(client, "PUT", f"/{name}/_alias/{name}-big", {"filter": {"range": {"people": {"gt": 2e6}}}})
    tuning = catalog.read_metadata(Cluster(client), name).tuning

    assert run("reindex", "--index", name, "--field", "name", "--model", SHIPPED).exit_code == 0
    assert run("reindex", "--index", name, "--language", "mr").exit_code == 0
    now = catalog.read_metadata(Cluster(client), name)
    assert (now.fields, now.language, now.own_model, now.tuning) == (("name",), "mar", True, tuning)
    assert models.model_of(Cluster(client), now) is not load_model()
    assert indices(client, name) == [now.index, now.vocabulary]
    assert sorted(sources(client, f"{name}-big")) == ["1", "3"]
    index = Index(client, name)
    assert (found(index, "mayanagari"), found(index, "bengal")) == (["1"], [])

    assert run("reindex", "--index", name, "--defaults").exit_code == 0
    assert found(Index(client, name), "bengal") == ["3"]


def test_writes_during_the_copy_are_carried_over_and_the_last_are_refused(
    cities, client, monkeypatch
):
    def write():
        cities.add([PUNE])
        cities.update("1", {"name": "बंबई"})
        cities.delete("2")

    def be_refused():
        for late in (lambda: cities.add([{"id": "5"}]), lambda: cities.delete("3")):
            with pytest.raises(ClusterError, match="reindex refuses writes"):
                late()
        assert found(cities, "pune") == ["4"]

    after_pass(monkeypatch, first=write, second=be_refused)
    assert cities.reindex() == 3
    expected = {"1": CITIES[0] | {"name": "बंबई"}, "3": CITIES[2], "4": PUNE}
    assert sources(client, cities.name) == expected
    assert cities.add([{"id": "5"}]).count == 1


def test_a_write_that_spans_a_reindex_raises(cities, client):
    def documents():
        cities.reindex()
        yield PUNE

    for _ in ("as an index", "as an alias"):
        with pytest.raises(ClusterError, match="rebuilt or deleted during this write"):
            cities.add(documents())
        assert len(indices(client, cities.name)) == 2


def test_searches_keep_answering(cities, client, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 1.2)
    done, answers = threading.Event(), []

    def search():
        reader = Index(client, cities.name)
        while not done.is_set():
            try:
                answers.append(found(reader, "madurai"))
            except ClusterError as error:
                answers.append(error)

    thread = threading.Thread(target=search)
    thread.start()
    try:
        cities.reindex()
        cities.reindex()
    finally:
        done.set()
        thread.join()
    assert answers and [answer for answer in answers if answer != ["2"]] == []


@pytest.mark.parametrize("when", ["first", "second"])
def test_an_interrupted_run_leaves_all_as_it_was(cities, client, monkeypatch, when):
    after_pass(monkeypatch, **{when: interrupt})
    with pytest.raises(KeyboardInterrupt):
        cities.reindex(["name"])
    assert indices(client, cities.name) == [cities.name, f"{cities.name}-vocabulary"]
    assert cities.add([PUNE]).count == 1 and found(cities, "bengal") == ["3"]


def test_a_copy_with_a_wrong_count_replaces_nothing(cities, client, monkeypatch):
    def lose_one():
        (staged,) = catalog.find_staging(Cluster(client), cities.name)
        ask(client, "DELETE", f"/{staged.index}/_doc/1", refresh=True)

    after_pass(monkeypatch, second=lose_one)
    with pytest.raises(ClusterError, match=r"3 documents were copied, but .* has 2"):
        cities.reindex()
    assert count(client, cities.name) == 3 and len(indices(client, cities.name)) == 2


def test_of_two_runs_at_once_one_wins_and_nothing_is_lost(cities, client, monkeypatch):
    after_pass(monkeypatch, first=lambda: Index(client, cities.name).reindex(["name"]))
    with pytest.raises(ClusterError):
        cities.reindex(["state"])
    assert len(indices(client, cities.name)) == 2
    assert cities.add([PUNE]).count == 1 and found(cities, "madurai") == ["2"]


def test_a_scroll_that_the_cluster_loses_is_restarted(cities, client, monkeypatch):
    def lose(source, scroll):
        monkeypatch.setattr(Scroll, "_next_page", next_page)
        ask(client, "DELETE", "/_search/scroll", {"scroll_id": scroll})
        return next_page(source, scroll)

    next_page = Scroll._next_page
    monkeypatch.setattr(source_reader, "_PAGE", 2)
    monkeypatch.setattr(Scroll, "_next_page", lose)
    assert cities.reindex() == 3


def test_a_field_that_no_document_has_replaces_nothing(cities, client):
    with pytest.raises(InputError, match="no document has the field 'nam'"):
        cities.reindex(["nam"])
    assert indices(client, cities.name) == [cities.name, f"{cities.name}-vocabulary"]


def test_a_lost_vocabulary_is_built_again(cities, client, caplog):
    ask(client, "DELETE", f"/{cities.name}-vocabulary")
    cities.add([PUNE])
    assert "--vocabulary` rebuilds it" in caplog.text
    cities.reindex(settings={"number_of_shards": 2})
    assert found(cities, "madurai") == ["2"]
    assert ask(client, "GET", f"/{cities.name}/_count")["_shards"]["total"] == 2
