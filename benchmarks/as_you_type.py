"""Measures how well a half-typed query finds its documents, and how early a word is suggested.

    python -m benchmarks.as_you_type DATA --url URL [--sets lines-hin news-ben]

Each query's last word is cut to a fraction of its letters. The baseline is the same search without
`prefix`. Suggestions are tested on words of the corpus that have a Latin spelling of six letters or
more in Aksharantar's development pairs.
"""

import gzip
import random
import statistics
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from anylipi import Index, connect
from anylipi.analyzer import repair, tokenize
from benchmarks.icu import read_lines
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.tables import print_header, print_row

SHARES = (0.5, 0.75, 1)
QUERIES, WORDS, SHORTEST_WORD = 200, 400, 6


def cut(text: str, share: float) -> str:
    """Cut the text's last word to a share of its letters, keeping at least one."""
    before, space, last = text.rpartition(" ")
    return before + space + last[: max(round(len(last) * share), 1)]


def prefix_cells(client: Any, name: str, each: QuerySet) -> Iterator[str]:
    """Yield the MRR without and with `prefix` at each share, and the ratio of their times."""
    ids, seconds = list(each.queries)[1::2][:QUERIES], {False: 0.0, True: 0.0}
    for share in SHARES:
        texts, found = [cut(each.queries[key], share) for key in ids], []
        for prefix in seconds:
            # A new Index starts with empty caches, so that both are timed alike.
            fresh, start = Index(client, name), time.perf_counter()
            run = dict(zip(ids, fresh.rank(texts, prefix=prefix), strict=True))
            seconds[prefix] += time.perf_counter() - start
            found.append(statistics.mean(reciprocal_ranks(run, each.relevant)))
        yield f"{found[0]:.2f} → {found[1]:.2f}"
    yield f"{seconds[True] / seconds[False]:.1f}"


def suggestion_cells(index: Index, pairs: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Yield the share of words that are suggested after half their letters, then all but two."""
    for length in (lambda latin: len(latin) // 2, lambda latin: len(latin) - 2):
        offers = ((word, index.suggest(latin[: length(latin)])) for word, latin in pairs)
        yield f"{statistics.mean(word in map(repair, found) for word, found in offers):.2f}"


def spelt_words(data: Path, each: QuerySet, count: int = WORDS) -> list[tuple[str, str]]:
    """Return a sample of the corpus's words, each with a Latin spelling that a person gave it."""
    words = {t.word for document in read_lines(each.corpus) for t in tokenize(document["text"])}
    file = data / "pairs" / f"{each.language}.dev.tsv.gz"
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        spelt = [line.rstrip("\n").split("\t") for line in lines]
    pairs = [(repair(a), b) for a, b in spelt if repair(a) in words and len(b) >= SHORTEST_WORD]
    return random.Random(0).sample(pairs, min(len(pairs), count))


def main() -> None:
    parser = parser_for(__doc__)
    default = ["lines-hin", "lines-tam", "news-ben", "news-urd", "news-tel", "news-guj"]
    parser.add_argument("--sets", nargs="+", default=default)
    options = parser.parse_args()
    client = connect(options.url)
    shares = (f"MRR at {share:.0%} of the last word" for share in SHARES)
    print_header("set", *shares, "time", "suggested after half", "after all but two")
    for each in read_sets(options.data, options.sets):
        index = Index(client, f"bench-{each.name}")
        try:
            index.add(read_lines(each.corpus))
            pairs = spelt_words(options.data, each)
            print_row(
                each.name, *prefix_cells(client, index.name, each), *suggestion_cells(index, pairs)
            )
        finally:
            index.drop()


if __name__ == "__main__":
    main()
