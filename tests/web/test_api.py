"""The public routes."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import jsonschema
import pytest
from fastapi import FastAPI
from fastapi.testclient import TestClient

from anylipi import Index, create_app
from tests.web.site import DOCUMENTS


def ids(api, **parameters):
    answer = api.get("/search", params=parameters)
    assert answer.status_code == 200, answer.text
    return [hit["id"] for hit in answer.json()["hits"]]


@pytest.mark.parametrize("query", ["lakshmi", "kamal", "hiqalay", ""])
def test_search_answers_as_the_command_does(api, run, name, query):
    printed = run("search", query, "--index", name, "--json").stdout
    assert api.get("/search", params={"q": query}).json() == json.loads(printed)


@pytest.mark.parametrize(
    "asked",
    [
        {"q": "atta", "sort": ["price:desc"], "facet": ["brand", "rating"]},
        {"q": "masala ch", "prefix": True, "field": ["name"], "all_words": True},
        {"q": "", "filter": ["brand:Bijli", "price<=2,500"], "facet": ["brand"], "offset": 1},
    ],
)
def test_the_library_the_command_and_the_api_are_alike(run, client, shop, asked):
    answer = TestClient(create_app(client, shop.name)).get("/search", params=asked).json()
    given = {key: value for key, value in asked.items() if key != "q"}
    flags = []
    for key, value in given.items():
        flag = f"--{key.replace('_', '-')}"
        flags += [flag] if value is True else [f"{flag}={each}" for each in _listed(value)]
    assert (
        json.loads(run("search", asked["q"], "--index", shop.name, "--json", *flags).stdout)
        == answer
    )
    named = {key + "s" * (key in ("field", "filter", "facet")): x for key, x in given.items()}
    assert asdict(shop.search(asked["q"], **named)) == {"facets": {}} | answer
    assert answer["hits"] and list(answer.get("facets", ())) == asked.get("facet", [])


def _listed(value):
    return value if isinstance(value, list) else [value]


def test_query_gives_dsl_that_finds_what_search_does(api, client, name):
    asked = {"q": "ganga laksh", "prefix": True, "field": "title", "filter": "topic:faith"}
    answer = api.get("/query", params=asked).json()
    assert list(answer) == ["query"] and "गंगा" not in str(answer)
    hits = client.search(index=name, body=answer)["hits"]["hits"]
    assert [hit["_id"] for hit in hits] == ids(api, **asked) != []


def test_a_word_that_is_being_typed_needs_no_correction(api):
    asked = {"q": "himal", "did_you_mean": True}
    assert api.get("/search", params=asked | {"prefix": True}).json()["did_you_mean"] is None
    assert (
        api.get("/search", params=asked | {"q": "mittxl", "field": "text"}).json()["did_you_mean"]
        is None
    )


def test_pages_neither_repeat_nor_skip(api):
    pages = [ids(api, q="ganga", offset=offset) for offset in (0, 10, 20, 30)]
    assert list(map(len, pages)) == [10, 10, 3, 0]
    assert [key for page in pages for key in page] == ids(api, q="ganga", size=100)


def test_strict_needs_every_word(api):
    assert len(ids(api, q="lakshmi mittal")) == 3
    assert ids(api, q="lakshmi mittal", strict=True) == ["eng"]


@pytest.mark.parametrize(
    ("filters", "found"),
    [
        (["topic:faith"], {"hin", "ben"}),
        (["topic:faith", "topic:trade"], {"hin", "ben", "eng"}),
        (["topic:faith", "year:2001"], {"ben"}),
        (["year>1990", "year<=2010"], {"ben", "eng"}),
        (["year>=1990", "year<2001"], {"hin"}),
        (["seen.on>=2020-05-01"], {"urd"}),
        (["open:true"], {"hill"}),
        (["dc:by:a:b"], {"eng"}),
        (["topic:fa*"], set()),
        (["topic:faith OR trade"], set()),
    ],
)
def test_filters(api, filters, found):
    assert set(ids(api, q="lakshmi lahore himalay", filter=filters)) == found


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({}, "q: Field required"),
        ({"q": "क" * 1001}, "1000 characters"),
        ({"q": "a", "size": 101}, "size: "),
        ({"q": "a", "size": "ten"}, "size: "),
        ({"q": "a", "offset": -1}, "offset: "),
        ({"q": "a", "offset": 9995}, "first 10,000 hits"),
        ({"q": "a", "filter": "topic"}, "FIELD:VALUE"),
        ({"q": "a", "filter": "topik:faith"}, "no field 'topik' to filter by; there are dc:by, id"),
        ({"q": "a", "filter": "_index:other"}, "no field '_index'"),
        ({"q": "a", "filter": "anylipi.unlisted:true"}, "no field 'anylipi.unlisted'"),
        ({"q": "a", "filter": "year>soon"}, "soon"),
        ({"sort": "colour"}, "no field 'colour' to sort by"),
        ({"facet": "seen"}, "cannot count 'seen'"),
        ({"q": "a", "field": "topic"}, "'topic' is not a searched field; those are text, title"),
        ({"facet": ["topic"] * 17}, "16 items"),
        ({"q": "a", "filter": ["topic:faith"] * 33}, "32 items"),
        ({"q": "a", "filter": "topic:" + "a" * 512}, "512 characters"),
    ],
)
def test_an_invalid_request_gets_400_with_the_cause(api, parameters, cause):
    answer = api.get("/search", params=parameters)
    assert answer.status_code == 400
    assert cause in answer.json()["detail"]
    assert len(answer.content) < 500


def test_query_dsl_is_only_text_and_there_is_only_one_index(api):
    assert ids(api, q='{"match_all": {}}') == []
    assert ids(api, q="lahore", index="other") == ["urd"]
    assert api.post("/search", json={"query": {"match_all": {}}}).status_code == 405
    assert api.get("/_search").status_code == 404


def test_suggestions_obey_size_and_filters(api):
    def suggest(**parameters):
        return api.get("/suggest", params={"q": "laksh", **parameters}).json()["suggestions"]

    assert set(suggest()) == {"लक्ष्मी", "লক্ষ্মী", "Lakshmi"}
    assert suggest(size=1) == suggest()[:1]
    assert suggest(filter="topic:trade") == ["Lakshmi"]


@pytest.mark.parametrize(("query", "meant"), [("hiqalay", "हिमालय"), ("lakshmi", None)])
def test_did_you_mean_on_request(api, query, meant):
    answer = api.get("/search", params={"q": query, "did_you_mean": True})
    assert answer.json()["did_you_mean"] == meant


def test_health(api, name):
    assert api.head("/health").status_code == 200
    assert api.get("/health").json() == {"status": "ok", "index": name, "documents": len(DOCUMENTS)}


def test_openapi_describes_the_public_routes_correctly(make_api, tmp_path):
    api = make_api(judgments=tmp_path / "ratings.csv")
    described = api.get("/openapi.json").json()
    assert list(described["paths"].pop("/click")) == ["post"]
    assert list(described["paths"]) == ["/search", "/query", "/suggest", "/health"]
    for path, methods in described["paths"].items():
        schema = methods["get"]["responses"]["200"]["content"]["application/json"]["schema"]
        answer = api.get(path, params={"q": "lakshmi"}).json()
        jsonschema.validate(answer, schema | {"components": described["components"]})


def test_mounted_in_another_app(client, name):
    outer = FastAPI()
    outer.get("/")(lambda: "mine")
    outer.mount("/find", create_app(client, name))
    api = TestClient(outer)
    assert api.get("/find/search", params={"q": "lahore"}).json()["total"] == 1
    assert api.get("/find").url.path == "/find/"
    assert api.get("/find/openapi.json").json()["servers"] == [{"url": "/find"}]
    assert "content-security-policy" not in api.get("/").headers


def test_concurrent_clients_each_get_their_own_answer(api):
    queries = ["lakshmi", "lahore", "ganga", "kamal"]
    expected = [ids(api, q=query) for query in queries]
    with ThreadPoolExecutor(16) as pool:
        assert list(pool.map(lambda query: ids(api, q=query), queries * 8)) == expected * 8


def test_on_every_server_an_alias_shows_only_its_own_documents(any_client, index_name):
    Index(any_client, index_name).create(["title", "text"]).add(DOCUMENTS)
    alias = {"index": index_name, "alias": f"{index_name}-shown"}
    only = {"filter": {"bool": {"must_not": {"term": {"topic.keyword": "trade"}}}}}
    any_client.indices.update_aliases(body={"actions": [{"add": alias | only}]})
    api = TestClient(create_app(any_client, alias["alias"]))
    assert ids(api, q="lakshmi", filter=["year>1990"]) == ["ben"]
    assert api.get("/suggest", params={"q": "mitt"}).json() == {"suggestions": []}
    assert api.get("/health").json()["documents"] == len(DOCUMENTS) - 1
    topics = api.get("/search", params={"facet": "topic"}).json()["facets"]["topic"]
    assert [each["value"] for each in topics] == ["travel", "faith", "<u>markup</u>"]
    for query in ({"q": "mital"}, {"q": "mitt", "prefix": True}):
        assert "mittal" not in api.get("/query", params=query).text
        assert (
            "mittal"
            in TestClient(create_app(any_client, index_name)).get("/query", params=query).text
        )


def test_a_document_comes_back_as_it_was_given(client, index_name):
    document = {"text": "कमल", "big": 2**70, "nested": [{"a": None}]}
    assert not Index(client, index_name).add([document]).rejected
    answer = TestClient(create_app(client, index_name)).get("/search", params={"q": "kamal"})
    assert answer.json()["hits"][0]["source"] == document


@pytest.mark.parametrize("route", ["/search", "/query", "/suggest"])
def test_a_misspelt_parameter_is_refused_and_an_unrelated_one_ignored(api, route):
    for wrong, right in {
        "filters": "filter",
        "filter[]": "filter",
        "allWords": "all_words",
    }.items():
        answer = api.get(route, params={"q": "kamal", wrong: "true"})
        assert answer.status_code == 400 and answer.json()["detail"].endswith(f"write {right}")
    assert api.get(route, params={"q": "kamal", "_": "17", "utm_source": "x"}).status_code == 200
