import pytest

from anylipi.analyzer import SOUNDS, repair
from anylipi.analyzer.tables import read_table
from anylipi.similarity import SilpaResult, silpa_compare, silpa_soundex


@pytest.mark.parametrize(
    ("word", "key"),
    [
        ("സന്തോഷ്", "സLKES000"),
        ("सन्तौष", "सLKES000"),
        ("കാര്തിക്", "കAPKBF00"),
        ("കാര്ത്തിക്", "കAPKBF00"),
        ("കാര്തിഗ്", "കAPKBF00"),
        ("கார்திக்", "கAPKBF00"),
        *[(name, "S5320000") for name in ("Santhosh", "Santosh", "Santhos", "Santos")],
    ],
)
def test_the_articles_keys(word, key):
    assert silpa_soundex(repair(word)) == key


@pytest.mark.parametrize(
    ("name", "key"), [("ashcraft", "A2613000"), ("pfister", "P2360000"), ("tymczak", "T5220000")]
)
def test_american_soundex_joins_digits_across_h_but_not_across_vowels(name, key):
    assert silpa_soundex(name) == key


def test_a_long_key_is_cut_to_eight():
    assert silpa_soundex("तिरुवनन्तपुरम") == "तBPCRLKM"


def test_a_word_without_sounds_is_its_own_key():
    assert [silpa_soundex(word) for word in ("2024", "москва", "")] == ["2024", "москва", ""]


@pytest.mark.parametrize(
    ("a", "b", "code"),
    [
        ("സന്തോഷ്", "സന്തോഷ്", 0),
        ("കാര്തിക്", "കാര്തിഗ്", 1),
        ("santhosh", "santos", 1),
        ("കാര്ത്തിക്", "કાર્તિક્", 2),
        ("सन्तौष", "സന്തോഷ്", 2),
        ("अमित", "അമിത്", 2),
        ("santosh", "सन्तोष", 2),
        ("कमल", "गमल", -1),
        ("कमल", "বিমল", -1),
        ("अमित", "ইমিত", -1),
        ("12", "москва", -1),
    ],
)
def test_the_four_answers(a, b, code):
    assert silpa_compare(a, b) is silpa_compare(b, a) is SilpaResult(code)


def test_twenty_groups_hold_every_consonant_once():
    rows = read_table("silpa")
    coded = "".join(row["sounds"] for row in rows)
    assert len(rows) == 20
    assert len(coded) == len(set(coded))
    assert {s for s, sound in SOUNDS.items() if sound.kind == "consonant"} <= set(coded)
