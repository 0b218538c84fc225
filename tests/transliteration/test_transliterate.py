import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from anylipi import InputError, transliterate
from anylipi.analyzer import LANGUAGES, script_of
from anylipi.similarity import compare
from anylipi.transliteration import alternatives


@pytest.mark.parametrize(
    ("native", "latin"),
    [
        ("कानपुर", "kanpur"),
        ("लक्ष्मी", "lakshmi"),
        ("লক্ষ্মী", "lakshmi"),
        ("भारत", "bharat"),
        ("ಬೆಂಗಳೂರು", "bengaluru"),
        ("కృష్ణ", "krishna"),
        ("കേരളം", "keralam"),
        ("پاکستان", "pakistan"),
    ],
)
def test_latin_reads_as_people_write_it(native, latin):
    assert transliterate(native, "latin") == latin


@pytest.mark.parametrize(
    ("text", "to", "expected"),
    [
        ("Kanpur", "hi", "कानपुर"),
        ("namaste", "hin", "नमस्ते"),
        ("school", "Hindi", "स्कूल"),
        ("chennai", "tam", "சென்னை"),
        ("कानपुर", "urd", "کانپور"),
        ("कानपुर", "guj", "કાનપુર"),
        ("پاکستان", "hin", "पाकिस्तान"),
        ("लक्ष्मी, தமிழ் café", "iso", "lakṣmī, tamiḻ café"),
    ],
)
def test_words_in_other_scripts(text, to, expected):
    assert transliterate(text, to) == expected


@pytest.mark.parametrize("code", LANGUAGES)
def test_every_language_is_written_and_read(code):
    for (written,) in alternatives(["kamala", "கமலா"], code, top=1):
        assert script_of(written) == LANGUAGES[code].script
        assert compare(
            transliterate(written, "latin", source=code), "kamala", "indic-soundex"
        ).match


def test_grammatical_words_have_their_customary_spellings():
    forms = {"latin": "main yahan nahin hoon", "hin": "मैं यहाँ नहीं हूँ", "urd": "میں یہاں نہیں ہوں"}
    assert transliterate("Main yahan nahi hun", "hin") == forms["hin"]
    assert {to: transliterate(forms["hin"], to) for to in forms} == forms
    assert transliterate("mein", "mar") != "में"


def test_languages_that_share_a_script_exchange_only_their_own_letters():
    assert transliterate("রাম", "asm") == "ৰাম"
    assert transliterate("ৰাম", "ben") == "রাম"
    assert transliterate("क्\u200dष", "mar") == "क्\u200dष"


@pytest.mark.parametrize(
    "text",
    [
        "12.5%, (४२)। —\t😀",
        "Москва 北京",
        "https://example.com/a?b",
        "a.b@example.com",
        "mp3 10th",
        "ka" * 60,
    ],
    ids=lambda text: text[:8],
)
def test_text_that_is_not_a_word_is_unchanged(text):
    assert transliterate(f"kanpur {text} kanpur!", "hin") == f"कानपुर {text} कानपुर!"


def test_alternatives_are_distinct_and_start_with_the_best():
    (words, texts, numbers) = alternatives(["kamal", "kamal, ram", "42"], "hin", top=5)
    assert {"कमल", "कमाल"} <= set(words)
    assert len(set(words)) == len(set(texts)) == 5
    assert texts[0] == transliterate("kamal, ram", "hin")
    assert numbers == ["42"]


@settings(max_examples=40)
@given(
    st.text("aksh1 .कि्ंँஃக்ھٔ\u200dꯝ", max_size=12),
    st.sampled_from(["latin", "iso", "hin", "tam", "urd", "mni"]),
)
def test_any_text_keeps_its_digits_and_punctuation(text, to):
    written = transliterate(text, to)
    assert [c for c in written if c in "1."] == [c for c in text if c in "1."]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"to": "xx"}, "unknown language 'xx'.*hin.*latin or iso"),
        ({"source": "xx"}, "unknown language 'xx'"),
        ({"top": 0}, "1 to 50"),
    ],
)
def test_bad_options_are_explained(options, message):
    with pytest.raises(InputError, match=message):
        alternatives(["kamal"], **{"to": "hin", "top": 1} | options)


def test_the_command_gives_a_line_for_each_line(run):
    result = run("transliterate", "--to", "hi", "--top", 2, input="kanpur\r\n\n42\nnamaste")
    lines = [line.split("\t") for line in result.stdout.splitlines()]
    assert [(line[0], len(line)) for line in lines] == [
        ("कानपुर", 2),
        ("", 1),
        ("42", 1),
        ("नमस्ते", 2),
    ]
    assert run("transliterate", "कानपुर", "--to", "latin", "--from", "hi").stdout == "kanpur\n"


def test_the_command_refuses_empty_text_and_unknown_languages(run):
    assert "TEXT is empty" in run("transliterate", " ", "--to", "hin").stderr
    result = run("transliterate", "--to", "xx", input="")
    assert result.exit_code == 1
    assert "unknown language 'xx'" in result.stderr


def test_a_program_gets_each_answer_before_it_sends_the_next_line():
    command = [sys.executable, "-m", "anylipi", "transliterate", "--to", "latin"]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, encoding="utf-8") as process:
        print("कानपुर", file=process.stdin, flush=True)
        assert process.stdout.readline() == "kanpur\n"


def test_one_text_is_not_taken_for_a_list_of_letters():
    with pytest.raises(InputError, match="takes a list"):
        alternatives("kamal", "hin", top=1)
