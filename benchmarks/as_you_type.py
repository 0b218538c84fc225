"""How soon a half-typed query finds its documents, and how soon a word is suggested.

    python -m benchmarks.as_you_type DATA --url URL [--sets lines-hin news-ben]

Each query's last word is cut to a share of its letters. The baseline is the same search without
`prefix`. Words for suggestions are those of the corpus that Aksharantar's development pairs spell
in six letters or more.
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
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets, reciprocal_ranks

SHARES = (0.5, 0.75, 1)
QUERIES, WORDS, SHORTEST_WORD = 200, 400, 6


def cut(text: str, share: float) -> str:
    before, space, last = text.rpartition(" ")
    return before + space + last[: max(round(len(last) * share), 1)]


def searched(client: Any, name: str, each: Set) -> Iterator[str]:
    """Yield the MRR without and with `prefix` at each share, and the ratio of their times."""
    ids, seconds = list(each.queries)[1::2][:QUERIES], {False: 0.0, True: 0.0}
    for share in SHARES:
        texts, found = [cut(each.queries[key], share) for key in ids], []
        for prefix in seconds:
            # A new one has no word cached.
            anew, start = Index(client, name), time.perf_counter()
            run = dict(zip(ids, anew.rank(texts, prefix=prefix), strict=True))
            seconds[prefix] += time.perf_counter() - start
            found.append(statistics.mean(reciprocal_ranks(run, each.relevant)))
        yield f"{found[0]:.2f} → {found[1]:.2f}"
    yield f"{seconds[True] / seconds[False]:.1f}"


def suggested(index: Index, pairs: Sequence[tuple[str, str]]) -> Iterator[str]:
    """Yield the share of words among 8 suggestions after half of their letters, and all but two."""
    for length in (lambda latin: len(latin) // 2, lambda latin: len(latin) - 2):
        offers = ((word, index.suggest(latin[: length(latin)])) for word, latin in pairs)
        yield f"{statistics.mean(word in map(repair, found) for word, found in offers):.2f}"


def spelt_words(data: Path, each: Set, count: int = WORDS) -> list[tuple[str, str]]:
    """Return words of a set's corpus with a person's Latin spelling of each."""
    words = {t.word for document in read_lines(each.corpus) for t in tokenize(document["text"])}
    file = data / "pairs" / f"{each.corpus_name[-3:]}.dev.tsv.gz"
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        spelt = [line.rstrip("\n").split("\t") for line in lines]
    pairs = [(repair(a), b) for a, b in spelt if repair(a) in words and len(b) >= SHORTEST_WORD]
    return random.Random(0).sample(pairs, min(len(pairs), count))


def main() -> None:
    parser = parser_for(__doc__)
    default = ["lines-hin", "lines-tam", "news-ben", "news-urd", "news-tel", "news-guj"]
    parser.add_argument("--sets", nargs="+", default=default)
    given = parser.parse_args()
    client = connect(given.url)
    shares = (f"MRR at {share:.0%} of the last word" for share in SHARES)
    print_header("set", *shares, "time", "suggested after half", "after all but two")
    for each in read_sets(given.data, given.sets):
        index = Index(client, f"bench-{each.name}")
        try:
            index.add(read_lines(each.corpus))
            pairs = spelt_words(given.data, each)
            print_row(each.name, *searched(client, index.name, each), *suggested(index, pairs))
        finally:
            index.drop()


if __name__ == "__main__":
    main()
