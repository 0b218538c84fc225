"""What people type, kind by kind. All documents share one index, as decoys for each other."""

import pytest

FINDS = {
    "informal romanization": ("devdas", "देवदास"),
    "two Latin spellings": ("Gita Nair", "Geetha Nair"),
    "native digits": ("47", "वार्ड ४७"),
    "danda ends a word": ("गया", "वह घर गया।"),
    "anusvara and class nasal": ("पंचायत", "पञ्चायत"),
    "Arabic letters typed for Urdu ones": ("کراچی", "كراچي"),
    "invisible character in a query": ("na\u200cgar", "नगर"),
    "typo": ("Deshpanfe", "Deshpande"),
    "vowel length": ("कीताब", "किताब"),
    "typo across scripts": ("bhopsl", "भोपाल"),
    "joined and split names": ("Ramprasad", "राम प्रसाद"),
    "joiner inside a conjunct": ("बच्चा", "बच्\u200dचा"),
    "old and new chillu": ("കണ്ണൂർ", "കണ്ണൂര്\u200d"),
    "two-part vowel sign": ("kottayam", "കോട്ടയം"),
    "khanda ta": ("উত্\u200dসব", "উৎসব"),
    "English loanword": ("bank", "ব্যাংক"),
    "composed and decomposed nukta": ("শিলিগুড়ি", "শিলিগু\u09dcি"),
    "nukta sounds": ("bazar", "बा\u095bार"),
    "anusvara typed as n": ("mandir", "मंदिर"),
    "silent inherent vowel": ("kanpur", "कानपुर"),
    "tippi and bindi": ("ਬੂਂਦ", "ਬੂੰਦ"),
    "marks typed out of order": ("ਪੁੱਤਰ", "ਪੱੁਤਰ"),
    "Assamese and Bengali ra": ("প্রদেশ", "প্ৰদেশ"),
    "Indic to Latin": ("चेन्नई", "Chennai"),
    "Latin with diacritics": ("kṛṣṇa", "കൃഷ്ണ"),
    "Perso-Arabic": ("lahore", "لاہور"),
    "Meetei Mayek": ("imphal", "ꯏꯝꯐꯥꯜ"),
    "Ol Chiki": ("santali", "ᱥᱟᱱᱛᱟᱲᱤ"),
    "another script as itself": ("москва", "Москва"),
    "inflected name": ("madurai", "மதுரையில்"),
    "inflected query": ("കോഴിക്കോട്ടിൽ", "കോഴിക്കോട്ട്"),
    "English spelling": ("school", "स्कूल"),
    "English name": ("george", "ஜார்ஜ்"),
    "dropped vowels": ("hydrbd", "హైదరాబాద్"),
    "stretched letters": ("pyaaaaar", "प्यार"),
    "swapped letters": ("jaiupr", "जयपुर"),
    "split in the query": ("shiv kumar", "ಶಿವಕುಮಾರ್"),
    "a letter that both parts share": ("rammohan", "রাম মোহন"),
    "initials as one word": ("IPL", "आईपीएल"),
    "initials apart": ("M. S.", "एम एस"),
}
# One name in two scripts. Each of these queries must rank both above everything else.
LAKSHMI = ("लक्ष्मी", "லட்சுமி")
# The query is itself a document, and comes above the other.
ABOVE = {
    "exact word outranks a look-alike": ("సీతారావు", "సీతారామ"),
    "vowel signs count": ("படை", "படி"),
    "exact word outranks a sound-alike": ("डाल", "दाल"),
    "the two Urdu hehs differ": ("پھل", "پہل"),
}
NEVER = {
    "a word is not split at its marks": ("ಸ", "ಮೈಸೂರು"),
    "numbers are exact": ("48", "वार्ड ४७"),
}


@pytest.fixture(scope="module", params=[1, 3], ids=["one shard", "three shards"])
def hits(indexed, request):
    shards = request.param
    texts = {text for _, text in (FINDS | NEVER).values()} | {t for p in ABOVE.values() for t in p}
    index = indexed(sorted({*texts, *LAKSHMI}), settings={"number_of_shards": shards})
    return lambda query: index.search(query).hits


@pytest.fixture
def found(hits):
    return lambda query: [hit.id for hit in hits(query)]


@pytest.mark.parametrize(("query", "text"), FINDS.values(), ids=FINDS)
def test_ranks_first(hits, query, text):
    first, *rest = hits(query)
    assert first.id == text
    assert all(hit.score < first.score for hit in rest)


@pytest.mark.parametrize("query", ["lakshmi", "laxmi", *LAKSHMI])
def test_one_name_ranks_first_in_both_scripts(found, query):
    assert set(found(query)[:2]) == set(LAKSHMI)


@pytest.mark.parametrize(("query", "other"), ABOVE.values(), ids=ABOVE)
def test_the_typed_word_comes_first(hits, query, other):
    first, *rest = hits(query)
    assert first.id == query
    assert all(hit.score < first.score for hit in rest if hit.id == other)


@pytest.mark.parametrize(("query", "text"), NEVER.values(), ids=NEVER)
def test_never_finds(found, query, text):
    assert text not in found(query)


@pytest.mark.parametrize("query", ["xqzvbk", "qwrtplkj", "zzzzzzzz", "ङञङञङ", "?!", "", "  "])
def test_nonsense_finds_nothing(found, query):
    assert found(query) == []
