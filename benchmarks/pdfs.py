"""Measures how much of a PDF's Indic text is read back. It needs no server.

    python -m benchmarks.pdfs DATA

News sentences are printed from Chromium and exported from LibreOffice, in the Noto and Lohit fonts.
It needs those, the test tools, and Poppler's `pdftotext`, which is the baseline. Recall is the
share of the words that come back whole, and of the pairs of adjacent words.
"""

import argparse
import subprocess
import tempfile
from collections import Counter
from itertools import islice, pairwise
from pathlib import Path

from playwright.sync_api import sync_playwright

from anylipi.analyzer import tokenize
from anylipi.files import read_records
from benchmarks.icu import read_lines
from benchmarks.tables import print_header, print_row
from tests.browser import launch
from tests.files.printing import exported, printed

_FONTS = {
    "hin": ["Noto Sans Devanagari", "Noto Serif Devanagari", "Lohit Devanagari"],
    "ben": ["Noto Sans Bengali", "Lohit Bengali"],
    "pan": ["Noto Sans Gurmukhi"],
    "guj": ["Noto Sans Gujarati"],
    "tam": ["Noto Sans Tamil", "Lohit Tamil"],
    "tel": ["Noto Sans Telugu", "Lohit Telugu"],
    "kan": ["Noto Sans Kannada"],
    "mal": ["Noto Sans Malayalam"],
    "urd": ["Noto Naskh Arabic", "Noto Nastaliq Urdu"],
}
_SENTENCES = 150


def _recall(sentences: list[str], text: str) -> str:
    rows = [[token.word for token in tokenize(each)] for each in sentences]
    found, shares = [token.word for token in tokenize(text)], []
    for items in (list, pairwise):
        wanted = Counter(item for row in rows for item in items(row))
        shares.append((wanted & Counter(items(found))).total() / wanted.total())
    return ", ".join(f"{share:.2f}" for share in shares)


def _texts(path: Path) -> list[str]:
    (record,) = read_records(path)
    poppler = subprocess.run(["pdftotext", path, "-"], capture_output=True, text=True, check=True)
    return [record.data["text"], poppler.stdout]


def main() -> None:
    """Print a row for each font."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    data, files = parser.parse_args().data, {}
    for language, families in _FONTS.items():
        rows = islice(read_lines(data / f"corpora/news-{language}.jsonl.gz"), _SENTENCES)
        sentences = [row["text"] for row in rows]
        files |= {family: (sentences, family) for family in families}
    print_header("words, pairs", "Chromium", "by pdftotext", "LibreOffice", "by pdftotext")
    with (
        tempfile.TemporaryDirectory() as folder,
        sync_playwright() as playwright,
        launch(playwright) as browser,
    ):
        exported(folder, files)
        for family, (sentences, _) in files.items():
            paths = printed(browser, Path(folder, "a.pdf"), sentences, family), f"{family}.pdf"
            texts = (text for path in paths for text in _texts(Path(folder, path)))
            print_row(family, *(_recall(sentences, text) for text in texts))


if __name__ == "__main__":
    main()
