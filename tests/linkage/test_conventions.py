"""Relatives, genders, qualifiers and the names of places, in `match`."""

import uuid
from pathlib import Path

import pytest

from anylipi import Index
from tests.search.probes import lines_of

PROBES = lines_of(Path(__file__).with_name("probes.jsonl"))
TWINS = ["Kuram", "Kuram A", "Kuram B", "Kuram North Bit I", "Kuram North Bit II", "Kuram (South)"]


@pytest.fixture(scope="module")
def index(client):
    made = Index(client, f"test-{uuid.uuid4().hex[:12]}").create(settings={"number_of_shards": 2})
    made.add({"name": each["record"], "list": f"n{n}"} for n, each in enumerate(PROBES))
    made.add({"name": name, "taluk": "Panruti", "list": "twins"} for name in TWINS)
    made.add(
        {"name": x, "taluk": y, "list": "twins"}
        for x, y in (("Hajipuram", "Medak"), ("Hajipur", "Basar"))
    )
    yield made
    made.drop()


@pytest.mark.parametrize("n", range(len(PROBES)), ids=lambda n: f"{PROBES[n]['row']} {n}")
def test_a_probe_holds(index, n):
    (links,) = index.match([{"name": PROBES[n]["row"]}], ["name"], filters=f"list:n{n}")
    assert any(link.confidence >= 0.5 for link in links) == PROBES[n]["same"]


@pytest.mark.parametrize(
    ("name", "taluk", "right"),
    [
        ("கூரம்", "Panruti", "Kuram"),
        ("கூரம் அ", "Panruti", "Kuram A"),
        ("கூரம் ஆ", "Panruti", "Kuram B"),
        ("கூரம் வடக்கு பகுதி 2", "Panruti", "Kuram North Bit II"),
        ("கூரம் தெற்கு", "Panruti", "Kuram (South)"),
        ("హాజిపూర్", "Medak", "Hajipuram"),
    ],
)
def test_a_village_is_told_from_its_twins(index, name, taluk, right):
    ((best,),) = index.match(
        [{"name": name, "taluk": taluk}], ["name", "taluk"], filters="list:twins"
    )
    # The bare name is part of every twin's, so they take some of its confidence.
    least = 0.7 if right == "Kuram" else 0.8
    assert (best.source["name"], best.confidence > least) == (right, True)
