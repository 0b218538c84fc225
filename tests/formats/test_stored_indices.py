"""Indices of every released format keep answering, and one of a later format says what to do."""

import json
from pathlib import Path

import pytest
from opensearchpy import helpers

from anylipi import Index
from anylipi.ingest_pipeline import swap
from anylipi.mappings.description import FORMAT
from tests.formats.make import DOCUMENTS, NAME
from tests.ingest_pipeline.stored import ask, count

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


def restore(client, name, number, marked_as=None):
    text = Path(__file__).with_name(f"format-{number}.json").read_text(encoding="utf-8")
    for index, stored in json.loads(text.replace(NAME, name)).items():
        if marked_as is not None:
            stored["body"]["mappings"]["_meta"]["anylipi"]["format"] = marked_as
        ask(client, "PUT", f"/{index}", stored["body"])
        actions = ({"_id": key, "_source": value} for key, value in stored["documents"].items())
        helpers.bulk(client, actions, index=index, refresh=True)
    return Index(client, name)


def check_answers(index):
    for query, expected in ANSWERS.items():
        best = index.search(query).hits[0]
        assert (best.id, best.source in DOCUMENTS, bool(best.highlights)) == (expected, True, True)


@pytest.mark.parametrize("number", range(1, FORMAT + 1))
def test_a_stored_index_answers(client, index_name, number):
    check_answers(restore(client, index_name, number))


def test_an_older_format_is_searched_and_takes_writes_once_renewed(
    run, client, index_name, monkeypatch
):
    monkeypatch.setattr(swap, "GRACE", 0)
    index = restore(client, index_name, 1, marked_as=0)
    assert index.search("lakshmi").hits
    assert "older format 0" in run("index", "-", "--index", index_name, input="पुणे\n").stderr
    index.reindex()
    check_answers(index)
    assert index.add([{"title": "पुणे"}]).count == 1


def test_a_newer_format_asks_for_an_upgrade(run, client, index_name):
    restore(client, index_name, FORMAT, marked_as=FORMAT + 1)
    for command in (["search", "kamal"], ["index", "-"], ["reindex"], ["delete", "--all"]):
        outcome = run(*command, "--index", index_name, input="पुणे\n")
        assert outcome.exit_code == 1 and "upgrade anylipi" in outcome.stderr
    assert count(client, index_name) == len(DOCUMENTS)
