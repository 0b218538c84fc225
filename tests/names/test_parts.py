import pytest

from anylipi.analyzer import script_of, tokenize
from anylipi.analyzer.tables import read_table
from anylipi.names import initials, short_forms
from anylipi.names.parts import parts_of


def outline(text):
    """A title is T, a rank R, an initial its letters, and any other word a dash."""
    return " ".join(
        "T" if x.is_title else "R" if x.is_rank else x.letters[0].usual if x.is_initial else "-"
        for x in parts_of(text, tokenize(text))
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("R. K. Sharma", "r k -"),
        ("आर के शर्मा", "r k -"),
        ("आर० के० शर्मा", "r k -"),
        ("मो0 इरफ़ान", "- -"),
        ("மு. கருணாநிதி", "m -"),
        ("பி. செல்வி", "bp -"),
        ("ABINAYA, B.", "- b"),
        ("T-Shirt", "- -"),
        ("D'Souza", "- -"),
        ("राम के घर", "- - -"),
        ("Smt. Kamla Devi", "T - -"),
        ("ஸ்ரீமதி கமலா", "T -"),
        ("SMT Kamla", "T -"),
        ("Ms Priya", "T -"),
        ("MS Dhoni", "- -"),
        ("5 km road", "- - -"),
        ("doctor appointment", "R -"),
        ("Kumari Selja", "R -"),
        ("Chanda Kumari Meena", "- - -"),
        ("गांधी जी", "- T"),
        ("जी. रामचंद्रन", "g -"),
        ("Ben Stokes", "- -"),
        ("Vasant Rao Naik", "- T -"),
        ("Narasimha Rao", "- -"),
    ],
)
def test_parts(text, expected):
    assert outline(text) == expected


@pytest.mark.parametrize(
    ("word", "usual"),
    [("रमेश", "r"), ("फिरोज", "fp"), ("கணேசன்", "gkq"), ("বিকাশ", "bv"), ("عمران", "aeiou")],
)
def test_the_initials_of_a_name(word, usual):
    assert "".join(sorted(initials.first_letters(word).usual)) == usual


def test_a_first_syllable_follows_the_spelling():
    assert "மு" in initials.first_syllables("muthu", "Tamil")
    assert "भा" in initials.first_syllables("bhaskar", "Devanagari")
    assert "बा" not in initials.first_syllables("bhaskar", "Devanagari")


def test_each_letters_name_is_one_word_of_its_script(request):
    for row in read_table("letter_names", request.config.rootpath / "src/anylipi/names"):
        for script in row.keys() - {"letter"}:
            for name in row[script].split():
                (token,) = tokenize(name)
                assert script_of(token.word) == script
                assert row["letter"] in initials.named_by(token.word).usual


def test_each_short_form_is_one_word_and_finds_its_row(request):
    for row in read_table("short_forms", request.config.rootpath / "src/anylipi/names"):
        for form in " ".join([row["full"], row["short"], row["doubtful"]]).split():
            (token,) = tokenize(form)
            firsts = [entry.full[0] for entry in short_forms.entries_of(token.word)]
            assert row["full"].split()[0] in firsts, form
