import uuid

import pytest
from opensearchpy import OpenSearch

from anylipi import Index
from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.overrides.pair_files import known_pairs_text, read_known_pairs
from anylipi.search.known_pairs import MAX_PAIRS, TOPIC, KnownPairs
from anylipi.storage import catalog

MUMBAI = {"मुंबई", "মুম্বাই", "ಮುಂಬೈ", "mumbai", "मुंबईत"}
NICKNAME = {"mayanagari", "मायानगरी"}
LOTUS, WONDER = {"कमल", "কমল", "ਕਮਲ"}, {"कमाल", "কমাল", "ਕਮਾਲ"}
KNOWN = KnownPairs(always=(("Mayanagari", "मुंबई"),), never=(("कमल", "कमाल"), ("ravi", "रबी")))


@pytest.fixture(scope="module")
def find(servers, client):
    """Returns the words that a query finds, in an index that got its pairs after its documents."""
    name = f"test-{uuid.uuid4().hex[:12]}"
    words = sorted(MUMBAI | NICKNAME | LOTUS | WONDER | {"रवि", "रबी", "ರಬೀ", "पुणे"})
    Index(client, name).add({"id": word, "text": word} for word in words)
    catalog.store_tuning(Cluster(client), name, TOPIC, KNOWN.to_json())
    index = Index(client, name)
    yield lambda text, **how: {hit.id for hit in index.search(text, size=50, **how).hits}
    servers.delete_indices(name)


@pytest.mark.parametrize("query", ["mayanagari", "MAYANAGARI", "मायानगरी", "mumbai", "मुंबई", "മുംബൈ"])
@pytest.mark.parametrize("strict", [False, True])
def test_an_always_pair_holds_both_ways_and_in_every_script(find, query, strict):
    wanted = {"मुंबई", "mumbai", "mayanagari"} if strict else MUMBAI | NICKNAME
    assert wanted <= find(query, strict=strict) <= MUMBAI | NICKNAME


@pytest.mark.parametrize(
    ("query", "wanted", "barred"),
    [
        ("कमल", LOTUS, WONDER),
        ("কমাল", WONDER, LOTUS),
        ("ಕಮಲ", LOTUS, WONDER),
        ('"कमल"', LOTUS, WONDER),
        ("ravi", {"रवि"}, {"रबी", "ರಬೀ"}),
    ],
)
def test_a_never_pair_holds_both_ways_and_in_every_script(find, query, wanted, barred):
    found = find(query)
    assert wanted <= found
    assert not barred & found


def test_a_spelling_that_could_be_either_word_finds_both(find):
    assert {"कमल", "कमाल"} <= find("kamal")


def test_storing_showing_and_clearing(run, client, index_name, file):
    def found():
        return {hit.id for hit in Index(client, index_name).search("pattinam दिवाली").hits}

    Index(client, index_name).add([{"id": "1", "text": "சென்னை"}, {"id": "2", "text": "दीवाली"}])
    text = "word,other,match\npattinam,சென்னை,always\nदिवाली,दीवाली,never\n"
    assert found() == {"2"}
    assert run("known-pairs", "store", file("k.csv", text), "--index", index_name).exit_code == 0
    assert found() == {"1"}
    assert run("known-pairs", "store", file("k.csv", "a,b\n"), "--index", index_name).exit_code == 1
    assert run("known-pairs", "show", "--index", index_name).stdout == text
    run("known-pairs", "clear", "--index", index_name)
    assert found() == {"2"}


@pytest.mark.parametrize(
    "text",
    [
        known_pairs_text(KNOWN),
        "Mayanagari\tमुंबई\tyes\nकमल\tकमाल\tNO\nravi\tरबी\tno\nरबी\travi\tno\n",
        "Pairs;;\nRule;A;B;Why\nAlways;Mayanagari;मुंबई;old\nnever;कमल;कमाल\nnever;ravi;रबी\n",
    ],
)
def test_the_file_as_people_write_it(file, text):
    assert read_known_pairs(file("k.csv", text)) == (KNOWN, [])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "k.csv: the file is empty"),
        (
            "a,b,always\nc,d,often\n",
            "k.csv:2: expected two words and always or never, found 'often'",
        ),
        ("a,b,always\nnew delhi,dilli,always\n", "k.csv:2: .* one word, and 'new delhi' is not"),
        ("a,b,always\nc,,never\n", "k.csv:2: .* one word"),
        ("Agra,agra,never\n", "k.csv:1: .* the same word"),
        ("a,b,always\nb,a,never\n", "k.csv:2: .*k.csv:1 says the opposite"),
        ("".join(f"{n},b,always\n" for n in range(MAX_PAIRS + 1)), "the limit is"),
    ],
    ids=lambda value: value[:30],
)
def test_a_malformed_file_names_its_line_and_cause(file, text, message):
    with pytest.raises(InputError, match=message):
        read_known_pairs(file("k.csv", text))


def test_the_library_stores_pairs_and_synonyms_and_uses_them_at_once(client, index_name, file):
    index = Index(client, index_name).create(settings={"number_of_shards": 3})
    index.add({"id": text, "text": text} for text in ("ಮುಂಬೈ", "लाल मिर्च"))

    def found():
        return [
            hit.id for query in ("mayanagari", "red chilli") for hit in index.search(query).hits
        ]

    assert found() == []
    given = {"always": [("mayanagari", "मुंबई")], "never": [("kamal", "कलम")]}
    given["synonyms"] = ["lal mirch, red chilli"]
    index.known_pairs.store(**given)
    assert found() == ["ಮುಂಬೈ", "लाल मिर्च"]
    assert vars(index.known_pairs.get()) == given
    index.known_pairs.store(file("pairs.csv", "mayanagari,mumbai,always"))
    assert found() == ["ಮುಂಬೈ"]
    index.known_pairs.clear()
    assert found() == []


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({}, "give either a file"),
        ({"file": "pairs.csv", "never": []}, "give either a file"),
        ({"file": [("mayanagari", "mumbai")]}, "`always=`"),
        ({"always": ("ab", "cd")}, "'ab' is not one"),
        ({"never": [("new delhi", "dilli")]}, "one word"),
        ({"synonyms": [("a", "b")]}, "a synonym is a line"),
        ({"synonyms": ["a, b", "a => b => c"]}, "synonyms:2: a rule has one"),
    ],
)
def test_bad_pairs_are_refused_before_any_request(given, message):
    with pytest.raises(InputError, match=message):
        Index(OpenSearch("127.0.0.1:1"), "any").known_pairs.store(**given)


def test_storing_says_when_it_replaces_earlier_pairs(run, client, index_name, tmp_path):
    Index(client, index_name).create()
    (pairs := tmp_path / "k.csv").write_text("mayanagari,mumbai,always\n")
    first, second = (run("known-pairs", "store", pairs, "--index", index_name) for _ in range(2))
    assert "replace" not in first.stderr and "replace its earlier" in second.stderr
