import pytest

from anylipi.errors import InputError
from anylipi.files import read_pairs


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.tsv", "राम\tram\nनई दिल्ली\tnai dilli\n"),
        ("a.txt", "राम\tram\t1\n\nनई दिल्ली \t nai dilli\n"),
        ("a.txt", "राम,ram\nनई दिल्ली,nai dilli"),
        ("a.csv", "Native Word;Latin\nराम;ram\nनई दिल्ली;nai dilli"),
        ("a.csv", "Our names,\nword_1,word_2\nराम,ram\nनई दिल्ली,nai dilli"),
        ("a.csv", "a,b,label\nराम,ram,1\nनई दिल्ली,nai dilli,1"),
        ("a.csv", ",hindi,english\n,राम,ram\n,नई दिल्ली,nai dilli"),
        ("a.jsonl", '{"x": "राम", "y": "ram"}\n{"x": "नई दिल्ली", "y": "nai dilli"}'),
    ],
)
def test_forms(save, name, text):
    pairs = [pair[1:] for pair in read_pairs(save(name, text))]
    assert pairs == [("राम", "ram"), ("नई दिल्ली", "nai dilli")]


@pytest.mark.parametrize("pair", [("हिंदी", "hindi"), ("tamil", "thamizh"), ("name", "name")])
def test_a_first_pair_is_not_taken_for_a_header(save, pair):
    assert [found[1:] for found in read_pairs(save("a.tsv", "\t".join(pair)))] == [pair]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("सीता sita", "expected two words separated by a tab"),
        ("सीता\t", "the second word is empty"),
        ("\tsita", "the first word is empty"),
        ("????\tsita", "question marks"),
    ],
)
def test_a_malformed_line(save, line, cause):
    with pytest.raises(InputError, match=rf"a\.tsv:3: .*{cause}"):
        list(read_pairs(save("a.tsv", f"राम\tram\n\n{line}\n")))
