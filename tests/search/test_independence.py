"""A credible match is a hit whatever else is indexed. A guess depends only on what is in sight."""

import random
from itertools import product

import pytest

from anylipi import Index, transliterate
from tests.ingest_pipeline.stored import ask

NAMES = """lakshmi narayan iqbal qureshi salim khan madurai kulkarni ramesh rakesh kamal komal
george kevin priya shivkumar ramprasad chatterjee venkatesh gupta sharma anand fatima""".split()  # noqa: SIM905
LANGUAGES = ["hin", "tam", "ben", "urd", "tel", "guj", "mal"]
OURS = [{"term": {"owner.keyword": "ours"}}]


def ids(index, query, **options):
    return {hit.id for hit in index.search(query, size=1000, **options).hits}


def documents(texts, owner="ours"):
    return [{"_id": f"{owner}: {text}", "text": text, "owner": owner} for text in texts]


def in_some_script(text, draw):
    language = draw.choice([None, *LANGUAGES])
    return transliterate(text, language) if language else text


def mistyped(word, draw):
    at = draw.randrange(len(word))
    return word[:at] + draw.choice("aeiouhnrst") + word[at + draw.randrange(2) :]


@pytest.fixture
def make(client, index_name):
    def make(suffix, shards=1):
        settings = {"number_of_shards": shards}
        return Index(client, f"{index_name}-{suffix}").create(["text"], settings=settings)

    return make


def test_other_documents_and_shards_take_no_credible_hit_away(client, make):
    draw = random.Random(0)
    people = [" ".join(draw.sample(NAMES, 2)) for _ in range(20)]
    ours = documents(in_some_script(name, draw) for name in people for _ in range(2))
    queries = [*people[:8], *(name.split()[0] for name in people[8:16])]
    queries += [in_some_script(name, draw) for name in people[16:]]
    queries += [mistyped(name.split()[1], draw) for name in people[:6]]
    # Rivals spell the very words of the queries, or nearly, in every script.
    words = [word for query in queries for word in query.split() if word.isascii()]
    near = [*words, *(mistyped(word, draw) for word in words * 8)]
    others = documents([*near, *(in_some_script(word, draw) for word in near)], "others")

    def hits(index, **options):
        return [{id for id, _ in each} for each in index.rank(queries, size=2000, **options)]

    alone, crowded = make("alone"), make("crowded", draw.choice([3, 5]))
    alone.add(ours)
    crowded.add(ours + others)
    credible = hits(alone, strict=True)
    assert sum(map(bool, credible)) > len(queries) / 2
    for options in ({}, {"all_words": True}, {"strict": True}):
        found = hits(crowded, **options)
        assert [q for q, a, b in zip(queries, credible, found, strict=True) if a - b] == []

    # With the others out of sight, the confident hits are the same.
    tenant = Index(client, f"{crowded.name}-tenant")
    ask(client, "PUT", f"/{crowded.name}/_alias/{tenant.name}", {"filter": OURS[0]})

    def confident(index, **options):
        found = (index.search(query, size=2000, **options) for query in queries)
        return [set() if each.approximate else {hit.id for hit in each.hits} for each in found]

    expected = confident(alone), confident(alone, all_words=True)
    for index, filters in ((crowded, OURS), (tenant, ())):
        assert (
            tuple(confident(index, filters=filters, all_words=x) for x in (False, True)) == expected
        )
    crowded.delete(each["_id"] for each in others)
    assert (confident(crowded), confident(crowded, all_words=True)) == expected


def test_guesses_are_a_second_try_and_say_so(any_client, index_name):
    index = Index(any_client, index_name).create(["text"], settings={"number_of_shards": 3})
    index.add(documents(["भोपाल", "भोपाल ताल"]) + documents(["bhopsl"], "others"))
    sure, guessed = index.search("bhopsl"), index.search("bhopsl", filters=OURS)
    assert (sure.total, sure.approximate, guessed.total, guessed.approximate) == (1, False, 2, True)
    assert not index.search("bhopsl", filters=OURS, strict=True).total
    assert not any(index.search(text).approximate for text in ("xylophone", "-xylophone"))
    (ranking,) = index.rank(["bhopsl"], filters=OURS)
    assert ranking == [(hit.id, hit.score) for hit in guessed.hits]


