"""Measures indexing and search as a corpus grows. Ratios are to the ICU stack and plain `match`.

    python -m benchmarks.scale DATA --url URL [--documents N ...]

The corpus is enlarged with synthetic sentences. Each joins halves of two real sentences around one
word from the `words` corpora, so that the vocabulary grows too.
"""

import json
import random
import tempfile
from pathlib import Path
from statistics import median

from anylipi import Index
from anylipi.index import searcher_of
from benchmarks import icu
from benchmarks.processes import ANYLIPI, ICU, cost_of
from benchmarks.sets import QuerySet, parser_for, read_sets
from benchmarks.speed import in_own_words, latencies
from benchmarks.tables import print_header, print_row

_OURS, _BASELINES = "bench-scale-anylipi", ("bench-scale-icu", "bench-scale-plain")
_QUERIES = 200


def write_corpus(path: Path, texts: list[str], words: list[str], size: int) -> None:
    """Write the texts as JSON Lines, and then synthetic ones until there are `size`."""
    rng = random.Random(0)
    split = [text.split() for text in texts]
    with path.open("w", encoding="utf-8") as file:
        for number in range(size):
            first, second = split[number % len(split)], rng.choice(split)
            if number >= len(split):
                first = [*first[: len(first) // 2], rng.choice(words), *second[len(second) // 2 :]]
            print(
                json.dumps({"_id": str(number), "text": " ".join(first)}, ensure_ascii=False),
                file=file,
            )


def measure(url: str, of: QuerySet, corpus: Path) -> list[object]:
    """Index and search a corpus with each system, and return the cells of its table row."""
    client, rest = icu.connect(url), ("index", corpus, "--url", url, "--index")
    try:
        indexing = cost_of(*ANYLIPI, *rest, _OURS)
        theirs = cost_of(*ICU, *rest, _BASELINES[0]).seconds
        plain = cost_of(*ICU, *rest, _BASELINES[1], "--standard").seconds
        client.indices.flush(index=f"{_OURS}*")
        stats = client.indices.stats(index=f"{_OURS}*", metric="store")["_all"]["primaries"]
        texts = list(dict.fromkeys(of.queries.values()))
        first = cost_of(*ANYLIPI, "search", texts[0], "--url", url, "--index", _OURS).seconds
        # The other queries warm the engine up.
        own = [*in_own_words(Index(client, _OURS), texts).items()]
        latencies(Index(client, _OURS), client, _BASELINES, own[_QUERIES:])
        index = Index(client, _OURS)
        new, _, again, _ = latencies(index, client, _BASELINES, own[:_QUERIES])
        once = ("search", texts[0], "--url", url, "--index", _OURS)
        command = median(cost_of(*ANYLIPI, *once).seconds for _ in range(5))
        segments = searcher_of(index).state().planner.lexicon.segments
        arrays = [array for each in segments for array in (*each.words, *each.trie)]
        return [
            f"{max(map(len, segments)):,}",
            _with_ratio(indexing.seconds, theirs, plain),
            f"{indexing.megabytes:.0f}",
            f"{stats['store']['size_in_bytes'] / 1e6:.0f}",
            _with_ratio(*new[1:]),
            _with_ratio(*again[1:]),
            f"{first:.1f}",
            f"{command:.2f}",
            f"{sum(each.nbytes for each in arrays) / 1e6:.0f}",
        ]
    finally:
        Index(client, _OURS).drop()
        client.indices.delete(index=",".join(_BASELINES), ignore_unavailable=True)


def _with_ratio(ours: float, theirs: float, plain: float) -> str:
    return f"{ours:.0f} ({ours / theirs:.2f}, {ours / plain:.2f})"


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
        *("documents", "words", "indexing, s", "writer, MB", "disk, MB"),
        *(
            "a new query, p50 ms",
            "the same again",
            "first command, s",
            "later ones, s",
            "lexicon, MB",
        ),
    )
    with tempfile.TemporaryDirectory() as folder:
        for size in options.documents or (10 * len(texts), 1_000_000):
            write_corpus(corpus := Path(folder, "corpus.jsonl"), texts, words, size)
            print_row(f"{size:,}", *measure(options.url, of, corpus))


if __name__ == "__main__":
    main()
