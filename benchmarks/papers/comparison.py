"""Measures the precision, recall and F1 of each method that compares two spellings."""

from pathlib import Path

from anylipi.files import read_rows
from anylipi.similarity import METHODS, compare_all, xrphonetic_edit, xrphonetic_similarity
from anylipi.similarity.xrphonetic import FITTED, Constants

# The Xrphonetic paper's table 2. For a Latin word, SILPA is American Soundex with more digits.
PAPER_F1 = {"xrphonetic": 0.774, "silpa": 0.683}


def spelling_pairs(data: Path):
    """Each method on spelling-pairs.tsv"""
    rows = [cells for _, cells in read_rows(data / "spelling-pairs.tsv")]
    pairs = [(a, b) for a, b, _ in rows]
    labels = [label == "1" for _, _, label in rows]

    def quality(answers: list[bool]) -> tuple[float, float, float]:
        right = sum(answer and label for answer, label in zip(answers, labels, strict=True))
        return right / sum(answers), right / sum(labels), 2 * right / (sum(answers) + sum(labels))

    yield "method", "precision", "recall", "F1", "paper's F1"
    for method in METHODS:
        answers = [result.match for result in compare_all(pairs, method)]
        yield f"`{method}`", *quality(answers), PAPER_F1.get(method, "")
    paper = Constants()
    answers = [xrphonetic_similarity(a, b, paper) >= paper.word_match for a, b in pairs]
    yield "Xrphonetic with the paper's constants", *quality(answers), PAPER_F1["xrphonetic"]
    answers = [xrphonetic_edit(a, b) >= FITTED.edit_match for a, b in pairs]
    yield "Xrphonetic's weighted edit distance", *quality(answers), ""
    yield "calling every pair a match", *quality([True] * len(pairs)), ""
