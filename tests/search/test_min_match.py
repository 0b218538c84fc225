"""`min_match`: questions find their answers, and those on other subjects find nothing."""

import json

import pytest
from fastapi.testclient import TestClient

from anylipi import Index, InputError, create_app
from tests.search.probes import SAMPLE

QUESTION = "kisan ne mandi mein gehun aur sarson kab bechi"
TEXTS = {
    5: "किसान ने मंडी में गेहूँ और सरसों बेची।",
    4: "ਕਿਸਾਨ ਮੰਡੀ and gehun, sarson",
    3: "किसान मंडी में सरसों लाया।",
    2: "किसान ने कब और क्या मंडी में कहा?",
    1: "किसान किसान किसान ने में और कब",
}


@pytest.fixture(scope="module")
def index(indexed):
    made = indexed([], settings={"number_of_shards": 3})
    made.add({"_id": str(n), "text": text, "own": True} for n, text in TEXTS.items())
    made.add({"_id": row["id"], "text": row["text"]} for row in SAMPLE)
    return made


@pytest.mark.parametrize(
    ("share", "least"), [(0, 1), (0.2, 1), (0.4, 2), (0.5, 3), (0.6, 3), (1, 5)]
)
def test_a_hit_has_that_share_of_the_content_words(index, share, least):
    results = index.search(QUESTION, min_match=share, filters="own:true")
    assert {int(hit.id) for hit in results.hits} == set(range(least, 6))
    assert (results.total, results.approximate) == (6 - least, False)


def test_it_only_removes_hits(index):
    every, some = (index.search(QUESTION, min_match=share).hits for share in (None, 0.6))
    assert [(x.id, x.score) for x in some] == [(x.id, x.score) for x in every[:3]]


@pytest.mark.parametrize(
    "question",
    ["gandhi ne computer par email kaise bheja", "what is the price of rice in norway today"],
)
def test_a_question_on_another_subject_finds_nothing(index, question):
    assert index.search(question).total
    assert not index.search(question, min_match=0.6).total


def test_a_typo_is_still_a_guess(index):
    results = index.search("mahatma gandhi porbqndzr", min_match=1)
    assert (results.hits[0].id, results.approximate) == ("hin-gandhi", True)


def test_every_way_in_agrees(run, client, index):
    printed = run("search", QUESTION, "--index", index.name, "--min-match", "0.8", "--json").stdout
    api = TestClient(create_app(client, index.name), base_url="http://127.0.0.1")
    served = api.get("/search", params={"q": QUESTION, "min_match": 0.8}).json()
    own = client.search(index=index.name, body={"query": index.query(QUESTION, min_match=0.8)})
    assert json.loads(printed)["total"] == served["total"] == own["hits"]["total"]["value"] == 2
    assert [len(hits) for hits in index.rank([QUESTION], min_match=0.8)] == [2]
    assert api.get("/search?q=a&min_match=60").status_code == 400


def test_an_attached_index(client, index_name):
    for number, text in TEXTS.items():
        client.index(index=index_name, id=number, body={"text": text}, refresh=True)
    (attached := Index(client, index_name)).attach()
    assert {hit.id for hit in attached.search(QUESTION, min_match=0.6).hits} == {"3", "4", "5"}


@pytest.mark.parametrize("share", [60, -0.1, "0.6", True, float("nan")])
def test_a_share_is_from_0_to_1(index, share):
    with pytest.raises(InputError, match="a share from 0 to 1"):
        index.search(QUESTION, min_match=share)
