import json

import pytest

from anylipi import Index, InputError, Weights
from anylipi.overrides import weights as stored

DOCUMENT = {"id": "1", "title": "कानपुर", "text": "शहर"}


@pytest.fixture
def weights(run, client, index_name):
    """Runs `anylipi weights` on an index with a title and a text."""
    Index(client, index_name).add([DOCUMENT])
    return lambda *arguments: run("weights", *arguments, "--index", index_name)


def test_each_change_can_be_rolled_back_in_turn(weights, file):
    def title():
        return json.loads(weights("show", "--json").stdout)["fields"].get("title")

    for value in (2, 3, 3):
        weights("store", file("w.json", json.dumps({"fields": {"title": value}}), "utf-16"))
    shown = weights("show").stdout.splitlines()
    assert ["fields.title", "3", "(default", "1)"] in [line.split() for line in shown]
    assert [line.rpartition(": ")[2] for line in shown[-2:]] == ["fields.title 2", "the defaults"]
    weights("reset")
    seen = [title()]
    while (result := weights("rollback")).exit_code == 0:
        seen.append(title())
    assert seen == [None, 3, 2, None]
    assert "has no earlier weights" in result.stderr


def test_the_history_is_bounded_and_outlives_new_fields(any_client, index_name, monkeypatch):
    monkeypatch.setattr(stored, "MOST_KEPT", 2)
    index = Index(any_client, index_name)
    index.add([DOCUMENT])
    for value in (2, 3, 4, 5):
        index.weights.store(Weights({"title": value}))
    index.add([{"id": "2", "author": "कमल"}])
    assert [each.fields["title"] for _, each in index.weights.history()] == [4, 3]
    assert index.weights.rollback() == Weights({"title": 4})


def test_bad_weights_are_refused_and_nothing_is_stored(weights, file):
    before = weights("show").stdout
    for text, message in [
        ('{\n"fields": {"title": 2,}}', "w.json:2: not valid JSON"),
        ("[1]", "w.json: expected an object"),
        ('{"titel": 2}', "w.json: there is no weight 'titel'"),
        ('{"fields": {"titel": 2}}', "searches only text, title"),
        ('{"fields": {"title": "high"}}', "must be a number"),
        ('{"fields": {"title": NaN}}', "must be a number"),
        ('{"fields": {"title": -1}}', "cannot be negative"),
        ('{"fields": {"title": 0, "text": 0}}', "every field 0"),
        ('{"fields": {"title": 1e300}}', "too large"),
        ('{"format": 99}', "upgrade anylipi"),
    ]:
        result = weights("store", file("w.json", text))
        assert result.exit_code == 1, text
        assert message in result.stderr
    assert weights("show").stdout == before


def test_the_library_stores_weights_in_any_form_and_uses_them_at_once(client, index_name, file):
    index = Index(client, index_name).create(settings={"number_of_shards": 3})
    index.add([DOCUMENT, {"id": "2", "title": "শহর", "text": "কানপুর"}])
    path = file("w.json", '{"fields": {"title": 3}}')
    for given, first in [({"fields": {"text": 3}}, "2"), (path, "1"), (Weights({"text": 4}), "2")]:
        index.weights.store(given)
        assert index.search("kanpur").hits[0].id == first
    with pytest.raises(InputError, match="not list"):
        index.weights.store([1])
    assert index.weights.get() == Weights({"text": 4})
    index.weights.reset()
    assert index.weights.get() == Weights()
