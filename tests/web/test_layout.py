"""How the page's heading, facet and sort fields are chosen."""

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, create_app


def layout(client, name, **named):
    found = TestClient(create_app(client, name, **named)).get("/page/config").json()
    orders = list({each["field"]: None for each in found["orders"]})
    return found["heading"], found["facets"], orders


def test_a_shop_is_guessed(client, shop):
    expected = ("name", ["category", "brand", "in_stock"], ["price", "rating", "added"])
    assert layout(client, shop.name) == expected


def test_many_brands_make_a_facet_and_a_few_descriptions_do_not(client, index_name):
    Index(client, index_name).add(
        {
            "Sr. No.": number,
            "Brand Name": f"Brand {number % 150}",
            "Product Name": f"आटा {number}",
            "Description": f"Fresh {number % 3}",
            "Pack": f"{number % 4} kg",
            "vector": [0.1 * number, 0.2],
            "MRP (₹)": f"{number},000",
        }
        for number in range(1, 300)
    )
    assert layout(client, index_name) == ("Product Name", ["Brand Name", "Pack"], ["MRP (₹)"])


def test_named_fields_override_the_guess(client, shop):
    named = {"heading": "brand", "facets": [], "sort": ["added:desc"]}
    assert layout(client, shop.name, **named) == ("brand", [], ["added"])
    assert layout(client, shop.name, heading="", sort="")[::2] == (None, [])


@pytest.mark.parametrize(
    ("option", "verb"),
    [("--heading", "show"), ("--text", "show"), ("--facet", "count"), ("--sort", "sort by")],
)
def test_a_field_that_is_not_there_is_refused_at_once(run, shop, option, verb):
    outcome = run("serve", "--index", shop.name, "--port", 0, option, "colour")
    assert outcome.exit_code == 1
    assert f"there is no field 'colour' to {verb}; there are added, brand" in outcome.stderr


def test_an_example_query_does_not_join_the_words_around_a_number(client, index_name):
    Index(client, index_name).add([{"name": "मखाना 100 ग्राम"}, {"name": "2 Steel Plates"}])
    config = TestClient(create_app(client, index_name)).get("/page/config").json()
    assert config["examples"] == ["steel plates", "मखाना"]
