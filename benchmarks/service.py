"""Measures the service's latency under load, and how well it corrects typos.

    python -m benchmarks.service DATA [--set lines-hin] [--seconds 300] [--clients 16]

It indexes the set's corpus on ANYLIPI_URL or the local engine, runs `anylipi serve`, and prints
Markdown. The baseline is a plain `match` on the same index, sent by the official client in the same
run. A writer adds words during the load. The exit code is 1 if a request failed, a new word was
missed, or the service's memory grew by more than 5%.
"""

import argparse
import gzip
import json
import random
import statistics
import sys
import time
from collections import defaultdict
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from http.client import HTTPException
from itertools import takewhile
from pathlib import Path
from string import ascii_lowercase
from typing import Any

import psutil

from anylipi import Index, connect
from anylipi.analyzer import repair, tokenize
from benchmarks import icu
from benchmarks.as_you_type import spelt_words
from benchmarks.processes import milliseconds
from benchmarks.serving import Caller, resident_megabytes, serving
from benchmarks.sets import read_sets
from benchmarks.speed import in_own_words
from benchmarks.tables import print_header, print_row

NAME = "benchmark-service"
SAMPLE = 200
# Resident memory may grow by this share between the second quarter of the load and the last.
MAX_MEMORY_GROWTH = 0.05


def half_typed(text: str, rng: random.Random) -> str:
    return text[: rng.randint(1, len(text))].rstrip()


def single_client(
    url: str, client: Any, name: str, queries: Sequence[str]
) -> dict[str, list[float]]:
    """Return one client's latencies of a suggestion and of the baseline, which take turns.

    `benchmarks.speed` has those of a search.
    """
    caller, rng = Caller(url), random.Random(0)
    times: dict[str, list[float]] = {"plain `match`": [], "`/suggest`": []}
    for query, own in in_own_words(Index(client, name), queries).items():
        plain = {"query": icu.query(own, standard=True)}
        times["plain `match`"].append(milliseconds(client.search, index=name, body=plain))
        times["`/suggest`"].append(milliseconds(caller.get, "suggest", q=half_typed(query, rng)))
    return times


def under_load(
    url: str, service: psutil.Process, queries: Sequence[str], clients: int, seconds: float
) -> tuple[dict[str, list[float]], list[str], list[float]]:
    """Return latencies, errors and memory samples while clients suggest and search nonstop."""
    times: dict[str, list[float]] = {"`/suggest`": [], "`/search`": []}
    errors: list[str] = []
    end = time.monotonic() + seconds

    def browse(seed: int) -> None:
        caller, rng = Caller(url), random.Random(seed)
        while time.monotonic() < end:
            query = rng.choice(queries)
            try:
                times["`/suggest`"].append(
                    milliseconds(caller.get, "suggest", q=half_typed(query, rng))
                )
                times["`/search`"].append(
                    milliseconds(caller.get, "search", q=query, did_you_mean="true")
                )
            except (OSError, HTTPException) as error:
                errors.append(str(error))
                caller = Caller(url)

    memory = []
    with ThreadPoolExecutor(clients) as pool:
        running = [pool.submit(browse, seed) for seed in range(1, clients + 1)]
        while wait(running, timeout=seconds / 120).not_done:
            memory.append(resident_megabytes(service))
        for each in running:
            each.result()
    return times, errors, memory


def absent_words(data: Path, corpus: str, documents: list[Any]) -> list[tuple[str, str]]:
    """Return words that a corpus lacks, each with a person's Latin spelling."""
    there = {token.word for document in documents for token in tokenize(document["text"])}
    pairs = dict(line.split("\t") for line in read(data / "pairs" / f"{corpus[-3:]}.dev.tsv.gz"))
    return [(word, latin) for word, latin in pairs.items() if repair(word) not in there]


def add_words(
    url: str, index: Index, pairs: Sequence[tuple[str, str]], seconds: float
) -> tuple[int, list[str]]:
    """Add words one at a time, and search for each before and after it is added.

    Return the number added, and the words that a stale cache hid: those that the service then
    missed although a new `Index` found them.
    """
    end, added, missed = time.monotonic() + seconds, 0, []
    for word, latin in takewhile(lambda _: time.monotonic() < end, pairs):
        caller = Caller(url)
        caller.get("search", q=latin)
        added += index.add([{"_id": word, "text": word}]).count
        if word not in (hit["id"] for hit in caller.get("search", q=latin)["hits"]):
            missed += [
                hit.id for hit in Index(connect(), index.name).search(latin).hits if hit.id == word
            ]
    return added, missed


