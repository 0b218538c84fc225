"""The pairs that the shipped model learns from, on a small made-up data folder."""

import gzip
import json

import pytest

from anylipi.transliteration.model_file import shipped_model
from anylipi.transliteration.training.examples import Example
from anylipi.transliteration.training.habits import as_in_chat
from training import borrowing, english, frequent, mining, sources


@pytest.fixture(scope="module")
def first():
    return shipped_model(1)


def test_mining_keeps_the_words_that_sound_alike_and_not_translations(first):
    phrases = [
        sources.Phrase("hin", ["उत्तरी", "बेलापुर"], ["north", "belapur"], is_name=True),
        sources.Phrase("hin", ["पानी"], ["water"], is_name=False),
    ]
    assert mining.mine(phrases, {}, first) == [Example("बेलापुर", "belapur", "hin")]


def test_an_irregular_spelling_is_mined_by_its_pronunciation(first, tmp_path):
    (tmp_path / "training").mkdir()
    with gzip.open(tmp_path / "training" / "cmudict.tsv.gz", "wt", encoding="utf-8") as file:
        file.write("word\tphones\nknife\tN AY1 F\nit's\tIH1 T S\n")
    said = english.pronunciations(tmp_path)
    phrases = [sources.Phrase("hin", ["नाइफ"], ["knife"], is_name=False)]
    assert list(said) == ["knife"]
    assert mining.mine(phrases, said, first) == [Example("नाइफ", "knife", "hin")]


def test_the_queries_to_leave_out_are_those_of_both_folders_in_plain_letters(tmp_path):
    for folder, texts in {tmp_path: ["Rāmpur", "रामपुर"], tmp_path / "jobs": ["Sita Pur"]}.items():
        (own := folder / "sets" / "one").mkdir(parents=True)
        (folder / "sets.tsv").write_text("set\tcorpus\none\tone\n")
        (own / "qrels.tsv").write_text("query-id\tcorpus-id\tscore\n")
        lines = (json.dumps({"_id": text, "text": text}) for text in [*texts, "Belapur"])
        (own / "queries.jsonl").write_text("\n".join(lines))
    assert {"belapur", "sitapur"} <= sources.queries(tmp_path)
    assert all(map(str.isascii, sources.queries(tmp_path)))


def test_urdu_borrows_the_vowels_of_a_cognate_and_of_no_other_word(first):
    lenders = [Example("किताब", "kitab", "hin"), Example("नदी", "nadi", "hin")]
    lent = borrowing.into_abjad(lenders, ["کتاب", "شہر"], "urd", first)
    assert lent == [Example("کتاب", "kitab", "urd")]


def test_a_name_lent_to_tamil_keeps_its_voiced_spelling():
    assert set(borrowing.into_tamil([Example("गोपाल", "gopal", "hin")] * 20)) == {
        Example("கோபால்", "gopal", "tam"),
        Example("கோப்பால்", "gopal", "tam"),
    }


def test_the_commonest_words_come_most_often():
    words = frequent.commonest([str(rank) for rank in range(6000)])
    assert words.count("0") > words.count("300") > words.count("4000") > words.count("5500") == 0


def test_sinhala_is_spelt_by_rule():
    assert "gama" in {each.spelling for each in frequent.spelt_by_rule(["ගම"] * 20)}


def test_chat_drops_vowels_only_in_the_north():
    north, south = Example("बहुत", "bahut", "hin"), Example("மரம்", "maram", "tam")
    assert "bht" in {each.spelling for each in as_in_chat([north] * 100)}
    assert as_in_chat([south] * 100) == []
