"""Counts the word pairs that are mined from the news corpora. Their precision is not measured."""

from pathlib import Path

from anylipi.analyzer import LANGUAGES
from benchmarks.papers.data import mined

# The mining paper's table 2: the number of pairs mined from 30,000 sentences, beside Hindi.
PAPER = {
    "ben": 103_706,
    "guj": 107_677,
    "mal": 20_143,
    "pan": 23_098,
    "tam": 10_741,
    "tel": 45_890,
    "urd": 284_932,
}


def mined_pairs(data: Path):
    """Pairs mined from the news corpora"""
    yield "corpora", "pairs", "paper's pairs"
    for code, claim in PAPER.items():
        yield f"Hindi, {LANGUAGES[code].name}", len(mined(data, "hin", code)), claim
    for code in ("hin", "tam"):
        yield f"English, {LANGUAGES[code].name}", len(mined(data, "eng", code)), ""
