import unicodedata

import pytest

from anylipi.analyzer import (
    LANGUAGES,
    SOUNDS,
    find_language,
    indic_soundex,
    iso,
    keys_of,
    modified_iso,
    plain_latin,
    repair,
    write,
    written_sounds,
)
from anylipi.analyzer.tables import read_table
from anylipi.errors import InputError

TABLE_4 = {"इंदिके": "i034", "इतिहासाचा": "i8hs2", "పడింది": "p303", "ਸੋਹਣ": "sh0"}
TABLE_6 = {
    "கோபால்": "k9l", "গোপাল": "g9l", "தினேஷ்": "t0s", "દિનેશ": "d0s", "ராகுல்": "r4l",
    "ರಾಹುಲ್": "rhl", "சிவா": "cv", "ശിവ": "sv", "பரத்": "pl8", "ഭരത്": "bl8",
    "gopal": "g9l", "dinesh": "d0s", "rahul": "rhl", "shiva": "sv", "bharath": "bl8",
}  # fmt: skip


@pytest.mark.parametrize(("word", "key"), (TABLE_4 | TABLE_6).items())
def test_every_key_in_the_paper(word, key):
    assert indic_soundex(repair(word)) == key


def test_there_are_fifteen_codes_and_x_is_two_of_them():
    assert len({sound.soundex for sound in SOUNDS.values()} - {""}) == 15
    assert indic_soundex("laxmi") == indic_soundex("लक्ष्मी") == "l4s0"


@pytest.mark.parametrize(
    ("word", "expected"),
    [
        ("लक्ष्मी", "lakṣmī"),
        ("कृष्ण", "kr̥ṣṇa"),
        ("कई", "kaī"),
        ("गउ", "ga:u"),
        ("ज़मीन", "zamīna"),
        ("বাংলা", "bāṁlā"),
        ("ਪੁੱਤਰ", "puttara"),
        ("ગુજરાત", "gujarāta"),
        ("ଓଡ଼ିଶା", "ōṛiśā"),
        ("தமிழ்", "tamiḻ"),
        ("తెలుగు", "telugu"),
        ("ಕನ್ನಡ", "kannaḍa"),
        ("കണ്ണൂർ", "kaṇṇūr"),
        ("بھارت", "bhārt"),
        ("ꯏꯝꯐꯥꯜ", "imphāl"),
        ("ᱥᱟᱱᱛᱟᱲᱤ", "sāntāṛi"),
    ],
)
def test_iso_15919(word, expected):
    assert iso(repair(word)) == expected


def test_modified_iso_drops_diacritics_and_aspiration():
    assert {modified_iso(word) for word in ("suresh", "सुरेश", "ಸುರೇಶ್", "സുരേഷ്", "surēś")} == {"sures"}
    assert modified_iso("thamarai") == modified_iso("தாமரை") == "tamarai"
    assert modified_iso("पंचायत") == modified_iso("पञ्चायत")
    assert modified_iso("मुंबई") == "mumbai"


def test_the_coarse_key_merges_voicing_and_keeps_place():
    gopal, tamil, other = keys_of(["gopal", "கோபால்", "topal"], "coarse")[0]
    assert gopal == tamil != other


def test_other_scripts_are_their_own_keys():
    assert {iso("москва"), modified_iso("москва"), indic_soundex("москва")} == {"москва"}


@pytest.mark.parametrize(
    ("word", "typed"),
    [("kṛṣṇa", "krishna"), ("cōḻa", "chozha"), ("josé", "jose"), ("peña", "pena")],
)
def test_latin_with_diacritics_as_it_is_typed(word, typed):
    assert plain_latin(repair(word)) == typed


@pytest.mark.parametrize(
    ("code", "word"),
    [("hi", "ज़िंदगी"), ("as", "প্ৰদেশ"), ("bn", "ব্যাংক"), ("pa", "ਪੰਜਾਬ"), ("ml", "കണ്ണൂർ"),
     ("ta", "தமிழ்"), ("ur", "لکھنؤ"), ("sd", "ڪراچي"), ("mni", "ꯃꯅꯤꯄꯨꯔ")],
)  # fmt: skip
def test_written_sounds_can_be_written_again(code, word):
    written = write(written_sounds(repair(word)), find_language(code))
    assert written == unicodedata.normalize("NFC", word)


def test_a_script_cannot_write_a_sound_that_it_lacks():
    assert write("Gar", LANGUAGES["tam"]) is None


def test_an_unknown_language_lists_the_known_ones():
    with pytest.raises(InputError, match=r"unknown language 'xx'.*hin"):
        find_language("xx")


@pytest.mark.parametrize(
    "row", read_table("brahmic") + read_table("letters"), ids=lambda r: r["name"]
)
def test_each_row_names_its_glyph_and_uses_known_sounds(row):
    assert " + ".join(map(unicodedata.name, row["glyph"])) == row["name"]
    assert set(row["sounds"]) <= set(SOUNDS)
