"""Indices of every released format keep answering, and one of a later format says what to do."""

import json
from pathlib import Path

import pytest

from anylipi import Index, Processor, load_model
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.mappings.metadata import FORMAT
from tests.formats.make import DOCUMENTS, NAME, PRICED, restore
from tests.ingest_pipeline.stored import ask, count, found

ANSWERS = {
    "lakshmi": "lakshmi",
    "geeta": "lakshmi",
    "1947": "lakshmi",
    '"lakshmi puja"': "lakshmi",
    "madurai": "madurai",
    "कोलकाता": "kolkata",
    "lahore": "lahore",
    "bombay": "mumbai",
    "ಗಾಂಧಿ": "gandhi",
}


PAGE = {"id": "page", "title": "<b>उज्जैन</b> में ₹1,50,000 #HarGharTiranga"}


def restored(client, name, number, **described):
    text = Path(__file__).with_name(f"format-{number}.json").read_text(encoding="utf-8")
    dumps = json.loads(text.replace(NAME, name))
    for stored in dumps.values():
        meta = stored["body"]["mappings"]["_meta"]["anylipi"]
        meta |= {key: value for key, value in described.items() if key in meta}
    restore(client, dumps)
    return Index(client, name)


def check_answers(index):
    for query, expected in ANSWERS.items():
        best = index.search(query).hits[0]
        assert (best.id, best.source in DOCUMENTS, bool(best.highlights)) == (expected, True, True)
    assert index.known_pairs.get().always == [("bombay", "मुंबई")]


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_stored_index_answers(client, index_name, number):
    check_answers(restored(client, index_name, number))


def test_stored_synonyms_and_typed_columns_open(run, client, index_name):
    index = restored(client, index_name, 2)
    assert found(index, "red chilli") == ["chilli"]
    assert "lal mirch, red chilli\n" in run("known-pairs", "show", "--index", index_name).stdout
    index.add([{"id": "later", "price": "₹ 90", "on": "01/02/2021"}])
    hits = index.search("", sort="price", filters=["on>=2020-12-01", "on<=2021-02-01"]).hits
    assert [hit.id for hit in hits] == ["later", "chilli"]


def test_format_1_takes_prefixes_facets_and_synonyms(run, client, index_name):
    index = restored(client, index_name, 1)
    assert (
        run(
            "known-pairs", "store", "-", "--index", index_name, input="bapu => mahatma gandhi"
        ).exit_code
        == 0
    )
    assert found(index, "बापू") == ["gandhi"]
    results = index.search("laksh", prefix=True, sort="year", facets="year")
    assert (results.hits[0].id, results.facets) == (
        "lakshmi",
        {"year": [{"value": 1947, "count": 1}]},
    )


def test_an_older_format_takes_writes_and_stays_as_it_is_until_a_reindex(
    run, client, index_name, monkeypatch
):
    def format_now():
        (held,) = ask(client, "GET", f"/{index_name}/_mapping").values()
        return held["mappings"]["_meta"]["anylipi"]["format"]

    monkeypatch.setattr(swap, "GRACE", 0)
    index = restored(client, index_name, 1)
    assert run("index", "-", "--index", index_name, input="id,title\n1,पुणे\n").exit_code == 0
    assert index.create().add([{"id": "2", "title": "गोवा"}]).count == 1
    index.update("2", {"title": "नाशिक"})
    assert (found(index, "pune"), found(index, "nashik")) == (["1"], ["2"])
    assert (index.delete(["1", "2"]), format_now()) == (2, 1)
    index.reindex()
    check_answers(index)
    assert format_now() == FORMAT


def test_format_1_reads_text_literally_until_a_reindex(client, index_name, monkeypatch):
    monkeypatch.setattr(swap, "GRACE", 0)
    index = restored(client, index_name, 1)
    index.add([PAGE])
    for query in ("ujjain", '"1,50,000"', "#HarGharTiranga", "b"):
        (hit,) = index.search(query, strict=True).hits
        assert (hit.id, "<mark>" in hit.highlights["title"][0]) == ("page", True)
    index.reindex()
    assert [found(index, query) for query in ("150000", "तिरंगा", "b")] == [["page"], ["page"], []]


def test_format_1_matches_names_and_takes_initials_for_them_after_a_reindex(
    client, index_name, monkeypatch
):
    monkeypatch.setattr(swap, "GRACE", 0)
    index = restored(client, index_name, 1)
    assert [hit.id for hit in index.search("M. Gandhi").hits] == ["gandhi"]
    assert index.search("M. Gandhi", all_words=True).total == 0
    ((link,),) = index.match([{"title": "एम. गांधी"}], "title")
    assert link.id == "gandhi" and link.confidence > 0.5
    index.reindex()
    assert index.search("M. Gandhi", all_words=True).total == 1


def test_an_alias_of_both_formats_marks_the_word_in_each(client, index_name):
    restored(client, f"{index_name}-old", 1).add([PAGE])
    Index(client, f"{index_name}-new").add([PAGE])
    ask(client, "PUT", f"/{index_name}-old,{index_name}-new/_alias/{index_name}")
    for query, mark in {"ujjain": "<mark>उज्जैन</mark>", "1,50,000": "000</mark>"}.items():
        hits = Index(client, index_name).search(query, strict=True).hits
        assert [mark in hit.highlights["title"][0] for hit in hits] == [True, True]


def test_a_program_that_names_the_shipped_model_still_writes_to_format_1(client, index_name):
    index = restored(client, index_name, 1).create(model=load_model())
    index.add([{"id": "1", "title": "पुणे"}])
    document = Processor(model=load_model())({"title": "नाशिक"})
    ask(client, "PUT", f"/{index_name}/_doc/2", document, refresh=True)
    assert (found(index, "pune"), found(index, "nashik")) == (["1"], ["2"])


@pytest.mark.parametrize("code", ["sid", "snd"])
def test_an_index_that_stored_sindhis_older_code_takes_either(client, index_name, code):
    index = restored(client, index_name, 1, language="sid").create(language=code)
    index.add([{"id": "1", "title": "ڪراچي"}])
    assert "1" in found(index, "karachi")


def test_a_newer_format_asks_for_an_upgrade(run, client, index_name):
    restored(client, index_name, FORMAT, format=FORMAT + 1)
    for command in (["search", "kamal"], ["index", "-"], ["reindex"], ["delete", "--all"]):
        outcome = run(*command, "--index", index_name, input="पुणे\n")
        assert outcome.exit_code == 1 and "upgrade anylipi" in outcome.stderr
    assert count(client, index_name) == len([*DOCUMENTS, PRICED])
