"""Indices of every released format keep answering, and one of a later format says what to do."""

import json
from pathlib import Path

import pytest

from anylipi import Index
from anylipi.ingest_pipeline import swap
from anylipi.mappings.description import FORMAT
from tests.formats.make import DOCUMENTS, NAME, restore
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


def restored(client, name, number, marked_as=None):
    text = Path(__file__).with_name(f"format-{number}.json").read_text(encoding="utf-8")
    dumps = json.loads(text.replace(NAME, name))
    for stored in dumps.values() if marked_as is not None else ():
        stored["body"]["mappings"]["_meta"]["anylipi"]["format"] = marked_as
    restore(client, dumps)
    return Index(client, name)


def check_answers(index):
    for query, expected in ANSWERS.items():
        best = index.search(query).hits[0]
        assert (best.id, best.source in DOCUMENTS, bool(best.highlights)) == (expected, True, True)


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_stored_index_answers(client, index_name, number):
    check_answers(restored(client, index_name, number))


def test_an_older_format_takes_writes_and_stays_as_it_is_until_a_reindex(
    run, client, index_name, monkeypatch
):
    def format_now():
        (held,) = ask(client, "GET", f"/{index_name}/_mapping").values()
        return held["mappings"]["_meta"]["anylipi"]["format"]

    monkeypatch.setattr(swap, "GRACE", 0)
    index = restored(client, index_name, 1, marked_as=0)
    assert run("index", "-", "--index", index_name, input="id,title\n1,पुणे\n").exit_code == 0
    assert index.create().add([{"id": "2", "title": "गोवा"}]).count == 1
    index.update("2", {"title": "नाशिक"})
    assert (found(index, "pune"), found(index, "nashik")) == (["1"], ["2"])
    assert (index.delete(["1", "2"]), format_now()) == (2, 0)
    index.reindex()
    check_answers(index)
    assert format_now() == FORMAT


def test_a_newer_format_asks_for_an_upgrade(run, client, index_name):
    restored(client, index_name, FORMAT, marked_as=FORMAT + 1)
    for command in (["search", "kamal"], ["index", "-"], ["reindex"], ["delete", "--all"]):
        outcome = run(*command, "--index", index_name, input="पुणे\n")
        assert outcome.exit_code == 1 and "upgrade anylipi" in outcome.stderr
    assert count(client, index_name) == len(DOCUMENTS)
