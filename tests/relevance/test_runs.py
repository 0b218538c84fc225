import pytest
import pytrec_eval

from anylipi.errors import InputError
from anylipi.relevance.runs import read_run, trec_lines, with_spaces, write_run


def test_tied_scores_keep_their_order_in_trec_eval():
    lines = trec_lines("q1", [("a", 2.00005), ("c", 2.00005), ("b", 2.00005)])
    scores = pytrec_eval.parse_run(lines)["q1"]
    assert scores["a"] > scores["c"] > scores["b"]


def test_a_run_round_trips_and_spaces_are_escaped(tmp_path):
    write_run(tmp_path / "run", [("taj mahal", [("ताज महल", 2.0), ("agra", 1.0)]), ("none", [])])
    assert read_run(tmp_path / "run") == {"taj%20mahal": [("ताज%20महल", 2.0), ("agra", 1.0)]}
    assert with_spaces("ताज%20महल") == "ताज महल"


def test_a_run_is_read_in_trec_evals_order(tmp_path):
    (tmp_path / "run").write_text("q Q0 a 1 1 x\n\nq Q0 b 2 1 x\nq\tQ0\tc\t3\t5\tx\n")
    assert [name for name, _ in read_run(tmp_path / "run")["q"]] == ["c", "b", "a"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("q 0 a 1\n", "run:1: a TREC run has six columns"),
        ("q Q0 a 1 2 x\nq Q0 b 2 high x\n", "run:2: the score 'high'"),
        ("q Q0 a 1 2 x\nq Q0 a 2 1 x\n", "run:2: 'a' is ranked twice"),
        ("\n", "the run is empty"),
    ],
)
def test_a_malformed_run_names_its_line(tmp_path, text, message):
    (tmp_path / "run").write_text(text)
    with pytest.raises(InputError, match=message):
        read_run(tmp_path / "run")
