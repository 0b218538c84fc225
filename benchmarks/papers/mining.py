"""Pairs mined from the news corpora, and their model-labelled precision.

A sample is the pairs with the lowest hashes. labels.tsv keeps only its counts, so that no word
of the corpora is in the repository. If the miner's output has changed since, the new sample is
printed on standard error, to be read and counted again.
"""

import hashlib
import sys
from collections.abc import Iterable
from pathlib import Path

from anylipi.analyzer import LANGUAGES
from anylipi.analyzer.tables import read_table
from benchmarks.papers.data import mined

SAMPLE = 100
# The mining paper's table 2: pairs from 30,000 sentences, and their accuracy.
PAPER = {
    "ben": (103_706, 0.84),
    "guj": (107_677, 0.89),
    "mal": (20_143, 0.86),
    "pan": (23_098, 0.84),
    "tam": (10_741, 0.68),
    "tel": (45_890, 0.95),
    "urd": (284_932, 0.91),
}
CORPORA = [*(("hin", code) for code in PAPER), ("eng", "hin"), ("eng", "tam")]


def digest(parts: Iterable[str]) -> str:
    return hashlib.sha256("\t".join(parts).encode()).hexdigest()


def mined_pairs(data: Path):
    """Pairs mined from the news corpora"""
    labels = {row["corpora"]: row for row in read_table("labels", Path(__file__).parent)}
    yield "corpora", "pairs", "right in the sample", "paper's pairs", "paper's precision"
    for first, second in CORPORA:
        found, corpora = mined(data, first, second), f"{first}-{second}"
        counts = labels.get(corpora)
        if counts and int(counts["mined"]) == len(found):
            right = f"{counts['right']} of {counts['sampled']}"
        else:
            right = "not labelled"
            for pair in sorted(found, key=digest)[:SAMPLE]:
                print(corpora, *pair, sep="\t", file=sys.stderr)
        names = (LANGUAGES[code].name if code != "eng" else "English" for code in (first, second))
        claim = (PAPER[second][0], f"{PAPER[second][1]:.2f}") if first == "hin" else ("", "")
        yield ", ".join(names), len(found), right, *claim
