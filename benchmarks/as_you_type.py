"""Measures how well a half-typed query finds its documents, and how early a word is suggested.

    python -m benchmarks.as_you_type DATA --url URL [--sets lines-hin news-ben]

Each query's last word is cut to a fraction of its letters. The baseline is the same search without
`prefix`. Suggestions are tested on words of the corpus that have a Latin spelling of six letters or
more in Aksharantar's development pairs.
"""

import gzip
import random
import re
import statistics
import time
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from anylipi import Index, connect
from anylipi.analyzer import repair, tokenize
from benchmarks.icu import read_lines
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.tables import print_header, print_row

SHARES = (0.5, 0.75, 1)
QUERIES, WORDS, SHORTEST_WORD = 200, 400, 6

Pairs = list[tuple[str, str]]
Spellings = dict[str, list[str]]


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


def suggestion_cells(index: Index, spellings: Spellings, pairs: Pairs) -> Iterator[str]:
    """Yield the share of words suggested after half their letters and all but two, and precision.

    Precision is over the suggestions whose spellings are known. One is right if a spelling of it
    starts as the typed text does, apart from vowel length and doubled letters.
    """
    judged: list[bool] = []
    for length in (lambda latin: len(latin) // 2, lambda latin: len(latin) - 2):
        typed = [latin[: length(latin)] for _, latin in pairs]
        offers = [list(map(repair, index.suggest(text))) for text in typed]
        yield f"{statistics.mean(x in row for (x, _), row in zip(pairs, offers, strict=True)):.2f}"
        for text, row in zip(typed, offers, strict=True):
            known = ([word] if word.isascii() else spellings.get(word) for word in row)
            judged += (any(_plain(x).startswith(_plain(text)) for x in own) for own in known if own)
    yield f"{statistics.mean(judged):.2f}"


def _plain(spelling: str) -> str:
    return re.sub(r"(.)\1+", r"\1", spelling.replace("ee", "i").replace("oo", "u")).replace(
        "w", "v"
    )


def read_spellings(data: Path, language: str, part: str) -> Spellings:
    """Return the Latin spellings of each word in the `dev` or the `train` pairs."""
    found = defaultdict[str, list[str]](list)
    with gzip.open(data / "pairs" / f"{language}.{part}.tsv.gz", "rt", encoding="utf-8") as lines:
        for word, spelling in (line.rstrip("\n").split("\t") for line in lines):
            found[repair(word)].append(spelling)
    return found


def spelt_words(data: Path, each: QuerySet, count: int = WORDS) -> Pairs:
    """Return a sample of the corpus's words, each with a Latin spelling that a person gave it."""
    words = {t.word for document in read_lines(each.corpus) for t in tokenize(document["text"])}
    spelt = read_spellings(data, each.language, "dev").items()
    pairs = [(a, b) for a, own in spelt for b in own if a in words and len(b) >= SHORTEST_WORD]
    return random.Random(0).sample(pairs, min(len(pairs), count))


def main() -> None:
    parser = parser_for(__doc__)
    default = ["lines-hin", "lines-tam", "news-ben", "news-urd", "news-tel", "news-guj"]
    parser.add_argument("--sets", nargs="+", default=default)
    options = parser.parse_args()
    client = connect(options.url)
    shares = (f"MRR at {share:.0%} of the last word" for share in SHARES)
    print_header("set", *shares, "time", "suggested after half", "after all but two", "precision")
    for each in read_sets(options.data, options.sets):
        index = Index(client, f"bench-{each.name}")
        try:
            index.add(read_lines(each.corpus))
            pairs = spelt_words(options.data, each)
            train, dev = (read_spellings(options.data, each.language, x) for x in ("train", "dev"))
            print_row(
                each.name,
                *prefix_cells(client, index.name, each),
                *suggestion_cells(index, train | dev, pairs),
            )
        finally:
            index.drop()


if __name__ == "__main__":
    main()
