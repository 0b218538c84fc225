"""What a dictionary does as synonyms, and what 100,000 rules cost a query.

    python -m benchmarks.synonyms DATA --url URL

The Hindi questions of `plain-hin` search the English paragraphs of `plain-eng`, without and with
GATITOS. Then `lines-hin` is searched without and with rules that are drawn at random from
the training words of four languages.
"""

import gzip
import random
import statistics
import tempfile
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from anylipi import Index, connect
from anylipi.cluster import Cluster
from anylipi.relevance.pair_files import read_known_pairs
from anylipi.relevance.stored_pairs import store_known_pairs
from anylipi.search.synonyms.table import MAX_RULES
from benchmarks.icu import read_lines
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets, reciprocal_ranks

TIMED = 100


def rows_of(file: Path) -> list[list[str]]:
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        return [line.rstrip("\n").split("\t") for line in lines]


def store(client: Any, name: str, rules: Iterable[Sequence[str]]) -> float:
    """Store rules by way of a Solr file, and return the seconds that it took."""
    lines = (", ".join(phrase.replace(",", r"\,") for phrase in rule) + "\n" for rule in rules)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "synonyms.txt")).write_text("".join(lines), encoding="utf-8")
        start = time.perf_counter()
        store_known_pairs(Cluster(client), name, *read_known_pairs(file))
        return time.perf_counter() - start


def measure(client: Any, name: str, asked: Set) -> tuple[float, float, float]:
    """Return the MRR, and the median milliseconds of a new query and of a repeated one."""
    rankings = Index(client, name).rank(list(asked.queries.values()))
    ranks = reciprocal_ranks(dict(zip(asked.queries, rankings, strict=True)), asked.relevant)
    index, medians = Index(client, name), []
    for _ in range(2):
        times = []
        for text in list(asked.queries.values())[:TIMED]:
            start = time.perf_counter()
            index.search(text)
            times.append(1000 * (time.perf_counter() - start))
        medians.append(statistics.median(times))
    return statistics.mean(ranks), *medians


def random_rules(data: Path) -> list[list[str]]:
    """Return rules of three phrases, a third of them of two words, in several scripts."""
    files = (data / "pairs" / f"{code}.train.tsv.gz" for code in ("hin", "tam", "ben", "urd"))
    words = sorted({word for file in files for row in rows_of(file) for word in row})
    chance = random.Random(0)
    sizes = (1, 1, 2)
    return [[" ".join(chance.sample(words, size)) for size in sizes] for _ in range(MAX_RULES)]


def main() -> None:
    given = parser_for(__doc__).parse_args()
    client = connect(given.url)
    sets = {each.name: each for each in read_sets(given.data, ["plain-*", "lines-hin"])}
    gatitos = rows_of(given.data / "training" / "gatitos.hi.tsv.gz")[1:]
    runs = [
        (sets["plain-eng"], [sets["plain-hin"], sets["plain-eng"]], gatitos),
        (sets["lines-hin"], [sets["lines-hin"]], random_rules(given.data)),
    ]
    columns = ("MRR without", "with", "new query, time with / without", "repeated query")
    print_header("queries", "corpus", "rules", "seconds to store", *columns)
    for corpus, asked, rules in runs:
        index = Index(client, f"bench-{corpus.name}")
        try:
            index.add(read_lines(corpus.corpus))
            # The first round warms the cluster up.
            before = [measure(client, index.name, each) for each in asked * 2][len(asked) :]
            seconds = store(client, index.name, rules)
            for each, old in zip(asked, before, strict=True):
                new = measure(client, index.name, each)
                ratios = (f"{a / b:.2f}" for a, b in zip(new[1:], old[1:], strict=True))
                facts = (each.name, corpus.name, f"{len(rules):,}", f"{seconds:.0f}")
                print_row(*facts, old[0], new[0], *ratios)
        finally:
            index.drop()


if __name__ == "__main__":
    main()
