import json

import pytest

from anylipi import Index
from anylipi.errors import InputError
from anylipi.relevance import evaluate, tune
from anylipi.search.weights import Weights

CITIES = {
    "kanpur": "कानपुर",
    "madurai": "मदुरै",
    "patna": "पटना",
    "bhopal": "भोपाल",
    "shimla": "शिमला",
    "surat": "सूरत",
    "nagpur": "नागपुर",
    "amritsar": "अमृतसर",
    "agra": "आगरा",
    "jodhpur": "जोधपुर",
    "ranchi": "रांची",
    "gorakhpur": "गोरखपुर",
}
# People want the document with the city in its lead, but the shorter tag scores at least as well.
BY_LEAD = {city: {f"lead-{city}": 1} for city in CITIES}


@pytest.fixture
def cities(client, index_name):
    tagged = [{"id": f"tag-{c}", "lead": "खबर", "tag": name} for c, name in CITIES.items()]
    leading = [{"id": f"lead-{c}", "lead": f"{n} शहर", "tag": "खबर"} for c, n in CITIES.items()]
    Index(client, index_name).add(tagged + leading)
    return index_name


def as_csv(ratings):
    rows = (f"{text},{n},{r}\n" for text, rated in ratings.items() for n, r in rated.items())
    return "query,docid,rating\n" + "".join(rows)


def first_hit(client, name):
    return Index(client, name).search("kanpur").hits[0].id


def test_the_loop_of_tuning_storing_and_rolling_back(run, client, cities, file, tmp_path):
    saved = ["--index", cities, "--judgments", file("j.csv", as_csv(BY_LEAD))]
    result = run("tune", *saved, "--json", "--output", tmp_path / "weights.json")
    found = json.loads(result.stdout)
    assert found["improved"]
    assert (found["before"]["metrics"]["mrr@10"], found["held_out"]["metrics"]["mrr@10"]) == (
        0.5,
        1,
    )
    assert "Nothing was stored" in result.stderr
    assert first_hit(client, cities) == "tag-kanpur"

    tried = run("evaluate", *saved, "--weights", tmp_path / "weights.json")
    assert "12 better, 0 worse" in tried.stdout
    assert first_hit(client, cities) == "tag-kanpur"

    assert "Better weights:" in run("tune", *saved, "--store").stdout
    assert first_hit(client, cities) == "lead-kanpur"
    shown = run("weights", "show", "--index", cities, "--json").stdout
    assert shown == (tmp_path / "weights.json").read_text()

    assert run("weights", "rollback", "--index", cities).exit_code == 0
    assert first_hit(client, cities) == "tag-kanpur"


def test_a_gain_that_may_be_noise_is_neither_claimed_nor_stored(client, cities):
    lucky = list(CITIES)[:4]
    either = {city: {f"lead-{city}": 1, f"tag-{city}": int(city not in lucky)} for city in CITIES}
    before = evaluate(client, cities, either).metrics
    tuning = tune(client, cities, either, store=True)
    assert tuning.found != Weights()
    assert not tuning.improved
    assert tuning.weights == Weights()
    assert evaluate(client, cities, either).metrics == before


def test_the_order_of_the_file_changes_nothing(client, cities):
    backwards = dict(reversed(BY_LEAD.items()))
    assert tune(client, cities, BY_LEAD).weights == tune(client, cities, backwards).weights


def test_spellings_of_a_few_names_are_too_few(client, cities):
    spellings = {f"kanpur{'a' * n}": {"lead-kanpur": 1} for n in range(20)}
    with pytest.raises(InputError, match=r"at least 10 queries .* there are 1;"):
        tune(client, cities, spellings)
