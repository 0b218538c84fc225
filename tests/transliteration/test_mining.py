import gzip
import json

import pytest

from anylipi.errors import InputError
from anylipi.transliteration.mining import mine, read_aligned, selection
from anylipi.transliteration.mining.alignment import align_words
from anylipi.transliteration.mining.soundex import mining_soundex

ENGLISH = [
    "Vikram lives in Kanpur.",
    "Kamala lives in London.",
    "Vikram reads a book.",
    "Kamala bought a computer in 2020.",
]
HINDI = [
    "विक्रम कानपुर में रहता है।",
    "कमला लंदन में रहती है।",
    "विक्रम किताब पढ़ता है।",
    "कमला ने 2020 में कंप्यूटर खरीदा।",
]
TAMIL = [
    "விக்ரம் கான்பூர் நகரில் வசிக்கிறார்.",
    "கமலா லண்டன் நகரில் வசிக்கிறார்.",
    "விக்ரம் புத்தகம் படிக்கிறார்.",
    "கமலா 2020 இல் கணினி வாங்கினார்.",
]
NAMES = {
    ("vikram", "विक्रम"),
    ("kanpur", "कानपुर"),
    ("kamala", "कमला"),
    ("london", "लंदन"),
    ("computer", "कंप्यूटर"),
}


@pytest.mark.parametrize(
    ("a", "b"), [("किताब", "کتاب"), ("दूध", "دودھ"), ("गंगा", "గంగా"), ("विक्रम", "விக்ரம்")]
)
def test_one_word_has_one_skeleton_in_any_script(a, b):
    assert mining_soundex(a) == mining_soundex(b)


def test_the_skeleton_keeps_only_long_vowels():
    assert [mining_soundex(word) for word in ("कम", "काम", "कोमल")] == ["km", "kam", "kvml"]


def test_alignment_finds_translations_that_sound_unlike():
    sentences = [("red house", "लाल घर"), ("red book", "लाल किताब"), ("new book", "नई किताब")]
    links = align_words([(a.split(), b.split()) for a, b in sentences])
    assert {link[:2] for link in links} == {
        ("red", "लाल"),
        ("house", "घर"),
        ("book", "किताब"),
        ("new", "नई"),
    }
    assert all(0.5 < link.probability <= 1 for link in links)


def test_english_gives_names_and_loans_but_no_translations():
    assert set(mine(zip(ENGLISH, HINDI, strict=True))) == NAMES
    assert {(a, b) for b, a in mine(zip(HINDI, ENGLISH, strict=True))} == NAMES


def test_an_english_ending_that_the_other_word_lacks_spoils_the_pair():
    assert mine([("brands", "ब्रांड"), ("network", "नेटवर्क")]) == [("network", "नेटवर्क")]


def test_two_indic_languages_follow_the_papers_rule():
    pairs = set(mine(zip(HINDI, TAMIL, strict=True)))
    assert pairs >= {("विक्रम", "விக்ரம்"), ("कमला", "கமலா")}
    assert {hindi for hindi, _ in pairs} <= {"विक्रम", "कमला", "कानपुर", "लंदन"}


def test_a_letter_of_difference_needs_a_likely_translation():
    assert mine([("कानपुर", "கான்பூர்")]) == [("कानपुर", "கான்பூர்")]
    elsewhere = [("कानपुर", "நகரம்")] * 3
    assert mine([("कानपुर", "கான்பூர்"), *elsewhere]) == []


def test_a_corpus_in_parts_gives_each_pair_once(monkeypatch):
    monkeypatch.setattr(selection, "PART_SIZE", 1)
    assert sorted(mine(zip(ENGLISH, HINDI, strict=True))) == sorted(NAMES)


def test_empty_sentences_are_skipped_and_very_long_ones_refused():
    assert mine([("", "विक्रम"), ("2020", "2020")]) == []
    with pytest.raises(InputError, match="sentence 2 has over 1000 words"):
        mine([("a", "अ"), ("word " * 1001, "शब्द")])


def test_blank_lines_count_for_alignment_except_at_the_end(tmp_path):
    (tmp_path / "a.txt").write_text("one\n\nthree\n\n\n")
    (tmp_path / "b.txt").write_text("1\n2\n3")
    pairs = read_aligned(tmp_path / "a.txt", tmp_path / "b.txt")
    assert list(pairs) == [("one", "1"), ("", "2"), ("three", "3")]


def test_the_command_reads_lines_and_records(run, tmp_path):
    (tmp_path / "en.txt").write_text("\n".join(ENGLISH), "utf-8")
    records = "".join(json.dumps({"_id": "x", "text": text}) + "\n" for text in HINDI)
    (tmp_path / "hi.jsonl.gz").write_bytes(gzip.compress(records.encode()))
    outcome = run("mine", str(tmp_path / "en.txt"), str(tmp_path / "hi.jsonl.gz"))
    assert {tuple(line.split("\t")) for line in outcome.stdout.splitlines()} == NAMES
    assert (outcome.exit_code, outcome.stderr) == (0, "Found 5 pairs.\n")


@pytest.mark.parametrize(
    ("name", "lines", "message"),
    [
        ("hi.txt", HINDI[:3], "en.txt has more lines than"),
        ("en2.txt", ENGLISH, "in two scripts"),
        ("hi.jsonl", ['{"body": "विक्रम"}'], "hi.jsonl:1: the record has no 'text'"),
    ],
)
def test_the_command_explains_files_that_cannot_be_mined(run, tmp_path, name, lines, message):
    (tmp_path / "en.txt").write_text("\n".join(ENGLISH), "utf-8")
    (tmp_path / name).write_text("\n".join(lines), "utf-8")
    outcome = run("mine", str(tmp_path / "en.txt"), str(tmp_path / name))
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert message in outcome.stderr
