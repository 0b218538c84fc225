"""Text as it is really stored: from PDFs, web pages, forms and chat.

The probes share an index of three shards with the sample's sentences, which are their decoys.
"""

import pytest

from anylipi import Index, Processor
from tests.ingest_pipeline.stored import ask
from tests.search.probes import SAMPLE, read_probes

PROBES = read_probes("probes")
BRANDS = {
    "tshirt": "Cotton T-Shirt",
    "loreal": "L'Oreal shampoo",
    "lays": "Lay’s chips",
    "cocacola": "Coca-Cola",
}
PAGE = '<h1 title="ujjain">राजा <b>भोज</b> का <i>न</i>गर</h1><p>धार &amp; मांडू</p><style>p{}</style>'
SUM = "if a < b and c > d, R&D says x<y"


@pytest.fixture(scope="module")
def index(indexed):
    texts = {each[key] for each in PROBES for key in ("finds", "above", "never") if key in each}
    texts |= {*BRANDS.values(), PAGE, SUM}
    made = indexed(sorted(texts), settings={"number_of_shards": 3})
    made.add({"_id": str(number), "text": row["text"]} for number, row in enumerate(SAMPLE))
    return made


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: f"{probe['kind']}: {probe['query']}")
def test_a_probe_holds(index, probe):
    hits = index.search(probe["query"], size=500 if "never" in probe else 10).hits
    ranks = {hit.id: rank for rank, hit in enumerate(hits)}
    if "never" in probe:
        assert probe["never"] not in ranks
    else:
        assert ranks[probe["finds"]] < ranks.get(probe.get("above"), len(hits))
        assert hits[ranks[probe["finds"]]].highlights


@pytest.mark.parametrize(("query", "text"), BRANDS.items())
def test_a_name_with_punctuation_is_a_sure_match_without_it(index, query, text):
    (hit,) = [hit for hit in index.search(query, strict=True).hits if hit.id == text]
    assert max(match.weight for match in hit.matches) >= 0.9


def test_a_phrase_runs_across_inline_tags_and_its_fragment_shows_no_markup(index):
    (hit,) = index.search('"raja bhoj ka nagar"').hits
    assert hit.source == {"text": PAGE}
    marked = " ".join(f"<mark>{word}</mark>" for word in ("राजा", "भोज", "का", "नगर"))
    assert hit.highlights == {"text": [f"{marked} धार &amp; मांडू"]}
    assert PAGE not in [hit.id for hit in index.search("ujjain", size=100).hits]


def test_plain_text_keeps_its_signs(index):
    (hit,) = index.search('"b and c"').hits
    assert hit.highlights["text"][0].startswith("if a &lt; <mark>b</mark>")
    assert hit.highlights["text"][0].endswith("&gt; d, R&amp;D says x&lt;y")


def test_a_word_as_it_is_written_comes_before_another_reading(indexed):
    index = indexed(["सिमित", "समिति"])
    assert [hit.id for hit in index.search("समिति").hits] == ["समिति", "सिमित"]
    assert index.search("सिमित").hits[0].id == "सिमित"


def test_another_reading_stays_behind_a_filter_and_out_of_suggestions(client, index_name):
    index = Index(client, index_name)
    index.add([{"id": "a", "text": "T-Shirt", "shop": 1}, {"id": "b", "text": "kurta", "shop": 2}])
    assert index.search("tshirt", filters=[{"term": {"shop": 1}}]).total == 1
    assert "shirt" not in str(index.query("टीशर्ट", filters=[{"term": {"shop": 2}}]))
    assert not any("=" in text for text in index.suggest("tsh"))


def test_a_processors_documents_are_found_by_their_other_readings(client, index_name):
    index = Index(client, index_name).create()
    for name, text in {"tag": "#YouTube", "shirt": "<b>T-Shirt</b>"}.items():
        ask(client, "PUT", f"/{index_name}/_doc/{name}", Processor()({"text": text}), refresh=True)
    found = [index.search(query).hits[0].id for query in ("youtube", "tshirt")]
    assert found == ["tag", "shirt"]
