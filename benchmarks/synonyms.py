"""What a dictionary does as synonyms, and what 100,000 rules cost a query.

    python -m benchmarks.synonyms DATA --url URL

The Hindi questions of `plain-hin` search the English paragraphs of `plain-eng`, without and with
GATITOS. Then `lines-hin` is searched without and with rules that are drawn at random from
training words: of other languages, and then of Hindi too, which sets far more of them off.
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
from anylipi.index.internal import InternalIndex
from anylipi.overrides.known_pairs import store_known_pairs
from anylipi.overrides.pair_files import read_known_pairs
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


def mrr(index: Index, asked: Set) -> float:
    rankings = dict(zip(asked.queries, index.rank(list(asked.queries.values())), strict=True))
    return statistics.mean(reciprocal_ranks(rankings, asked.relevant))


def slowdown(client: Any, names: Sequence[str], asked: Set) -> Iterator[str]:
    """Yield the ratio of two indices' median times, taken in turns: new queries, then repeats."""
    indices = [Index(client, name) for name in names]
    for _ in range(2):
        times: list[list[float]] = [[] for _ in indices]
        for text in list(asked.queries.values())[:TIMED]:
            for index, taken in zip(indices, times, strict=True):
                start = time.perf_counter()
                index.search(text)
                taken.append(time.perf_counter() - start)
        yield f"{statistics.median(times[1]) / statistics.median(times[0]):.2f}"


def share_set_off(client: Any, name: str, asked: Set) -> str:
    plans = InternalIndex(client, name).plans(list(asked.queries.values())[:TIMED])
    return f"{statistics.mean(bool(plan.synonyms) for plan in plans):.0%}"


def random_rules(data: Path, languages: str) -> list[list[str]]:
    """Return rules of three phrases, one of them of two words, from languages' training words."""
    files = (data / "pairs" / f"{code}.train.tsv.gz" for code in languages.split())
    words = sorted({word for file in files for row in rows_of(file) for word in row})
    chance = random.Random(0)
    sizes = (1, 1, 2)
    return [[" ".join(chance.sample(words, size)) for size in sizes] for _ in range(MAX_RULES)]


def main() -> None:
    given = parser_for(__doc__).parse_args()
    client, data = connect(given.url), given.data
    sets = {each.name: each for each in read_sets(data, ["plain-*", "lines-hin"])}
    gatitos = rows_of(data / "training" / "gatitos.hi.tsv.gz")[1:]
    runs = [
        ("plain-hin", "plain-eng", "GATITOS", gatitos),
        ("plain-eng", "plain-eng", "GATITOS", gatitos),
        ("lines-hin", "lines-hin", "random, Dravidian", random_rules(data, "tam tel kan mal")),
        ("lines-hin", "lines-hin", "random, with Hindi", random_rules(data, "hin tam ben urd")),
    ]
    figures = ("MRR without", "with", "set a rule off", "time of a new query", "of a repeat")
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
            share = share_set_off(client, names[1], sets[asked])
            print_row(*facts, *ranks, share, *slowdown(client, names, sets[asked]))
        finally:
            for index in indices:
                index.drop()


if __name__ == "__main__":
    main()
