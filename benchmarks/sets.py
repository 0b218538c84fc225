"""Reads the query sets of a data folder, and defines the arguments that benchmarks share.

benchmarks/README.md describes the folder.
"""

import argparse
import csv
from collections import defaultdict
from collections.abc import Mapping, Sequence
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from benchmarks.icu import DEPTH, read_lines


class QuerySet(NamedTuple):
    """Queries and judgments for one corpus, under a name such as `news-hin`.

    `queries` maps each query's id to its text, and `relevant` to the ids of its relevant documents.
    `neutral` has those judged 0, which count neither way.
    """

    name: str
    corpus: Path
    queries_file: Path
    queries: dict[str, str]
    relevant: dict[str, set[str]]
    neutral: Mapping[str, set[str]] = {}

    @property
    def family(self) -> str:
        return self.name.partition("-")[0]

    @property
    def language(self) -> str:
        return self.name.partition("-")[2]


def read_sets(data: Path, patterns: Sequence[str]) -> list[QuerySet]:
    """Return the sets whose names match a pattern such as `news-*`, in subfolders too.

    A set whose name has no family takes its folder's, as `fonts-preeti` does.
    """
    sets = []
    for listing in [*sorted(data.glob("*/sets.tsv")), data / "sets.tsv"]:
        folder = listing.parent
        for row in _rows(listing):
            name = row["set"] if "-" in row["set"] else f"{folder.name}-{row['set']}"
            if any(fnmatch(name, pattern) for pattern in patterns):
                corpus = folder / "corpora" / f"{row['corpus']}.jsonl.gz"
                sets.append(_read_set(name, corpus, folder / "sets" / row["set"]))
    return sets


def _read_set(name: str, corpus: Path, folder: Path) -> QuerySet:
    relevant, neutral = defaultdict(set), defaultdict(set)
    for row in _rows(folder / "qrels.tsv"):
        (relevant if int(row["score"]) > 0 else neutral)[row["query-id"]].add(row["corpus-id"])
    file = folder / "queries.jsonl"
    queries = {query["_id"]: query["text"] for query in read_lines(file)}
    return QuerySet(name, corpus, file, queries, dict(relevant), dict(neutral))


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def reciprocal_ranks(
    run: Mapping[str, Sequence[tuple[str, float]]], relevant: Mapping[str, set[str]]
) -> list[float]:
    """Return 1 / rank of each query's first relevant hit, or 0 if its top 10 have none."""
    return [
        next((1 / n for n, (hit, _) in enumerate(hits[:DEPTH], 1) if hit in relevant[query]), 0.0)
        for query, hits in run.items()
    ]


def parser_for(description: str | None) -> argparse.ArgumentParser:
    """Return a parser with the arguments that the benchmarks share: the data and the URL."""
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder of sets.tsv, sets/ and corpora/")
    parser.add_argument("--url", required=True, help="an OpenSearch with no bench-* indices")
    return parser
