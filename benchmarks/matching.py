"""Measures how well `match` finds people, and whether its confidence is calibrated.

    python -m benchmarks.matching DATA --url URL

Half of the people who are looked up are not in the index. A row is answered if its best record
reaches the threshold. Precision is the share of answers that are right. Recall is the share of the
people in the index who get a right answer. `synthetic_people` generates the synthetic lists.
"""

import gc
import random
import time
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice, pairwise
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from opensearchpy import OpenSearch

from anylipi import Index
from benchmarks import icu, synthetic_people
from benchmarks.sets import QuerySet, parser_for, read_sets
from benchmarks.tables import print_header, print_row

_THRESHOLDS = (0.2, 0.5, 0.9)
_BINS = (0, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 1.001)
_SETS = ("people-*", "initials-*", "towns-*")
_COLUMNS = ("name", "father", "village")
_ROWS = 4000
_SHARDS = {"number_of_shards": 2}


class Answer(NamedTuple):
    """A row's best record: its confidence, whether it is right, and whether a right one exists."""

    confidence: float
    is_right: bool
    is_indexed: bool


class Task(NamedTuple):
    """Records to index, and rows with the ids that are right for each."""

    records: list[dict[str, str]]
    rows: list[dict[str, str]]
    right: list[set[str]]


def real(of: QuerySet) -> Task:
    """Return a task from a real list, with the relevant records of half of its queries removed.

    Queries are taken two at a time, so that the tuning half and the held-out half lose equally.
    """
    removed = {id for n, query in enumerate(of.queries) if n % 4 < 2 for id in of.relevant[query]}
    kept = (each for each in icu.read_lines(of.corpus) if each["_id"] not in removed)
    return Task(
        [{"id": each["_id"], "name": each["text"]} for each in kept],
        [{"name": text} for text in of.queries.values()],
        [of.relevant[query] - removed for query in of.queries],
    )


def synthetic(data: Path, language: str, size: int) -> Task:
    """Return a task from a synthetic list. The relatives of removed people stay in the index."""
    rng, count = random.Random(1), min(_ROWS, size)
    people = list(islice(synthetic_people.people(data, language, rng), size + count // 2))
    asked = rng.sample(range(len(people)), count)
    removed = set(asked[::2])
    return Task(
        [person.record(number) for number, person in enumerate(people) if number not in removed],
        [people[number].row(rng) for number in asked],
        [set() if number in removed else {str(number)} for number in asked],
    )


def by_match(index: Index, task: Task, on: Sequence[str]) -> list[Answer]:
    """Return the answers of `match`."""
    found = index.match(task.rows, on)
    return _answers(task, ([(each.id, each.confidence) for each in links] for links in found))


def by_strict(index: Index, task: Task) -> list[Answer]:
    """Return the baseline's answers: the first hit of `--strict` for the name."""
    found = index.rank([row["name"] for row in task.rows], size=1, strict=True)
    return _answers(task, ([(id, 1.0) for id, _ in hits] for hits in found))


def _answers(task: Task, found: Iterable[list[tuple[str, float]]]) -> list[Answer]:
    return [
        Answer(best[0][1] if best else 0, bool(best) and best[0][0] in right, bool(right))
        for best, right in zip(found, task.right, strict=True)
    ]


def measures(answers: Sequence[Answer], threshold: float) -> tuple[float, float, float]:
    """Return precision, recall and F1."""
    given = [each.is_right for each in answers if each.confidence >= threshold]
    indexed = sum(each.is_indexed for each in answers)
    return (
        sum(given) / max(len(given), 1),
        sum(given) / indexed,
        2 * sum(given) / (len(given) + indexed),
    )


def calibration(answers: Sequence[Answer]) -> Iterator[str]:
    """Yield a cell for each confidence bin: the share of right answers, and the bin's size."""
    for low, high in pairwise(_BINS):
        inside = [each.is_right for each in answers if low <= each.confidence < high]
        yield f"{fmean(inside):.2f} ({len(inside)})" if inside else ""


def _run(
    client: OpenSearch, name: str, task: Task, columns: Iterable[Sequence[str]]
) -> Iterator[tuple[str, list[Answer]]]:
    """Print a row and yield the answers for each choice of columns. Each starts with no cache."""
    index = Index(client, "bench-matching").create(settings=_SHARDS)
    try:
        index.add(task.records)
        # Otherwise the garbage collector keeps scanning the task's records, and slows the timings.
        gc.freeze()
        start = time.perf_counter()
        strict = measures(by_strict(index, task), 1)[2]
        baseline = time.perf_counter() - start
        for on in columns:
            start = time.perf_counter()
            answers = by_match(Index(client, index.name), task, on)
            seconds = time.perf_counter() - start
            found = [measures(answers, threshold) for threshold in _THRESHOLDS]
            cells = [
                f"{precision:.2f}, {recall:.2f}" * bool(recall) for precision, recall, _ in found
            ]
            speed = f"{len(answers) / seconds:.0f} ({baseline / seconds:.1f})"
            label = f"{name}, {len(on)} columns" if len(on) > 1 else name
            held_out = measures(answers[1::2], 0.5)[2] if len(task.rows[0]) == 1 else ""
            print_row(label, strict, measures(answers, 0.5)[2], held_out, *cells, speed)
            yield label, answers
    finally:
        index.drop()


def main() -> None:
    """Print a table of accuracy and speed, and one of calibration."""
    parser = parser_for(__doc__)
    parser.add_argument("--languages", nargs="*", default=["hin", "tam", "urd"])
    parser.add_argument("--size", type=int, default=100_000, help="people in a synthetic list")
    options = parser.parse_args()
    client = icu.connect(options.url)
    at = [f"precision, recall at {threshold}" for threshold in _THRESHOLDS]
    print_header("list", "F1, --strict", "F1 at 0.5", "held out", *at, "rows a second (ratio)")
    pooled: dict[str, list[Answer]] = {}
    for each in read_sets(options.data, _SETS):
        for _, answers in _run(client, each.name, real(each), [_COLUMNS[:1]]):
            pooled.setdefault(each.name.partition("-")[0], []).extend(answers)
    for language in options.languages:
        task = synthetic(options.data, language, options.size)
        for label, answers in _run(client, f"synthetic {language}", task, [_COLUMNS[:1], _COLUMNS]):
            pooled.setdefault(label.replace(f" {language}", ""), []).extend(answers)
    print_header("right, by confidence", *(f"from {low}" for low in _BINS[:-1]))
    for name, answers in pooled.items():
        print_row(name, *calibration(answers))


if __name__ == "__main__":
    main()
