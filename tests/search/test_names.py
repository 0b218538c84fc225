"""People's names: initials, short forms, titles and order.

The probes share an index of three shards with the sample's sentences, which are their decoys.
"""

import pytest

from anylipi import Index
from tests.search.probes import SAMPLE, read_probes

PROBES = read_probes("name_probes")
PEOPLE = [
    "Ramesh Kumar Sharma",
    "शर्मा रमेश कुमार",
    "R. K. Sharma",
    "S. K. Sharma",
    "Suresh Kumar Sharma",
    "Kamla Devi Sharma",
    "Ramesh Sharma",
    "Ramesh Kumar Gupta",
    "Suresh Singh",
    "Mohan Singh",
    "Abinaya Balan",
    "B. Kavitha",
    "பி. செல்வி",
    "कौशल्या देवी",
    "Narasimha Gupta",
    "vitamin capsules",
    "vitamin C tablets",
]


@pytest.fixture(scope="module")
def probed(indexed):
    texts = {each[key] for each in PROBES for key in ("finds", "above") if key in each}
    made = indexed(sorted(texts), settings={"number_of_shards": 3})
    made.add({"_id": str(number), "text": row["text"]} for number, row in enumerate(SAMPLE))
    return made


@pytest.fixture(scope="module")
def people(indexed):
    index = indexed(PEOPLE, settings={"number_of_shards": 3})
    return lambda query, **mode: [hit.id for hit in index.search(query, size=20, **mode).hits]


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: f"{probe['kind']}: {probe['query']}")
def test_a_probe_holds(probed, probe):
    scores = {hit.id: hit.score for hit in probed.search(probe["query"]).hits}
    assert scores[probe["finds"]] > scores.get(probe.get("above"), 0)


@pytest.mark.parametrize(
    ("query", "order"),
    [
        (
            "R K Sharma",
            ["R. K. Sharma", "Ramesh Kumar Sharma", "S. K. Sharma", "Kamla Devi Sharma"],
        ),
        ("Ramesh Kumar Sharma", ["शर्मा रमेश कुमार", "R. K. Sharma", "Suresh Kumar Sharma"]),
        ("Ramesh Kumar Sharma", ["Ramesh Sharma", "S. K. Sharma"]),
        ("Ramesh Sharma", ["Ramesh Sharma", "Ramesh Kumar Sharma", "R. K. Sharma"]),
        ("Ramesh Sharma", ["Ramesh Kumar Sharma", "शर्मा रमेश कुमार"]),
        ("vitamin C", ["vitamin C tablets", "vitamin capsules"]),
    ],
)
def test_the_nearer_name_comes_first(people, query, order):
    assert [each for each in people(query) if each in order] == order


def test_a_surname_is_not_its_own_initial(people):
    assert people("S. Singh", strict=True) == ["Suresh Singh"]


@pytest.mark.parametrize("query", ["ABINAYA, B.", "B Abinaya", "பி. அபிநயா", "बी. अभिनया"])
def test_a_lone_letter_makes_no_hit(people, query):
    assert people(query) == ["Abinaya Balan"]


@pytest.mark.parametrize("mode", [{"strict": True}, {"all_words": True}], ids=["strict", "all"])
def test_a_required_initial_is_answered_by_a_name_and_a_title_is_not_required(people, mode):
    found = people("R. K. Sharma", **mode)
    assert set(found) == {"R. K. Sharma", "Ramesh Kumar Sharma", "शर्मा रमेश कुमार"}
    for query in ("Smt Kaushalya", "श्रीमती कौशल्या", "Dr. Kaushalya ji", "Kaushalyaji"):
        assert people(query, **mode) == ["कौशल्या देवी"]
    assert people("Narasimha Rao", **mode) == []
    assert people("vitamin c", **mode) == ["vitamin C tablets"]


def test_initials_are_marked_and_explained(probed):
    hits = {hit.id: hit for hit in probed.search("R K Sharma").hits}
    hit = hits["रमेश कुमार शर्मा"]
    assert hit.highlights["text"] == ["<mark>रमेश</mark> <mark>कुमार</mark> <mark>शर्मा</mark>"]
    assert [(each.query, each.kind) for each in hit.matches[:2]] == [
        ("R", "initials"),
        ("K", "initials"),
    ]


def test_a_postposition_is_not_marked_as_an_initial(indexed):
    hits = indexed(["सिंह के घर", "के. सिंह"]).search("Kamal Singh").hits
    marks = {hit.id: [each.word for each in hit.matches] for hit in hits}
    assert marks == {"सिंह के घर": ["सिंह"], "के. सिंह": ["के", "सिंह"]}


def test_initials_work_on_every_server_and_behind_a_filter(any_client, index_name):
    index = Index(any_client, index_name).create(["name"], settings={"number_of_shards": 2})
    names = ["रमेश कुमार शर्मा", "कमला देवी शर्मा", "Rakesh Kumar Sharma"]
    index.add({"id": n, "name": name, "ward": 1 + (n == 2)} for n, name in enumerate(names))
    ward = {"term": {"ward": 1}}
    assert [hit.id for hit in index.search("R K Sharma", filters=ward).hits] == ["0", "1"]
    assert index.search("R K Sharma", filters=ward, all_words=True).total == 1
    assert "sharma" not in str(index.query("आर. के. शर्मा", filters=ward))
