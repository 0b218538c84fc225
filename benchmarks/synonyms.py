"""Measures what a bilingual dictionary gains as synonyms, and what 100,000 rules cost a query.

    python -m benchmarks.synonyms DATA --url URL

First the Hindi questions of `plain-hin` search the English paragraphs of `plain-eng`, without and
with GATITOS as synonyms. Then `lines-hin` is searched without and with random rules made of
training words. One set of rules uses only other languages. The other includes Hindi, so far more of
its rules are triggered.
"""

import gzip
import random
import statistics
import tempfile
import time
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from anylipi import Index, connect
from anylipi.cluster import Cluster
from anylipi.index import searcher_of
from anylipi.overrides.known_pairs import store_known_pairs
from anylipi.overrides.pair_files import read_known_pairs
from anylipi.search.synonyms.table import MAX_RULES
from benchmarks.icu import read_lines
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.tables import print_header, print_row

TIMED_QUERIES = 100


def rows_of(file: Path) -> list[list[str]]:
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        return [line.rstrip("\n").split("\t") for line in lines]


def store(client: Any, name: str, rules: Iterable[Sequence[str]]) -> float:
    """Store rules by loading them as a Solr synonyms file, and return the seconds that it took."""
    lines = (", ".join(phrase.replace(",", r"\,") for phrase in rule) + "\n" for rule in rules)
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "synonyms.txt")).write_text("".join(lines), encoding="utf-8")
        start = time.perf_counter()
        store_known_pairs(Cluster(client), name, *read_known_pairs(file))
        return time.perf_counter() - start


def mrr(index: Index, asked: QuerySet) -> float:
    rankings = dict(zip(asked.queries, index.rank(list(asked.queries.values())), strict=True))
    return statistics.mean(reciprocal_ranks(rankings, asked.relevant))


def slowdown(client: Any, names: Sequence[str], asked: QuerySet) -> Iterator[str]:
    """Yield the second index's median latency over the first's: for new queries, then repeats."""
    indices = [Index(client, name) for name in names]
    for _ in range(2):
        times: list[list[float]] = [[] for _ in indices]
        for text in list(asked.queries.values())[:TIMED_QUERIES]:
            for index, taken in zip(indices, times, strict=True):
                start = time.perf_counter()
                index.search(text)
                taken.append(time.perf_counter() - start)
        yield f"{statistics.median(times[1]) / statistics.median(times[0]):.2f}"


def share_triggered(client: Any, name: str, asked: QuerySet) -> str:
    """Return the percentage of queries that trigger a rule."""
    plans = searcher_of(Index(client, name)).plans(
        list(asked.queries.values())[:TIMED_QUERIES], (), False
    )
    return f"{statistics.mean(bool(plan.synonyms) for plan in plans):.0%}"


def random_rules(data: Path, languages: str) -> list[list[str]]:
    """Return random rules from the languages' training words: two words and a phrase in each."""
    files = (data / "pairs" / f"{code}.train.tsv.gz" for code in languages.split())
    words = sorted({word for file in files for row in rows_of(file) for word in row})
    rng = random.Random(0)
    sizes = (1, 1, 2)
    return [[" ".join(rng.sample(words, size)) for size in sizes] for _ in range(MAX_RULES)]


def main() -> None:
    options = parser_for(__doc__).parse_args()
    client, data = connect(options.url), options.data
    sets = {each.name: each for each in read_sets(data, ["plain-*", "lines-hin"])}
    gatitos = rows_of(data / "training" / "gatitos.hi.tsv.gz")[1:]
    runs = [
        ("plain-hin", "plain-eng", "GATITOS", gatitos),
        ("plain-eng", "plain-eng", "GATITOS", gatitos),
        ("lines-hin", "lines-hin", "random, Dravidian", random_rules(data, "tam tel kan mal")),
        ("lines-hin", "lines-hin", "random, with Hindi", random_rules(data, "hin tam ben urd")),
    ]
    figures = ("MRR without", "with", "trigger a rule", "time of a new query", "of a repeat")
    print_header("queries", "corpus", "rules", "seconds to store", *figures)
    for asked, corpus, label, rules in runs:
        names = ["bench-without", "bench-with"]
        indices = [Index(client, name).create() for name in names]
        try:
            for index in indices:
                index.add(read_lines(sets[corpus].corpus))
            facts = (
                asked,
                corpus,
                f"{len(rules):,}: {label}",
                f"{store(client, names[1], rules):.0f}",
            )
            ranks = [mrr(Index(client, name), sets[asked]) for name in names]
            share = share_triggered(client, names[1], sets[asked])
            print_row(*facts, *ranks, share, *slowdown(client, names, sets[asked]))
        finally:
            for index in indices:
                index.drop()


if __name__ == "__main__":
    main()
