import pytest

TEXTS = [
    "महात्मा गांधी का जन्म पोरबंदर में हुआ",
    "गांधी नगर में एक महात्मा रहते थे",
    "इंदिरा गांधी प्रधानमंत्री थीं",
    "மகாத்மா காந்தி மதுரை வந்தார்",
    "Indira lives in मुंबई with लता",
    "राकेश दिल्ली में है",
    "kamal",
    "कमल",
]
BORN, SCATTERED, INDIRA, TAMIL, MIXED, RAKESH, LATIN_KAMAL, KAMAL = TEXTS


@pytest.fixture(scope="module")
def index(indexed):
    return indexed(TEXTS)


def ids(index, query, **options):
    return [hit.id for hit in index.search(query, **options).hits]


def test_adjacent_words_outrank_scattered_ones_and_those_outrank_one_word(index):
    found = ids(index, "mahatma gandhi")
    assert set(found[:2]) == {BORN, TAMIL}
    assert found.index(SCATTERED) < found.index(INDIRA)


def test_the_typed_word_outranks_its_other_scripts(index):
    assert ids(index, "kamal")[:2] == [LATIN_KAMAL, KAMAL]
    assert ids(index, "कमल")[:2] == [KAMAL, LATIN_KAMAL]


def test_a_query_and_a_sentence_may_mix_scripts(index):
    assert ids(index, "इंदिरा mumbai லதா", strict=True) == [MIXED]


@pytest.mark.parametrize("query", ['"mahatma gandhi"', "“महात्मा gandhi”"])
def test_a_phrase_needs_its_words_in_a_row(index, query):
    assert set(ids(index, query)) == {BORN, TAMIL}


def test_exclusions_work_across_scripts(index):
    assert set(ids(index, "gandhi -indira")) == {BORN, SCATTERED, TAMIL}
    assert set(ids(index, 'gandhi -"indira gandhi" -madurai')) == {BORN, SCATTERED}


def test_an_exclusion_alone_finds_all_the_rest(index):
    assert set(ids(index, "-gandhi")) == {MIXED, RAKESH, LATIN_KAMAL, KAMAL}


@pytest.mark.parametrize(
    "query",
    ["rakesh*", "text:rakesh", "(rakesh", '"rakesh', "rakesh~2^5", "/rakesh/", "{{rakesh}}\\"],
)
def test_all_other_syntax_is_text(index, query):
    assert ids(index, query)[0] == RAKESH


def test_strict_needs_every_word_and_a_confident_match(index):
    assert ids(index, "indira gandhi", strict=True) == [INDIRA]
    assert ids(index, "ramesh", strict=True) == []
    assert ids(index, "rakesh", strict=True) == [RAKESH]


def test_the_total_counts_past_the_page(index):
    first, second = (index.search("gandhi", size=3, offset=offset) for offset in (0, 3))
    assert (first.total, len(first.hits), len(second.hits)) == (4, 3, 1)
    assert second.hits[0].id not in [hit.id for hit in first.hits]


def test_a_rare_misspelling_does_not_outrank_the_common_word(indexed):
    common = [f"भारत {number}" for number in range(8)]
    assert set(ids(indexed([*common, "भारात 9", "नदी"]), "bharat", size=8)) == set(common)


def test_a_word_added_a_moment_ago_is_found_by_a_running_searcher(indexed, client):
    running = indexed(["नदी"])
    assert ids(running, "madurai") == []
    type(running)(client, running.name).add([{"_id": "new", "text": "மதுரையில்"}])
    assert ids(running, "madurai") == ["new"]


def test_keys_and_spellings_answer_when_the_vocabulary_is_missing(indexed, client):
    index = indexed(TEXTS)
    client.indices.delete(index=f"{index.name}-vocabulary")
    first = index.search("mahatma gandhi").hits[0]
    assert first.id == BORN
    assert {match.tier for match in first.matches} <= {1, 2}
    assert first.highlights["text"][0].startswith("<mark>महात्मा</mark> <mark>गांधी</mark> का")
    assert ids(index, '"indira gandhi"') == [INDIRA]


def test_shards_do_not_hide_words(indexed):
    index = indexed(TEXTS, settings={"number_of_shards": 3})
    assert set(ids(index, "mahatma gandhi")[:2]) == {BORN, TAMIL}
    assert ids(index, "rakesh dilli", strict=True) == [RAKESH]
