"""Kruti Dev and Preeti: decoding, and telling them from Latin text. The words are model-written."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from anylipi import fonts
from anylipi.analyzer.tables import read_table
from anylipi.fonts import FONTS, decoded, font_named, font_of, looks_like_other_font, read_alone
from tests.search.probes import SAMPLE

WORDS = {
    "krutidev": {
        "fdlku": "किसान",
        "fLFkfr": "स्थिति",
        "dk;ZØe": "कार्यक्रम",
        'okf"kZd': "वार्षिक",
        "vkSj": "और",
        "lM+d": "सड़क",
        'jk"Vªh;': "राष्ट्रीय",
        "{ks=": "क्षेत्र",
        'd`f"k': "कृषि",
        "ugha": "नहीं",
    },
    "preeti": {
        "ljBfno": "विद्यालय",
        "sfo{qmd": "कार्यक्रम",
        "cf}iflw": "औषधि",
        "kmfudf": "फागमा",
        "sf7df8f}+": "काठमाडौं",
        "lgdf{0f": "निर्माण",
        "@)&%": "२०७५",
        "k|b]z": "प्रदेश",
    },
}
LATIN = [
    "Don't e-mail r.k_sharma@example.org (or call); see https://example.org/a;b?x=1",
    "SKU KJ-2041/xl; kfjd92 qty:4",
    "bhai kl mlte h, tnsn mt lo",
    "if (k[i] > j) { d = k; }",
    "Gsm,pkt,ltr,kgs",
    "apnar|na|valo|hbe",
]


@pytest.mark.parametrize("key", FONTS)
def test_words_are_decoded(key):
    assert {stored: FONTS[key].decode(stored) for stored in WORDS[key]} == WORDS[key]


@pytest.mark.parametrize("key", FONTS)
def test_a_font_is_told_by_its_text(key):
    assert font_of([" ".join(WORDS[key])]) is FONTS[key]


@pytest.mark.parametrize("key", FONTS)
def test_each_row_of_a_table_shows_its_own_code(key):
    rows = read_table(key, Path(fonts.__file__).with_name("tables"))
    assert len({row["code"] for row in rows}) == len(rows) > 100
    assert [row for row in rows if row["key"] and f"U+{ord(row['key']):04X}" != row["code"]] == []


def test_ordinary_text_is_no_font():
    texts = [*LATIN, *(row[field] for row in SAMPLE for field in ("title", "text"))]
    assert [text for text in texts if font_of([text]) or looks_like_other_font(text)] == []


def test_one_field_tells_the_font_of_a_short_one():
    assert font_of(["jke"]) is None
    assert fonts.read_document(
        {"name": ["jke"], "post": ["xzke iapk;r eqf[k;k"], "year": ["1995"]}
    )[0] == {"name": ["राम"], "post": ["ग्राम पंचायत मुखिया"], "year": ["1995"]}


def test_a_rare_word_among_others_is_decoded():
    assert read_alone("xzke iapk;r viHja'k dk;kZy;") == "ग्राम पंचायत अपभ्रंश कार्यालय"


def test_english_and_unicode_beside_a_font_stay():
    text = "xzke iapk;r dk;kZy; Block Development Office राँची"
    assert read_alone(text) == "ग्राम पंचायत कार्यालय Block Development Office राँची"


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("Kruti Dev 010", "krutidev"),
        ("BCDEFG+KrutiDev011-Bold", "krutidev"),
        ("DevLys 010", "krutidev"),
        ("PREETI", "preeti"),
        ("Mangal", None),
    ],
)
def test_a_font_is_told_by_its_name(name, key):
    assert font_named(name) is FONTS.get(key)


def test_another_font_is_suspected_but_an_acronym_is_not():
    bijoy = "evsjv‡`k miKv‡ii wkÿv gš¿Yvjq"
    assert font_of([bijoy]) is None
    assert looks_like_other_font(bijoy)
    assert not looks_like_other_font("कंपनी BSkyB ने कहा कि BSkyB और GPhC अलग हैं")


@given(st.text(st.characters(max_codepoint=0x2122)), st.sampled_from(list(FONTS.values())))
def test_any_text_can_be_decoded(text, font):
    assert len(decoded(text, font).split()) <= len(text.split())
    assert not {"Δ", "Γ", "Ω"} & set(font.decode(text))
