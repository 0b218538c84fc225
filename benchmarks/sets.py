"""Reads the query sets of a data folder, and defines the arguments that benchmarks share.

docs/benchmark-data.md describes the folder.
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
    """

    name: str
    corpus: Path
    queries_file: Path
    queries: dict[str, str]
    relevant: dict[str, set[str]]

    @property
    def family(self) -> str:
        return self.name.partition("-")[0]

    @property
    def language(self) -> str:
        return self.name.partition("-")[2]

    @property
    def corpus_name(self) -> str:
        return self.corpus.name.partition(".")[0]


def read_sets(data: Path, patterns: Sequence[str]) -> list[QuerySet]:
    """Return the sets whose names match a pattern such as `news-*`, including those in `jobs/`."""
    sets = read_sets(data / "jobs", patterns) if (data / "jobs").is_dir() else []
    for row in _rows(data / "sets.tsv"):
        if any(fnmatch(row["set"], pattern) for pattern in patterns):
            folder = data / "sets" / row["set"]
            relevant = defaultdict(set)
            for judged in _rows(folder / "qrels.tsv"):
                if int(judged["score"]) > 0:
                    relevant[judged["query-id"]].add(judged["corpus-id"])
            file = folder / "queries.jsonl"
            queries = {query["_id"]: query["text"] for query in read_lines(file)}
            corpus = data / "corpora" / f"{row['corpus']}.jsonl.gz"
            sets.append(QuerySet(row["set"], corpus, file, queries, dict(relevant)))
    return sets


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
