"""Synonyms in Solr's format: the file, searches, and all that an index goes through."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi import Index, InputError
from anylipi.cluster import Cluster
from anylipi.files import Place
from anylipi.ingest_pipeline.reindexing import swap
from anylipi.overrides import known_pairs as stored_pairs
from anylipi.overrides.pair_files import read_known_pairs
from anylipi.overrides.synonym_files import read_synonyms, synonym_lines
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.synonyms.table import MAX_RULES, Rule
from anylipi.storage import catalog
from tests.ingest_pipeline.stored import ask
from tests.shop import FOLDER, ids, open_shop

CHILLI = Rule(("lal mirch", "red chilli"))
CHILLIES = ["p13", "p14", "p15"]


@pytest.fixture(autouse=True)
def _no_waiting(monkeypatch):
    monkeypatch.setattr(stored_pairs, "STATE_LIFETIME", 0)
    monkeypatch.setattr(swap, "GRACE", 0)


def store(client, name, *rules, known=None):
    stored_pairs.store_known_pairs(Cluster(client), name, known or KnownPairs(), rules)
    return Index(client, name)


def found(index, text, **how):
    return sorted(ids(index.search(text, size=50, **{"all_words": True} | how)))


@pytest.fixture(scope="module")
def shop(any_client):
    with open_shop(any_client) as index:
        _, rules = read_known_pairs(FOLDER / "synonyms.txt")
        yield store(any_client, index.name, *rules)


@pytest.mark.parametrize(
    "text",
    ["lal mirch", "लाल मिर्च", "লাল মির্চ", "red chilli", "RED chillies", "रेड चिली", "lalmirch"],
)
def test_a_phrase_holds_both_ways_and_in_every_script(shop, text):
    assert found(shop, text) == CHILLIES


def test_phrases_exclusions_and_other_words(shop):
    assert found(shop, '"लाल मिर्च"') == found(shop, "red chilli", strict=True) == CHILLIES
    assert found(shop, "kashmiri red chilli") == ["p14"]
    assert found(shop, 'powder -"lal mirch"') == ["p16", "p17"]
    assert "p13" not in found(shop, "lal") + found(shop, "mirch lal")
    assert "p04" not in found(shop, "red chilli", all_words=False)


def test_the_typed_words_come_first_and_a_synonym_is_marked(shop):
    hits = shop.search("लाल मिर्च", all_words=True, fields="name").hits
    assert hits[0].id == "p14"
    (english,) = (hit for hit in hits if hit.id == "p13")
    assert english.highlights == {"name": ["<mark>Red</mark> <mark>Chilli</mark> Powder 200 g"]}
    assert {(each.query, each.kind) for each in english.matches} == {("लाल मिर्च", "known pair")}


def test_a_one_way_rule(shop):
    assert found(shop, "mithai") == found(shop, "मिठाई") == ["p35", "p36"]
    assert (found(shop, "kaju katli"), found(shop, "rasgolla")) == (["p36"], ["p35"])


def test_a_word_and_a_phrase(shop):
    assert found(shop, "black pepper") == found(shop, "kurumulak") == ["p21", "p38"]


def test_a_query_names_no_synonym_that_its_filters_hide(shop):
    assert "turmeric" in json.dumps(shop.query("haldi"))
    assert "turmeric" not in json.dumps(shop.query("haldi", filters="brand:Masala Ghar"))


def test_rules_do_not_chain_and_a_look_alike_sets_off_none(client, index_name):
    Index(client, index_name).add({"id": w, "text": w} for w in ("work", "job", "offer", "boat"))
    rules = [("काम", "work"), ("work", "job"), ("sale", "offer"), ("sail", "boat"), ("key", "job")]
    index = store(client, index_name, *map(Rule, rules))
    answers = [found(index, text) for text in ("काम", "work", "कम", "sale", "की")]
    assert answers == [["work"], ["job", "work"], [], ["offer"], []]


def test_a_long_word_has_the_leeway_that_it_has_when_typed(client, index_name):
    Index(client, index_name).add([{"id": "1", "text": "কলকাতার রসগোল্লা"}])
    assert found(store(client, index_name, Rule(("mithai",), ("rasgulla",))), "mithai") == ["1"]


def test_match_uses_them_too(client, index_name):
    Index(client, index_name).add([{"id": "1", "name": "Ramesh Rao", "town": "मुंबई"}])
    rows, on = [{"name": "Ramesh Rao", "town": "Mayanagari"}], ["name", "town"]
    ((before,),) = Index(client, index_name).match(rows, on)
    ((after,),) = store(client, index_name, Rule(("mayanagari", "mumbai"))).match(rows, on)
    assert after.confidence > 0.5 > before.confidence


def pages(client, name):
    vocabulary = catalog.read_metadata(Cluster(client), name).vocabulary
    ask(client, "POST", f"/{vocabulary}/_refresh")
    hits = ask(client, "POST", f"/{vocabulary}/_search", {"size": 5000})["hits"]["hits"]
    return [hit["_id"] for hit in hits if hit["_id"].startswith("#page")]


def test_many_are_stored_shown_replaced_and_cleared(run, client, index_name, file):
    Index(client, index_name).add([{"id": "1", "text": "लाल मिर्च"}, {"id": "2", "text": "item 7"}])
    lines = [f"code {number} => item {number}" for number in range(3000)]
    text = "\n".join(
        ["# Synonyms in Solr's format", *lines, "lal mirch, red chilli", "# never: a, b\n"]
    )
    there = ("--index", index_name)
    stored = run("known-pairs", "store", "-", *there, input=text)
    assert stored.exit_code == 0
    assert stored.stderr.endswith("has 1 never-match pair and 3,001 synonym rules.\n")
    assert run("known-pairs", "show", *there).stdout == text
    assert found(Index(client, index_name), "red chilli code 7", all_words=False) == ["1", "2"]
    assert len(json.dumps(catalog.read_metadata(Cluster(client), index_name).tuning)) < 300
    assert found(store(client, index_name, CHILLI), "code 7") == []
    assert len(pages(client, index_name)) == 2
    run("known-pairs", "clear", *there)
    assert (found(Index(client, index_name), "red chilli"), pages(client, index_name)) == ([], [])


def test_they_last_through_a_reindex_a_rollover_and_the_change_of_a_clone(client, index_name):
    first = f"{index_name}-1"
    Index(client, first).add([{"id": "1", "text": "लाल मिर्च"}])
    store(client, first, CHILLI)
    (copy := Index(client, f"{index_name}-copy")).reindex(source=first)
    copy.reindex()
    assert found(copy, "red chilli") == ["1"]

    ask(client, "PUT", f"/{first}/_block/write")
    ask(client, "POST", f"/{first}/_clone/{index_name}-clone")
    ask(client, "PUT", f"/{first}/_settings", {"index.blocks.write": None})
    store(client, f"{index_name}-clone")
    assert found(Index(client, first), "red chilli") == ["1"]

    ask(client, "PUT", f"/{first}/_alias/{index_name}", {"is_write_index": True})
    ask(client, "POST", f"/{index_name}/_rollover")
    Index(client, index_name).add([{"id": "2", "text": "লাল মির্চ"}])
    Index(client, first).drop()
    assert found(Index(client, index_name), "red chilli") == ["2"]


def test_their_loss_is_told_and_stops_no_search(run, client, index_name, caplog):
    Index(client, index_name).add([{"id": "1", "text": "लाल मिर्च"}])
    store(client, index_name, CHILLI)
    ask(client, "DELETE", f"/{index_name}-vocabulary")
    (index := Index(client, index_name)).reindex()
    assert found(index, "lal mirch") == ["1"]
    assert "store them again" in caplog.text
    assert "were lost" in run("known-pairs", "show", "--index", index_name).stderr


@pytest.mark.parametrize("name", ["synonyms.txt", "synonyms.csv", "synonyms"])
def test_the_file_as_people_write_it(file, name, caplog):
    text = (
        "\ufeff# spices\r\n\r\n lal  mirch ,red chilli,\r\nek, one, 1 # numbers\r\n"
        "tv,telly=>television\r\n"
        "1\\,000, hazaar\r\nچائے، tea\r\n++, smile, muskaan\r\n# Never: kamal, कलम\r\n"
    )
    assert read_known_pairs(file(name, text)) == (
        KnownPairs(never=(("kamal", "कलम"),)),
        [
            CHILLI,
            Rule(("ek", "one", "1")),
            Rule(("tv", "telly"), ("television",)),
            Rule(("1,000", "hazaar")),
            Rule(("چائے", "tea")),
            Rule(("smile", "muskaan")),
        ],
    )
    assert f"{name}:8: '++' has no letter or digit" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a, b\na => b => c\n", "s.txt:2: a rule has one => at most"),
        ("a, b\n => b\n", "s.txt:2: a rule needs words on both sides"),
        ("a, b\n# never: a\n", "s.txt:2: a pair that never matches is two words"),
        ("# nothing\n", "s.txt: no line has synonyms"),
        (", ".join(f"w{n}" for n in range(201)), "s.txt:1: the rule has 201 phrases"),
        ("".join(f"{n}, b\n" for n in range(MAX_RULES + 1)), "s.txt:100001: .* 100,000 rules"),
    ],
    ids=lambda value: value[:24],
)
def test_a_malformed_file_names_its_line_and_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_known_pairs(file("s.txt", text))


_PHRASES = st.lists(st.from_regex(r"[#\\,=>،]{0,3}[aक][\\,=>#]{0,3}", fullmatch=True), min_size=2)


@given(_PHRASES, _PHRASES | st.just([]))
def test_what_is_shown_is_read_as_it_was(phrases, targets):
    rules = [Rule(tuple(phrases), tuple(targets))]
    assert read_synonyms((Place("s", 1), line) for line in synonym_lines(rules))[1] == rules


@pytest.mark.parametrize(
    "text",
    [
        "khel, game, match\nchai, tea\nek, one, 1\nhaldi, turmeric\n",
        "khel,game,match\nchai,tea\n",
        "# Sport\nprakar, kind, type\n",
        "khel, game, match\n",
    ],
)
def test_synonyms_that_start_like_a_header_are_no_table(tmp_path, text):
    (file := tmp_path / "synonyms.txt").write_text(text, encoding="utf-8")
    known, rules = read_known_pairs(file)
    assert not known.always and len(rules) == text.count("\n") - text.count("#")