def typo_recovery(url: str, pairs: Sequence[tuple[str, str]]) -> dict[str, float]:
    """Return how often a Latin spelling with one wrong letter still finds its native word."""
    caller, rng = Caller(url), random.Random(0)
    outcomes = defaultdict[str, list[bool]](list)
    for word, latin in pairs:
        at = rng.randrange(1, len(latin))
        typo = latin[:at] + rng.choice(ascii_lowercase.replace(latin[at], "")) + latin[at + 1 :]
        answer = caller.get("search", q=typo, size=1, did_you_mean="true")
        first = word in [repair(m["word"]) for hit in answer["hits"] for m in hit["matches"]]
        meant = repair(answer["did_you_mean"] or "") == word
        outcomes["in the first hit after a wrong letter"].append(first)
        outcomes["in that hit or the did-you-mean"].append(first or meant)
    return {label: statistics.mean(found) for label, found in outcomes.items()}


def read(file: Path) -> list[str]:
    with (gzip.open if file.suffix == ".gz" else open)(file, "rt", encoding="utf-8") as lines:
        return [line.rstrip("\n") for line in lines]


def print_times(clients: int, times: dict[str, list[float]], baseline: float) -> None:
    for kind, taken in times.items():
        p50, p95 = statistics.median(taken), statistics.quantiles(taken, n=20)[-1]
        print_row(kind, clients, len(taken), *(f"{x:.1f}" for x in (p50, p95, p50 / baseline)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", type=Path, help="a folder with sets.tsv, sets, corpora and pairs")
    parser.add_argument("--set", default="lines-hin")
    parser.add_argument("--clients", type=int, default=16)
    parser.add_argument("--seconds", type=float, default=300)
    options = parser.parse_args()
    corpus = dict(line.split("\t")[:2] for line in read(options.data / "sets.tsv"))[options.set]
    documents = list(map(json.loads, read(options.data / "corpora" / f"{corpus}.jsonl.gz")))
    lines = read(options.data / "sets" / options.set / "queries.jsonl")
    queries = [json.loads(line)["text"] for line in lines]
    pairs = spelt_words(options.data, read_sets(options.data, [options.set])[0], SAMPLE)
    absent = absent_words(options.data, corpus, documents)

    client = connect()
    index = Index(client, NAME)
    try:
        index.add(documents)
        with serving(index.name) as (url, service):
            # This comes first because it also warms the cluster up.
            shares = typo_recovery(url, pairs)
            single = single_client(url, client, index.name, queries[:SAMPLE])
            with ThreadPoolExecutor(1) as pool:
                writing = pool.submit(add_words, url, index, absent, options.seconds)
                times, errors, memory = under_load(
                    url, service, queries, options.clients, options.seconds
                )
            added, missed = writing.result()
    finally:
        index.drop()

    print(f"{options.set}: {len(documents):,} documents, {len(queries):,} queries")
    print_header("request", "clients", "requests", "p50 ms", "p95 ms", "p50 / baseline")
    baseline = statistics.median(single["plain `match`"])
    print_times(1, single, baseline)
    print_times(options.clients, times, baseline)
    step = len(memory) // 4
    quarters = [statistics.median(memory[n * step : (n + 1) * step]) for n in range(4)]
    rate = sum(map(len, times.values())) / options.seconds
    print(f"\nUnder load: {rate:.0f} requests a second, {len(errors)} errors.", *errors[:3])
    print(f"The writer added {added} words, and the next search missed {len(missed)}.", *missed[:3])
    print("Resident MB in each quarter:", ", ".join(f"{each:.0f}" for each in quarters))
    print_header("the word is", f"share of {len(pairs)}")
    for label, share in shares.items():
        print_row(label, f"{share:.2f}")
    sys.exit(bool(errors or missed) or quarters[3] > quarters[1] * (1 + MAX_MEMORY_GROWTH))


if __name__ == "__main__":
    main()
