"""Short fields count for more by default, and a search can weigh fields itself."""

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app
from anylipi.relevance import evaluate

PRODUCTS = [
    {
        "id": "rice",
        "name": "बासमती चावल, पुराना और लंबा",
        "description": "Aged for two years, and cooks into long and separate grains every time.",
    },
    {
        "id": "chutney",
        "name": "Mint Chutney",
        "description": "Serve it with basmati chawal, or with chaat and chapati from the tawa.",
    },
    {"id": "masala", "name": "Chana Masala", "description": "Sprinkle it on chaat or on fruit."},
]


@pytest.fixture
def index(client, index_name):
    index = Index(client, index_name).create(settings={"number_of_shards": 2})
    index.add(PRODUCTS)
    return index


def order(index, **options):
    return [hit.id for hit in index.search("basmati chawal", **options).hits]


def test_a_name_outranks_a_description_until_field_weights_are_stored(run, index):
    assert order(index) == ["rice", "chutney"]
    assert "(a short field)" in run("weights", "show", "--index", index.name).stdout
    index.weights.store({"fields": {"name": 1}})
    assert order(index) == ["chutney", "rice"]


def test_weights_are_evaluated_as_they_would_be_stored(client, index):
    judgments = {"basmati chawal": {"rice": 1}}
    assert evaluate(client, index.name, judgments, weights={"iso": 0.3}).metrics["mrr@10"] == 1


def test_suggestions_prefer_the_words_of_names(index):
    found = index.suggest("cha")
    assert found.index("Chana") < found.index("chaat")


def test_a_search_weighs_fields_in_the_library_the_command_and_the_api(run, client, index):
    fields = ["name", "description^3"]
    assert order(index, fields=fields) == ["chutney", "rice"]
    assert order(index, fields=["name^3", "description"]) == ["rice", "chutney"]
    assert order(index, fields=["name^3"]) == ["rice"]
    flags = [f"--field={each}" for each in fields]
    assert (
        run("search", "basmati chawal", "--index", index.name, *flags).stdout[:10] == "1. chutney"
    )
    asked = {"q": "basmati chawal", "field": fields}
    answer = TestClient(create_app(client, index.name)).get("/search", params=asked).json()
    assert answer["hits"][0]["id"] == "chutney"


def test_a_bad_weight_is_refused(index):
    for given in ("name^", "name^x", "name^-1", "name^0", "name^nan", "name^1e99"):
        with pytest.raises(InputError, match="must be a number above 0"):
            index.search("chawal", fields=[given])
    with pytest.raises(InputError, match="nmae"):
        index.search("chawal", fields=["nmae^2"])
