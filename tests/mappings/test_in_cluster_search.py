"""With the two templates, curl alone indexes and searches."""

import json
import subprocess
import uuid
from itertools import product

import pytest

from anylipi.cluster import Cluster
from anylipi.mappings.in_cluster import index_template, search_template
from anylipi.mappings.in_cluster.templates import MOST_FIELDS

FIELDS = ["title", "author.name"]
DOCUMENTS = {
    "hindi": {"title": "«लक्ष्मी» की पूजा"},
    "latin": {"title": "Lakshmi and Ganesha"},
    "tamil": {"title": "மதுரையில் மழை"},
    "urdu": {"title": "لاہور کا قلعہ"},
    "joiners": {"title": "പുതിയ രാമന്\u200d വന്നു"},
    "authors": {"author": [{"name": "प्रेमचंद..."}, {"name": " (রবীন্দ্রনাথ) ঠাকুর"}]},
    "markup": {"title": "<script>कमल</script> & co"},
    "1984": {"title": "१९८४"},
    "1985": {"title": "1985 19845"},
}


def curl(method, url, body=None):
    text = body if isinstance(body, str) else json.dumps(body)
    data = ["--header", "Content-Type: application/json", "--data-binary", "@-"] if body else []
    command = ["curl", "--silent", "--noproxy", "*", "--request", method, *data, url]
    done = subprocess.run(command, input=text.encode(), capture_output=True, check=True)
    return json.loads(done.stdout)


def serve(url, fields, documents):
    """Store both templates, add the documents, and yield a function that searches them."""
    name = f"test-{uuid.uuid4().hex[:12]}"
    stored = {
        "_index_template": index_template(fields, [name]),
        "_scripts": search_template(fields),
    }
    try:
        for place, body in stored.items():
            assert curl("PUT", f"{url}/{place}/{name}", body) == {"acknowledged": True}
        lines = [
            line for id_, each in documents.items() for line in ({"index": {"_id": id_}}, each)
        ]
        bulk = "".join(f"{json.dumps(line)}\n" for line in lines)
        assert curl("POST", f"{url}/{name}/_bulk?refresh", bulk)["errors"] is False
        yield lambda q, **params: curl(
            "POST", f"{url}/{name}/_search/template", {"id": name, "params": {"q": q, **params}}
        )
    finally:
        for place in (name, *(f"{place}/{name}" for place in stored)):
            curl("DELETE", f"{url}/{place}")


@pytest.fixture(scope="module")
def search(stock_url):
    yield from serve(stock_url, FIELDS, DOCUMENTS)


def ids(answer):
    return [hit["_id"] for hit in answer["hits"]["hits"]]


@pytest.mark.parametrize(
    ("query", "found", "highlight"),
    [
        ("laxmi puja", "hindi", {"title": ["«<mark>लक्ष्मी</mark>» की <mark>पूजा</mark>"]}),
        ("గణేశ", "latin", {"title": ["Lakshmi and <mark>Ganesha</mark>"]}),
        ("madurai", "tamil", {"title": ["<mark>மதுரையில்</mark> மழை"]}),
        ("lahore", "urdu", {"title": ["<mark>لاہور</mark> کا قلعہ"]}),
        ("raman", "joiners", {"title": ["പുതിയ <mark>രാമന്\u200d</mark> വന്നു"]}),
        ("premachamp", "authors", {"author.name": ["<mark>प्रेमचंद</mark>..."]}),
        ("rabindranath", "authors", {"author.name": [" (<mark>রবীন্দ্রনাথ</mark>) ঠাকুর"]}),
    ],
)
def test_a_word_is_found_and_marked_in_its_own_script(search, query, found, highlight):
    first = search(query)["hits"]["hits"][0]
    assert (first["_id"], first["highlight"]) == (found, highlight)


def test_the_word_as_typed_comes_first(search):
    assert ids(search("lakshmi")) == ["latin", "hindi"]
    assert ids(search("लक्ष्मी")) == ["hindi", "latin"]


def test_numbers_match_only_exactly(search):
    assert ids(search("1984")) == ["1984"]


def test_paging(search):
    assert ids(search("lakshmi", size=1)) == ["latin"]
    assert ids(search("lakshmi", **{"from": 1})) == ["hindi"]
    assert ids(search("lakshmi", size=0)) == []


def test_markup_in_a_document_is_escaped(search):
    (fragment,) = search("kamal")["hits"]["hits"][0]["highlight"]["title"]
    assert fragment.startswith("&lt;script&gt;<mark>कमल</mark>&lt;")


@pytest.mark.parametrize("signs", ['"', "\\", '"}},{"', "{{}}", "*:* ~ ^ (", "\n\t\x00\u2028", ""])
def test_signs_in_a_query_are_text(search, signs):
    assert ids(search(f"{signs}lahore{signs}")) == ["urdu"]
    assert ids(search(signs)) == []


def test_other_parameters_cannot_add_to_the_request(search):
    for size in ('1,"explain":true', '1","explain":"true'):
        assert "hits" not in search("lahore", size=size)


@pytest.fixture
def wide_search(opensearch_url):
    # Each word is within two edits of many others.
    text = " ".join(f"kamal{a}{b}a" for a, b in product("bdjprt", "eiou"))
    fields = [f"field{number}" for number in range(MOST_FIELDS)]
    for search in serve(opensearch_url, fields, {"wide": dict.fromkeys(fields, text)}):
        yield search, text


def test_a_long_query_of_many_fields_stays_within_the_clause_limit(wide_search):
    search, text = wide_search
    assert ids(search(" ".join([text] * 20))) == ["wide"]


def test_every_server_takes_the_mappings_the_query_and_the_highlighter(any_client, index_name):
    """With core analyzers in place of ours, since Elasticsearch's archives have no others."""
    body = index_template(FIELDS, [index_name])["template"]
    names = body["settings"]["analysis"]["analyzer"]
    analyzers = {name: {"type": "standard"} for name in names}
    # The field itself then matches nothing, so the mark must come from its multi-fields.
    analyzers["anylipi_word"] = {"tokenizer": "standard"}
    body["settings"]["analysis"] = {"analyzer": analyzers}
    cluster = Cluster(any_client)
    cluster.request("PUT", f"/{index_name}", body)
    cluster.request("POST", f"/{index_name}/_doc", DOCUMENTS["latin"], {"refresh": True})
    source = search_template(FIELDS)["script"]["source"] | {"size": "10", "from": "0"}
    request = json.dumps(source).replace("{{q}}", "laksmi").encode()
    (hit,) = cluster.request("POST", f"/{index_name}/_search", request)["hits"]["hits"]
    assert hit["highlight"] == {"title": ["<mark>Lakshmi</mark> and Ganesha"]}
