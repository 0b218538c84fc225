import json
import subprocess
import sys

import pytest


@pytest.fixture
def write(tmp_path):
    def write_file(name, text):
        (tmp_path / name).write_text(text, "utf-8")
        return str(tmp_path / name)

    return write_file


def test_analyze_prints_the_documented_fields(run):
    assert json.loads(run("analyze", "(सुरेश)", "--json").stdout) == [
        {
            "token": "सुरेश",
            "start": 1,
            "end": 6,
            "script": "Devanagari",
            "iso": "surēśa",
            "modified_iso": "sures",
            "indic_soundex": "sls",
            "silpa_soundex": "सCPDS000",
        }
    ]


def test_analyze_prints_a_table(run):
    header, *rows = run("analyze", "सुरेश, Suresh").stdout.splitlines()
    assert header.startswith("token\tstart\tend")
    assert [row.split("\t")[:3] for row in rows] == [["सुरेश", "0", "5"], ["Suresh", "7", "13"]]


def test_analyze_loads_nothing_heavy():
    code = "import sys, anylipi.cli.analyze; print({'numpy', 'rapidfuzz'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_compare_uses_the_learned_model_by_default(run):
    result = json.loads(run("compare", "laxmi", "लक्ष्मी", "--json").stdout)
    assert list(result) == ["score", "match"]
    assert result["match"] is True


def test_compare_names_silpas_result(run):
    printed = run("compare", "सन्तौष", "സന്തോഷ്", "--method", "silpa").stdout
    assert printed == "सन्तौष\tസന്തോഷ്\tmatch\t1.000\tsounds alike across scripts\n"


def test_compare_answers_each_line_in_order(run, write):
    pairs = write("pairs.tsv", "pooja\tpuja\t1\nramesh\trakesh\t0\nশ্যাম\tshyam\t1\n")
    lines = run("compare", "--pairs", pairs, "--method", "xrphonetic", "--json").stdout
    assert [json.loads(line)["match"] for line in lines.splitlines()] == [True, False, True]


@pytest.mark.parametrize("line", ["puja", "puja\t", "puja\t???"])
def test_a_malformed_pair_is_reported_with_its_line(run, write, line):
    outcome = run("compare", "--pairs", write("pairs.tsv", f"pooja\tpuja\n{line}\n"))
    assert (outcome.exit_code, outcome.stdout) == (1, "")
    assert "pairs.tsv:2: " in outcome.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["analyze", " "], "the text is empty"),
        (["compare", "puja"], "either two words or --pairs"),
        (["compare", "puja", ""], "the second word is empty"),
        (["compare", "puja", "pooja", "--model", "missing.npz"], "missing.npz"),
        (["lookup", "rhymes", "", "--words", "words.txt"], "no word to look up"),
        (["lookup", "rhymes", "पानी", "--words", "missing.txt"], "missing.txt: cannot be read"),
        (["lookup", "rhymes", "--words", "-"], "standard input holds the word list"),
    ],
)
def test_bad_arguments_are_explained(run, arguments, message):
    outcome = run(*arguments)
    assert outcome.exit_code != 0
    assert message in outcome.stderr


def test_lookup_prints_a_line_for_each_word(run, write):
    words = write("words.txt", "रानी\nपान\n")
    assert run("lookup", "rhymes", "पानी घर", "--words", words).stdout == "पानी\tरानी\nघर\n"
    found = run("lookup", "corrections", "पान", "--words", words, "--top", "1", "--json")
    assert json.loads(found.stdout) == {"word": "पान", "matches": [{"word": "पान", "score": 1.0}]}


def test_lookup_normalizes_standard_input(run, write):
    words = write("words.txt", "रखा\n")
    outcome = run("lookup", "normalize", "--words", words, input="रक्खा!\n\nराखा\n")
    assert outcome.stdout == "रखा!\n\nरखा\n"
