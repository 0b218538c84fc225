"""What each release offered and stored still works. See `pin.py` for the files."""

import base64
import json
from pathlib import Path
from pkgutil import resolve_name

import pytest

from anylipi import Index, load_model, transliterate
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.relevance import convert_judgments, evaluate, find_misses
from tests.formats.make import restore
from tests.ingest_pipeline.stored import ask, found
from tests.releases import pin
from tests.releases.surface import REQUIRES, surface

DIGESTS = {
    "0464d97": "8f6878bfb4931db676226dbd2883b407f64d0d1a745488f1258f2d9096bbd452",
    "ee2de71": "8932ee8207d351a72c82b087b35bbcda0d84c3036cd4ebda62f219d55733e506",
    "0.3.0": "054f1d9e674c1511082b415b23b354e7155fd52a7f44f0a687c38c0a6e62a9ac",
}
# The releases that could attach an index and keep a log.
ATTACHING = list(DIGESTS)[2:]


@pytest.fixture(params=DIGESTS)
def release(request):
    return Path(__file__).with_name(request.param)


@pytest.fixture
def stored(release, index_name):
    model = base64.b64encode((release / "model.npz").read_bytes()).decode()
    text = (release / "index.json").read_text(encoding="utf-8")
    return json.loads(text.replace(pin.NAME, index_name).replace(pin.MODEL_MARK, model))


@pytest.fixture
def index(client, index_name, stored):
    restore(client, stored["indices"])
    return Index(client, index_name)


def rows_of(file):
    return [tuple(line.split("\t")) for line in file.read_text(encoding="utf-8").splitlines()]


def test_the_files_of_a_release_are_never_made_again(release):
    assert pin.digest(release) == DIGESTS[release.name]


def test_nothing_that_was_offered_has_gone(release):
    then, now = set(rows_of(release / "surface.tsv")), surface()
    assert [each for each in sorted(then - now) if not each[1].startswith(REQUIRES)] == []
    owners = {owner for owner, _ in then}
    required = [each for each in sorted(now - then) if each[1].startswith(REQUIRES)]
    assert [each for each in required if each[0] in owners] == []


def test_words_have_the_keys_that_stored_indices_hold(release):
    _, *rows = rows_of(release / "keys.tsv")
    assert [row for row in rows if tuple(pin.keys_of(row[0])) != row] == []


def test_a_trained_model_opens(release):
    model = load_model(release / "model.npz")
    # It was taught `geoff`, where the shipped model writes `jef`.
    assert transliterate("जेफ़", "latin", model=model).startswith("ge")


@pytest.mark.parametrize("rebuilt", [False, True], ids=["as stored", "reindexed"])
def test_a_stored_index_opens_whole(run, index, stored, rebuilt, monkeypatch):
    if rebuilt:
        monkeypatch.setattr(swap, "GRACE", 0)
        index.reindex()
    for query, hits in stored["strict_hits"].items():
        assert hits and set(hits) <= set(pin.hits_of(index, query)), query
    for options, listing in stored.get("listings", ()):
        assert listing["hits"] and pin.listing_of(index, options) == listing
    there = ("--index", index.name)
    assert run("known-pairs", "show", *there).stdout == stored["known_pairs"]
    weights = json.loads(run("weights", "show", "--json", *there).stdout)
    assert weights | {"format": 0} == weights | stored["weights"] | {"format": 0}
    assert run("weights", "rollback", *there).exit_code == 0
    assert json.loads(run("weights", "show", "--json", *there).stdout)["iso"] == 0.3


def test_a_stored_index_takes_writes_in_its_own_format(client, index, stored):
    documents = stored["indices"][index.name]["documents"]
    meta = stored["indices"][index.name]["body"]["mappings"]["_meta"]
    assert index.delete(documents) == len(documents)
    given = [{k: v for k, v in each.items() if k != "anylipi"} for each in documents.values()]
    assert index.add(given).count == len(documents)
    # Another processor may round the model's arithmetic otherwise, and swap two spellings. Each
    # write has a page of its own.
    varying = {"spelling": None, "page": None}
    for name, source in documents.items():
        derived = ask(client, "GET", f"/{index.name}/_doc/{name}")["_source"]["anylipi"]
        assert derived.keys() == source["anylipi"].keys()
        assert derived | varying == source["anylipi"] | varying
    index.update("taught", {"title": "पुणे"})
    assert found(index, "pune") == ["taught"]
    assert ask(client, "GET", f"/{index.name}/_mapping")[index.name]["mappings"]["_meta"] == meta


@pytest.mark.parametrize("release", ATTACHING, indirect=True)
def test_an_attached_index_opens_whole(release, client, index_name):
    text = (release / "attached.json").read_text(encoding="utf-8")
    stored = json.loads(text.replace(pin.NAME, index_name))
    restore(client, stored["indices"])
    index = Index(client, index_name)

    def check():
        for query, hits in stored["strict_hits"].items():
            assert set(hits) <= set(pin.hits_of(index, query)), query
        assert index.weights.get().fields == {"title": 2.5}
        assert index.known_pairs.get().synonyms == stored["synonyms"]

    assert stored["strict_hits"]["madurai"] and stored["strict_hits"]["red chilli"]
    check()
    client.index(index=index_name, id="new", body={"title": "पुणे"}, refresh=True)
    assert index.attach()
    assert found(index, "pune") == ["new"]
    check()


@pytest.mark.parametrize("release", ATTACHING, indirect=True)
def test_a_log_and_its_saved_queries_open(release, client, index, tmp_path):
    log, again = release / "searches.jsonl", tmp_path / "judgments.csv"
    assert [miss.query for miss in find_misses(log)] == [pin.MISSED]
    convert_judgments(log, again, clicks=True)
    for judgments in (release / "judgments.csv", again):
        evaluation = evaluate(client, index.name, judgments)
        options = {each.query.text: each.query.options for each in evaluation.outcomes}
        assert options == {"madu": "prefix=true", "gandhi": "filter=language:tam"}
        assert evaluation.metrics["recall@10"] == 1


@pytest.mark.parametrize(
    ("released", "now"),
    [
        ("cluster:connect", "connection:connect"),
        ("similarity:Analysis", "analyzer:Analysis"),
        ("similarity:Match", "similarity:SimilarWord"),
        ("relevance:Evaluation", "relevance.results:Evaluation"),
    ],
)
def test_a_name_that_moved_keeps_its_released_path(released, now):
    assert resolve_name(f"anylipi.{released}") is resolve_name(f"anylipi.{now}")
