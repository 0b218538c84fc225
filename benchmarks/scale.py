"""Indexing and search as a corpus grows, as ratios to the corpus itself.

    python -m benchmarks.scale DATA --url URL [--documents N ...]

A larger corpus is made of new sentences: each is half of one sentence and half of another, and one
word from the `words` corpora of the data, so that the vocabulary grows as well.
"""

import json
import random
import tempfile
from pathlib import Path
from statistics import median

from anylipi import Index
from benchmarks import icu
from benchmarks.processes import ANYLIPI, cost_of
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets
from benchmarks.speed import percentiles, timed

_NAME = "bench-scale"


def write_corpus(path: Path, texts: list[str], words: list[str], size: int) -> None:
    """Write the texts, and then made-up ones until there are `size`."""
    draw = random.Random(0)
    split = [text.split() for text in texts]
    with path.open("w", encoding="utf-8") as file:
        for number in range(size):
            first, second = split[number % len(split)], draw.choice(split)
            if number >= len(split):
                first = [*first[: len(first) // 2], draw.choice(words), *second[len(second) // 2 :]]
            print(
                json.dumps({"_id": str(number), "text": " ".join(first)}, ensure_ascii=False),
                file=file,
            )


def measure(url: str, of: Set, corpus: Path) -> list[float]:
    """Return the seconds to index, the writer's megabytes, the seconds to search, and more."""
    client, where = icu.connect(url), ("--index", _NAME, "--url", url)
    index = Index(client, _NAME)
    try:
        indexing = cost_of(*ANYLIPI, "index", corpus, *where)
        search = (
            *ANYLIPI,
            "search",
            "--queries",
            of.queries_file,
            "--run",
            f"{corpus}.run",
            *where,
        )
        seconds = median(cost_of(*search).seconds for _ in range(3))
        p50, _ = percentiles(timed(index.search, of.queries.values()))
        client.indices.flush(index=f"{_NAME}*")
        stats = client.indices.stats(index=f"{_NAME}*", metric="store")["_all"]["primaries"]
        words = client.count(index=f"{_NAME}-vocabulary")["count"]
        return [*indexing, seconds, p50, stats["store"]["size_in_bytes"] / 1e6, words]
    finally:
        index.drop()


def main() -> None:
    """Print a row for each size."""
    parser = parser_for(__doc__)
    parser.add_argument("--set", default="lines-hin")
    parser.add_argument("--documents", type=int, nargs="+", help="default: tenfold, and a million")
    options = parser.parse_args()
    (of,) = read_sets(options.data, [options.set])
    texts = [row["text"] for row in icu.read_lines(of.corpus)]
    lists = read_sets(options.data, ["words-*"])
    words = [row["text"] for each in lists for row in icu.read_lines(each.corpus)]
    print_header(
        *("documents", "words", "index, s", "ratio per document", "writer, MB", "disk, MB"),
        *("all queries, s", "ratio", "one query p50, ms", "ratio"),
    )
    base: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for size in (len(texts), *(options.documents or (10 * len(texts), 1_000_000))):
            write_corpus(corpus := Path(folder, "corpus.jsonl"), texts, words, size)
            index, memory, search, p50, disk, count = measure(options.url, of, corpus)
            base = base or [index / size, search, p50]
            print_row(
                *(f"{size:,}", f"{count:,}", f"{index:.0f}", f"{index / size / base[0]:.2f}"),
                *(f"{memory:.0f}", f"{disk:.0f}", f"{search:.1f}", f"{search / base[1]:.2f}"),
                *(f"{p50:.0f}", f"{p50 / base[2]:.2f}"),
            )


if __name__ == "__main__":
    main()
