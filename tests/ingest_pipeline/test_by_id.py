"""Updating and deleting."""

import pytest

from anylipi import Index, InputError
from anylipi.ingest_pipeline.writing import by_id
from tests.ingest_pipeline.stored import CITIES, ask, count, found, indices, sources


def test_an_update_merges_objects_and_replaces_other_values(cities, client):
    cities.update(1, {"mayor": {"name": "किशोरी", "terms": [2019]}})
    cities.update(1, {"id": "1", "mayor": {"terms": [2022]}, "state": None})
    expected = CITIES[0] | {"mayor": {"name": "किशोरी", "terms": [2022]}, "state": None}
    assert sources(client, cities.name)["1"] == expected
    assert (found(cities, "kishori"), found(cities, "maharashtra")) == (["1"], [])


def test_an_update_keeps_a_change_that_was_made_meanwhile(cities, client, monkeypatch):
    def fetch_and_be_overtaken(*arguments):
        monkeypatch.setattr(by_id, "fetch", fetch)
        before = fetch(*arguments)
        cities.update("1", {"people": 1})
        return before

    fetch = by_id.fetch
    monkeypatch.setattr(by_id, "fetch", fetch_and_be_overtaken)
    cities.update("1", {"name": "बंबई"})
    assert sources(client, cities.name)["1"] == CITIES[0] | {"people": 1, "name": "बंबई"}


def test_a_wrong_update_changes_nothing(cities, client):
    for name, changes, message in [
        ("9", {"name": "पुणे"}, "no document with the id '9'"),
        ("1", {"id": "9"}, "cannot change an id"),
        ("1", {"name": {"old": "बंबई"}}, "refused: .*name"),
    ]:
        with pytest.raises(InputError, match=message):
            cities.update(name, changes)
    assert list(sources(client, cities.name, sort="id").values()) == CITIES


def test_an_id_is_text_and_never_a_pattern_or_a_path(cities, client):
    odd = ["*", "../1", "1,2", "a b?#", "क"]
    cities.add({"id": name, "name": "पुणे"} for name in odd)
    assert cities.delete([*odd, "absent", "*"]) == len(odd)
    assert cities.delete("12") == 0
    assert sorted(sources(client, cities.name)) == ["1", "2", "3"]


def test_the_command_deletes_documents_and_names_unknown_ids(run, cities, client):
    assert run("delete", "1", "--index", cities.name).exit_code == 0
    outcome = run("delete", "2", "9", "--index", cities.name)
    assert outcome.exit_code == 1 and "no document has the id '9'" in outcome.stderr
    for arguments in ([], ["3", "--all"]):
        assert run("delete", *arguments, "--index", cities.name).exit_code == 2
    assert list(sources(client, cities.name)) == ["3"]


def test_deleting_an_index_spares_others_whose_names_start_alike(run, cities, client):
    ask(client, "PUT", f"/{cities.name}-anylipi-draft")
    Index(client, f"{cities.name}-2").create()
    assert run("delete", "--all", "--index", cities.name).exit_code == 0
    left = [name.removeprefix(cities.name) for name in indices(client, cities.name)]
    assert left == ["-2", "-2-vocabulary", "-anylipi-draft"]


def test_an_index_of_someone_else_is_not_edited(run, client, index_name):
    ask(client, "PUT", f"/{index_name}/_doc/1", CITIES[0])
    for arguments in (["delete", "1"], ["delete", "--all"], ["reindex"]):
        assert "not one that anylipi made" in run(*arguments, "--index", index_name).stderr
    with pytest.raises(InputError, match="not one that anylipi made"):
        Index(client, index_name).update("1", {"name": "पुणे"})
    assert count(client, index_name) == 1 and indices(client, index_name) == [index_name]
