import pytest

from anylipi.analyzer import repair

SAME = {
    "joiner in a conjunct": ("बच्\u200dचा", "बच्चा"),
    "non-joiner": ("ಬೆಂಗ\u200cಳೂರು", "ಬೆಂಗಳೂರು"),
    "soft hyphen": ("na\u00adgar", "nagar"),
    "direction mark": ("لاہور\u200f", "لاہور"),
    "tatweel": ("لاہـــور", "لاہور"),
    "Devanagari nukta": ("बा\u095bार", "बाज\u093cार"),
    "Bengali nukta": ("শিলিগু\u09dcি", "শিলিগুড\u09bcি"),
    "Gurmukhi nukta": ("\u0a36ਹਿਰ", "ਸ\u0a3cਹਿਰ"),
    "Odia nukta": ("ଓ\u0b5cିଶା", "ଓଡ\u0b3cିଶା"),
    "nukta after the vowel sign": ("ज\u093f\u093cला", "ज\u093c\u093fला"),
    "chillu": ("കണ്ണൂര്\u200d", "കണ്ണൂ\u0d7c"),
    "nta": ("എ\u0d7b്റെ", "എന്റെ"),
    "khanda ta": ("উত্\u200dসব", "উ\u09ceসব"),
    "eyelash ra": ("दर्\u200dया", "द\u0931्या"),
    "Malayalam two-part sign": ("ക\u0d47\u0d3eട്ടയം", "ക\u0d4bട്ടയം"),
    "Tamil two-part sign, reversed": ("க\u0bbe\u0bc7வை", "க\u0bcbவை"),
    "Bengali two-part sign, parted": ("ক\u09c7\u200c\u09beন", "ক\u09cbন"),
    "Kannada two-part sign": ("ಕ\u0cc6\u0cc2\u0cd5ಲಾರ", "ಕ\u0ccbಲಾರ"),
    "Devanagari sign in pieces": ("भ\u093e\u0947पाल", "भ\u094bपाल"),
    "vowel letter in pieces": ("अ\u093eगरा", "आगरा"),
    "Gurmukhi vowel letter in pieces": ("\u0a72\u0a3fਹ", "ਇਹ"),
    "addak before the sign": ("ਪ\u0a71\u0a41ਤਰ", "ਪ\u0a41\u0a71ਤਰ"),
    "anusvara before the sign": ("ह\u0902\u093fदी", "हिंदी"),
    "sign before its consonant": ("\u093fकताब", "किताब"),
    "sign typed twice": ("कु\u0941ल", "कुल"),
    "tippi and bindi": ("ਬੂ\u0a02ਦ", "ਬੂ\u0a70ਦ"),
    "Arabic kaf and yeh": ("\u0643راچ\u064a", "\u06a9راچ\u06cc"),
    "Arabic heh": ("لا\u0647ور", "لا\u06c1ور"),
    "presentation forms": ("\ufeb3\ufefc\ufee1", "سلام"),
    "digits": ("१৯൪۷", "1947"),
    "case and width": ("ＤＥＬＨＩ", "delhi"),
}


@pytest.mark.parametrize(("first", "second"), SAME.values(), ids=SAME)
def test_two_encodings_become_one(first, second):
    assert first != second
    assert repair(first) == repair(second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("پھل", "پہل"),
        ("അവൻ", "അവന്"),
        ("जरा", "ज़रा"),
        ("దావు", "దామ"),
        ("படை", "படி"),
        ("दर्या", "दऱ्या"),
        ("kala", "kāla"),
    ],
)
def test_different_words_stay_different(first, second):
    assert repair(first) != repair(second)
