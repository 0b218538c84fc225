"""Words that are equal by convention, and words inside compounds.

The probes share an index of three shards with the sample's sentences, which are their decoys.
"""

import json
import uuid
from pathlib import Path

import pytest
from opensearchpy.helpers import bulk

from anylipi import Index, InputError
from tests.attaching.ordinary import hits
from tests.formats.test_stored_indices import restored
from tests.search.probes import SAMPLE, read_probes

PROBES = read_probes("convention_probes")
TEXTS = sorted({each[key] for each in PROBES for key in ("finds", "above", "never") if key in each})
DOCUMENTS = [
    *({"_id": text, "text": text} for text in TEXTS),
    *({"_id": row["id"], "text": row["text"]} for row in SAMPLE),
]
GROCERIES = Path(__file__).parents[2] / "examples/shop/groceries.txt"


@pytest.fixture(scope="module")
def index(indexed):
    made = indexed([], settings={"number_of_shards": 3})
    made.add(DOCUMENTS)
    return made


@pytest.fixture(scope="module")
def attached(client):
    made = Index(client, f"test-{uuid.uuid4().hex[:12]}")
    bulk(client, DOCUMENTS, index=made.name, refresh=True)
    made.attach()
    yield made
    made.detach()
    client.indices.delete(index=made.name)


def check(index, probe):
    options = {name: probe[name] for name in ("prefix", "all_words") if name in probe}
    results = index.search(probe["query"], size=100, **options)
    found = {} if results.approximate else {hit.id: hit for hit in results.hits}
    if "never" in probe:
        assert probe["never"] not in found
    else:
        hit, other = found[probe["finds"]], found.get(probe.get("above"))
        assert hit in results.hits[:10] and hit.highlights
        assert not other or hit.score > other.score


@pytest.mark.parametrize("probe", PROBES, ids=lambda probe: f"{probe['kind']}: {probe['query']}")
def test_a_probe_holds(index, probe):
    check(index, probe)


def test_they_hold_on_an_attached_index_but_for_the_signs_that_its_analyzer_drops(attached):
    for probe in PROBES:
        if "+" not in probe["query"] + probe.get("finds", "") or "phone" in probe["kind"]:
            check(attached, probe)
    check(attached, {"query": "C++", "finds": "C++ प्रोग्रामिंग सीखें"})


def test_a_hit_says_why(index):
    for query, kind in {"trivandrum": "known pair", "ashtakam": "compound"}.items():
        assert {match.kind for match in index.search(query).hits[0].matches} == {kind}


def test_a_phrase_needs_whole_words(index, indexed):
    assert not hits(index, '"நல்ல குழம்பு"')
    check(index, {"query": "குழம்பு", "finds": "மீன்குழம்பு"})
    menu = indexed(["गरम मसालादोसा"])
    assert (hits(menu, '"गरम दोसा"'), hits(menu, "दोसा")) == ([], ["गरम मसालादोसा"])
    # The whole compound is also a guess for its last part.
    assert not hits(indexed(["நல்ல மீன்குழம்பு"]), '"நல்ல குழம்பு"')


def test_the_query_names_no_form_that_only_hidden_documents_have(index):
    query = index.query("devendra 500 gm madras", filters=[{"ids": {"values": ["Cotton Saree"]}}])
    assert not [x for x in ("पुत्र", "500 g", "சென்னை") if x in json.dumps(query, ensure_ascii=False)]


def test_an_owner_turns_tables_off_or_bars_a_pair(run, client, indexed, tmp_path):
    texts = {"madras": "சென்னை", "bombay": "मुंबई", "2 kilo": "2 kg", "दोसा": "मसालादोसा"}
    index = indexed(texts.values())

    def working():
        return {query for query, text in texts.items() if text in hits(index, query, strict=True)}

    assert working() == set(texts)
    index.known_pairs.store(never=[("madras", "chennai")])
    assert working() == set(texts) - {"madras"}
    index.known_pairs.store(synonyms=["# off: places, compounds", "# off: for the sale, we think"])
    assert working() == {"2 kilo"}
    assert not next(index.match([{"text": "Bombay"}], ["text"]))
    shown = run("known-pairs", "show", "--index", index.name).stdout
    assert shown.endswith("# off: compounds, places\n")
    (tmp_path / "rules.txt").write_text(shown.replace("compounds, places", "all"))
    assert run("known-pairs", "store", tmp_path / "rules.txt", "--index", index.name).exit_code == 0
    index = Index(client, index.name)
    assert working() == set()
    with pytest.raises(InputError, match="synonyms:1: no built-in table is named 'towns'"):
        index.known_pairs.store(synonyms=["# off: towns"])


def test_a_synonym_may_have_a_decimal_or_a_sign(indexed):
    index = indexed(["2.25 litre cola", "family pack", "f# guide"])
    index.known_pairs.store(synonyms=["2.25 litre, family pack", "f#, fsharp"])
    assert hits(index, '"family pack"') == hits(index, '"2.25 litre"') == hits(index, "pack cola")
    assert hits(index, "fsharp") == ["f# guide"]


def test_an_index_of_format_2_keeps_its_words(client, index_name, caplog):
    index = restored(client, index_name, 2)
    index.add([{"id": "x", "title": "C++ 2.5 #HarGharTiranga"}])
    assert client.get(index=index_name, id="x")["_source"]["anylipi"]["word"]["title"].startswith(
        "c 2 5"
    )
    for query, marked in (("C++", "<mark>C</mark>"), ("2.5", "<mark>5</mark>")):
        (hit,) = Index(client, index_name).search(query).hits
        assert marked in hit.highlights["title"][0]
    assert not caplog.messages


def test_the_list_of_goods_finds_an_english_catalogue(indexed, caplog):
    goods = {
        "doodh": "Toned Milk 1 L",
        "चीनी": "Sugar 1 kg",
        "sabun": "Bath Soap",
        "tel": "Cooking Oil",
    }
    goods |= {"வெங்காயம்": "Red Onion", "perugu": "Set Curd", "আলু": "Baby Potato"}
    index = indexed(goods.values())
    index.known_pairs.store(GROCERIES)
    assert not caplog.messages
    assert len(index.known_pairs.get().synonyms) >= 300
    assert {query: hits(index, query) for query in goods} == {x: [y] for x, y in goods.items()}
