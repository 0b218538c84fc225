"""Measures how often text is taken for a legacy font, rightly and wrongly. It needs no server.

    python -m benchmarks.fonts DATA [--show]

The relevance guard measures search in those fonts. Product codes are synthetic.
"""

import argparse
import csv
import gzip
import random
import string
from collections.abc import Iterator
from pathlib import Path

from anylipi.fonts.detection import font_of, looks_like_other_font
from benchmarks.icu import read_lines
from benchmarks.tables import print_header, print_row

_CORPORA = {
    "Kruti Dev sentences": "fonts/corpora/krutidev",
    "Preeti sentences": "fonts/corpora/preeti",
    "English sentences and paragraphs": "corpora/*-eng",
    "romanized sentences": "jobs/corpora/romanized-*",
    "romanized chat": "jobs/corpora/chat-latin",
    "romanized words": "corpora/roman-*",
    "names of people": "jobs/corpora/people-latin",
}
# In a shape, A is a capital, a a small letter, 9 a digit, x either of the last two, and h is hex.
_SHAPES = [
    *("AAA-9999", "AA99AAA9999", "A99AA9A9A9", "aa-9999-a", "aaa999", "aaaa-aa99", "xxxxxx"),
    *("xxxxxxxxxx", "AaAa9aA", "hhhhhhhh-hhhh-hhhh", "AA/9999/99", "aa_aaa_99", "9a99-aa"),
    *("A-99.9/a", "#99aa", "aaa.aaa/aa", "AAA9a(99)", "99x99aa"),
]
_ALPHABETS = {
    "A": string.ascii_uppercase,
    "a": string.ascii_lowercase,
    "9": string.digits,
    "x": string.ascii_lowercase + string.digits,
    "h": "0123456789abcdef",
}
_CODES = 100_000


def _codes() -> Iterator[str]:
    rng = random.Random(0)
    for _ in range(_CODES):
        shapes = " ".join(rng.choices(_SHAPES, k=rng.choice([1, 1, 2, 3])))
        yield "".join(rng.choice(_ALPHABETS.get(each, each)) for each in shapes)


def _kinds(data: Path) -> Iterator[tuple[str, list[str]]]:
    for kind, pattern in _CORPORA.items():
        files = sorted(data.glob(f"{pattern}.jsonl.gz"))
        texts = [row["text"] for file in files for row in read_lines(file)]
        yield kind, texts
        for count in (1, 2) if pattern.startswith("fonts") else ():
            words = [[word for word in text.split() if len(word) > 3] for text in texts]
            short = [" ".join(each[1 : 1 + count]) for each in words if len(each) > count]
            yield f"the same, {count} of their longer words alone", short
    files = sorted(data.glob("villages/*.directory.csv.gz"))
    rows = (csv.reader(gzip.decompress(file.read_bytes()).decode().splitlines()) for file in files)
    yield "rows of village lists", [" ".join(row) for table in rows for row in table]
    yield "product codes", list(_codes())


def main() -> None:
    """Print a row for each kind of text."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--show", action="store_true", help="print some false alarms")
    options = parser.parse_args()
    print_header(
        "text", "lines", "read as Kruti Dev", "read as Preeti", "warned of as another font"
    )
    for kind, texts in _kinds(options.data):
        found = [(font := font_of([text])) and font.key for text in texts]
        others = [
            x for x, y in zip(texts, found, strict=True) if not y and looks_like_other_font(x)
        ]
        counts = len(texts), found.count("krutidev"), found.count("preeti"), len(others)
        print_row(kind, *(f"{count:,}" for count in counts))
        if options.show:
            print([x[:80] for x, y in zip(texts, found, strict=True) if y][:8], others[:8])


if __name__ == "__main__":
    main()
