"""Measures `match` on official lists: a village in its own script, among its state's in English."""

import csv
import gzip
from pathlib import Path

from opensearchpy import OpenSearch

from anylipi import Index
from benchmarks.matching import Task, by_match, measures

_COLUMNS = ("name", "district", "subdistrict")


def village_sets(data: Path) -> list[str]:
    """Return the names of the lists in a data folder, such as `villages-tam`."""
    files = sorted(data.glob("villages/*.rows.csv"))
    return [f"villages-{file.name.partition('.')[0]}" for file in files]


def measure_villages(client: OpenSearch, data: Path, name: str, index: str) -> dict[str, float]:
    """Return F1 at a confidence of 0.5, and the share of answers from 0.9 up that are right."""
    stem = data / "villages" / name.partition("-")[2]
    rows, records = _rows(Path(f"{stem}.rows.csv")), _rows(Path(f"{stem}.directory.csv.gz"))
    task = Task(records, rows, [{row["right_id"]} for row in rows])
    directory = Index(client, index).create()
    try:
        directory.add(records)
        answers = by_match(directory, task, _COLUMNS)
    finally:
        directory.drop()
    return {"F1 at 0.5": measures(answers, 0.5)[2], "precision at 0.9": measures(answers, 0.9)[0]}


def _rows(path: Path) -> list[dict[str, str]]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as file:
        return list(csv.DictReader(file))