@pytest.mark.parametrize(
    "query", ["masala", "chawal", "kesar", "silk sari", "masaala chaay", "kurtaa"]
)
def test_a_facet_counts_the_hits_that_choosing_it_gives(shop, query):
    whole = shop.search(query, facets=["category"])
    assert whole.facets["category"]
    for each in whole.facets["category"]:
        chosen = shop.search(query, filters=[f"category:{each['value']}"], facets=["category"])
        assert (chosen.total, chosen.approximate) == (each["count"], whole.approximate)
        assert chosen.facets == whole.facets


def test_no_crowd_of_near_spellings_hides_a_confident_match(make):
    parts = ("क ख क़", "ृ ्रि ्री", "ष्ण श्न ष्न स्न", "मू मु", "र्ति र्ती र्थी रती")
    words = ["".join(row) for row in product(*map(str.split, parts))]
    crowded, found = make("crowded"), set()
    crowded.add(documents(words))
    for start in range(4):
        (few := make(f"few-{start}")).add(documents(words[start::4]))
        found |= ids(few, "krishnamurti", strict=True)
    assert len(found) > 60 and ids(crowded, "krishnamurti", strict=True) == found


def test_a_whole_name_is_found_among_its_parts_in_other_scripts(make):
    index = make("people")
    index.add(documents(["Iqbal Khan", "इक़बाल कुरैशी", "Salim Qureshi", "இக்பால் கான்", "சலீம் குரேஷி"]))
    assert index.search("Iqbal Qureshi").hits[0].id == "ours: इक़बाल कुरैशी"
    assert ids(index, "Iqbal Qureshi", all_words=True) == {"ours: इक़बाल कुरैशी"}


def test_a_typo_is_a_last_resort_only_among_documents_in_sight(any_client, index_name):
    index = Index(any_client, index_name).create(["text"], settings={"number_of_shards": 3})
    index.add(documents(["bhopal", "kulkarni"]) + documents(["bhopsl", "kulkarmi"], "others"))
    assert ids(index, "bhopsl") == {"others: bhopsl"}
    assert ids(index, "kulkarmi") == {"others: kulkarmi"}
    assert ids(index, "kulkarmi", filters=OURS) == {"ours: kulkarni"}
    assert ids(index, "bhopsl", filters=OURS) == {"ours: bhopal"}
    found = any_client.search(index=index_name, body={"query": index.query("bhopsl", filters=OURS)})
    assert [hit["_id"] for hit in found["hits"]["hits"]] == ["ours: bhopal"]
    index.delete("others: bhopsl")
    assert ids(index, "bhopsl") == {"ours: bhopal"}


def test_neither_shards_nor_a_filter_change_a_score(make):
    texts = [
        f"{word} {number}" for word in ("बिरयानी", "biryani", "பிரியாணி") for number in range(4)
    ]
    one, five = make("one"), make("five", 5)
    for index in (one, five):
        index.add(documents(texts) + documents(texts[:6], "others"))

    def scores(index, query, **options):
        return {hit.id: hit.score for hit in index.search(query, size=50, **options).hits}

    for query in ("biriyani", "biryani 2"):
        expected = scores(one, query)
        assert len(expected) == 18
        assert scores(five, query) == pytest.approx(expected)
        ours = {id: score for id, score in expected.items() if id.startswith("ours")}
        assert scores(five, query, filters=OURS) == pytest.approx(ours)


def test_a_query_names_no_word_that_only_hidden_documents_hold(make):
    index = make("words")
    index.add(documents(["लक्ष्मी"]) + documents(["லட்சுமி"], "others"))
    assert "லட்சுமி" in str(index.query("lakshmi"))
    assert "லட்சுமி" not in str(index.query("lakshmi", filters=OURS))


def test_filters_are_one_clause_or_any_iterable_of_them(make):
    index = make("filters")
    index.add(documents(["madurai"]) + documents(["மதுரை"], "others"))
    for filters in (OURS, OURS[0], iter(OURS)):
        assert ids(index, "madurai", filters=filters) == {"ours: madurai"}
    assert len(ids(index, "madurai", filters=None)) == 2
    assert ids(index, "madurai", filters="owner:ours") == {"ours: madurai"}


@pytest.mark.parametrize(
    "pair", [("calcutta", "kalkatta"), ("valakkukalai", "vazhakkukalai"), ("iqbal", "इक़बाल")]
)
def test_the_walk_finds_what_the_classifier_is_sure_of(make, pair):
    index = make("pair")
    index.add(documents(pair))
    assert index.search(pair[0], strict=True).total == 2
