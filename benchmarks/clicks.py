"""Tunes on simulated clicks: spoils an index's weights, logs made-up users, and mends them.

    python -m benchmarks.clicks DATA --url URL

No person clicked. A simulated user sends one of a set's queries, and clicks by the true judgments.
"""

import csv
import random
import sys
import tempfile
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from anylipi import Index, connect
from anylipi.relevance import convert_judgments, evaluate, tune
from anylipi.relevance.judgments import read_judgments
from benchmarks.icu import read_lines
from benchmarks.processes import ANYLIPI, cost_of
from benchmarks.sets import QuerySet, parser_for, read_sets
from benchmarks.tables import print_header, print_row

HEADER = ("query", "docid", "position", "clicked")
SEARCHES = 40_000
# Each document gets another one's text as its `related`, which these weights then favour.
SPOILED = {"fields": {"text": 0.3, "related": 3}}


class Users(NamedTuple):
    """How likely people are to look at a position, and to click a hit that they look at.

    With `stop`, they are that likely to leave after a click on a right hit.
    """

    examine: Callable[[int], float]
    right: float = 0.7
    wrong: float = 0.07
    stop: float = 0.0


# Only the first and the last look as the click model assumes.
USERS = {
    "look at 1 / position": Users(lambda position: 1 / position),
    "patient: 1 / √position": Users(lambda position: position**-0.5),
    "hasty: 0.6 as much at each step": Users(lambda position: 0.6 ** (position - 1)),
    "leave after a right hit": Users(lambda position: 0.9 ** (position - 1), stop=0.6),
    "seldom click: 0.2 and 0.02": Users(lambda position: 1 / position, right=0.2, wrong=0.02),
}


def simulate(
    rankings: Mapping[str, Sequence[str]],
    relevant: Mapping[str, Mapping[str, float]],
    users: Users,
    searches: int,
) -> Iterator[tuple[str, str, int, int]]:
    """Yield a log's rows. The n-th query is asked in proportion to 1 / √n."""
    chance, texts = random.Random(0), list(rankings)
    popularity = [rank**-0.5 for rank in range(1, len(texts) + 1)]
    for text in chance.choices(texts, popularity, k=searches):
        has_left = False
        for position, name in enumerate(rankings[text], 1):
            is_right = relevant[text].get(name, 0) > 0
            likelihood = users.examine(position) * (users.right if is_right else users.wrong)
            is_clicked = not has_left and chance.random() < likelihood
            has_left |= is_clicked and is_right and chance.random() < users.stop
            yield text, name, position, int(is_clicked)


def write_log(path: Path, rows: Iterator[Sequence[object]]) -> None:
    """Write rows under the header of a log."""
    with path.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out).writerow(HEADER)
        csv.writer(out).writerows(rows)


def misleading_index(client: Any, asked: QuerySet) -> Index:
    """Index a corpus with a misleading second field."""
    documents = list(read_lines(asked.corpus))
    others = random.Random(0).sample(documents, len(documents))
    index = Index(client, f"bench-{uuid.uuid4().hex[:8]}").create(["text", "related"])
    index.add(
        own | {"related": other["text"]} for own, other in zip(documents, others, strict=True)
    )
    return index


def agreement(
    rated: Mapping[str, Mapping[str, float]], truth: Mapping[str, Mapping[str, float]]
) -> tuple[int, float, float]:
    """Return the number of ratings, and the share that is right of those above 0 and at 0."""
    pairs = [(x > 0, name in truth[text]) for text, own in rated.items() for name, x in own.items()]
    shares = ([right == side for found, right in pairs if found == side] for side in (True, False))
    above, zeros = (sum(each) / max(len(each), 1) for each in shares)
    return len(pairs), above, zeros


def measure(client: Any, asked: QuerySet, folder: Path) -> Iterator[list[str]]:
    """Yield a row of the table for each kind of user. Only half of the queries are in the log."""
    truth = {asked.queries[key]: dict.fromkeys(ids, 1.0) for key, ids in asked.relevant.items()}
    logged, unseen = (dict(list(truth.items())[half::2]) for half in (0, 1))
    index, log, ratings = (
        misleading_index(client, asked),
        folder / "log.csv",
        folder / "ratings.csv",
    )

    def quality() -> str:
        return f"{evaluate(client, index.name, unseen).metrics['ndcg@10']:.2f}"

    try:
        usual = quality()
        for name, users in USERS.items():
            index.weights.store(SPOILED)
            spoiled, found = quality(), index.rank(list(logged))
            rankings = {
                text: [x for x, _ in hits] for text, hits in zip(logged, found, strict=True)
            }
            write_log(log, simulate(rankings, truth, users, SEARCHES))
            convert_judgments(log, ratings, clicks=True)
            count, above, zeros = agreement(read_judgments(ratings).ratings, truth)
            tune(client, index.name, ratings, rated_only=True, store=True)
            cells = [asked.name, name, f"{count:,}", f"{above:.2f}", f"{zeros:.2f}"]
            yield [*cells, usual, spoiled, quality()]
    finally:
        index.drop()


def reading_cost(folder: Path) -> str:
    """Return the cost of rating from a million rows, beside that of only parsing them."""
    rankings = {f"चावल {n}": [f"{n}-{position}" for position in range(10)] for n in range(20_000)}
    truth = {text: dict.fromkeys(hits[::3], 1.0) for text, hits in rankings.items()}
    write_log(
        log := folder / "log.csv", simulate(rankings, truth, next(iter(USERS.values())), 100_000)
    )
    ours = cost_of(*ANYLIPI, "judgments", log, folder / "ratings.csv", "--clicks")
    parsing = "import csv, sys; sum(1 for _ in csv.DictReader(open(sys.argv[1], encoding='utf-8')))"
    ratio = ours.seconds / cost_of(sys.executable, "-c", parsing, log).seconds
    took = f"{ours.seconds:.0f} s ({ratio:.1f} times csv.DictReader's)"
    return f"A million rows: {took}, {ours.megabytes:.0f} MB"


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=["news-hin"], metavar="PATTERN")
    arguments = parser.parse_args()
    client = connect(arguments.url)
    with tempfile.TemporaryDirectory() as folder:
        # This comes first, since a child's peak memory starts from that of its parent.
        print(reading_cost(Path(folder)))
        shares = "right, above 0", "right, at 0"
        print_header("set", "simulated users", "ratings", *shares, "default", "spoiled", "tuned")
        for asked in read_sets(arguments.data, arguments.sets):
            for row in measure(client, asked, Path(folder)):
                print_row(*row)


if __name__ == "__main__":
    main()
