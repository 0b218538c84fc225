"""Measures anylipi's time and disk against the ICU stack's, on one engine in one run.

    python -m benchmarks.speed DATA --url URL [--sets lines-hin mixed] [--rounds N]

The two systems take turns. The first round warms the engine up, and each figure is the median of
the other rounds. `mixed` is every `news` corpus, English included, in one index of five shards.
"""

import json
import sys
import tempfile
import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle, islice
from pathlib import Path
from statistics import median, quantiles
from typing import NamedTuple

from opensearchpy import OpenSearch

from anylipi import Index
from benchmarks import icu
from benchmarks.processes import ANYLIPI, ICU, cost_of, milliseconds
from benchmarks.serving import serving, zipf_rate
from benchmarks.sets import parser_for, read_sets
from benchmarks.tables import print_header, print_row

_OURS, _THEIRS = "bench-speed-anylipi", "bench-speed-icu"
_BATCH, _QUERIES, _COLD_QUERIES, _POPULAR = 50, 400, 10, 10
_CLIENTS, _SECONDS, _MIXED_SHARDS = 8, 20, 5

# A label, anylipi's figure and the ICU stack's.
_Figure = tuple[str, float, float]


class Workload(NamedTuple):
    """A corpus to index, its number of shards, and the queries to run on it."""

    name: str
    corpus: Path
    queries_file: Path
    shards: int = 1

    @property
    def texts(self) -> list[str]:
        return list({row["text"]: None for row in icu.read_lines(self.queries_file)})


def megabytes(client: OpenSearch, name: str) -> float:
    """Return the size of an index and its vocabulary, force-merged so that runs are comparable."""
    client.indices.forcemerge(index=f"{name}*", max_num_segments=1)
    client.indices.refresh(index=f"{name}*")
    client.indices.flush(index=f"{name}*")
    stats = client.indices.stats(index=f"{name}*", metric="store")
    return float(stats["_all"]["primaries"]["store"]["size_in_bytes"]) / 1e6


def percentiles(milliseconds: Iterable[float]) -> tuple[float, float]:
    """Return p50 and p95."""
    cuts = quantiles(milliseconds, n=20, method="inclusive")
    return cuts[9], cuts[18]


def latencies(index: Index, client: OpenSearch, theirs: str, texts: Sequence[str]) -> list[_Figure]:
    """Return both systems' p50 and p95 latencies, for new queries and then for repeated ones."""

    def both(text: str) -> tuple[float, float]:
        ours = milliseconds(lambda: index.search(text))
        return ours, milliseconds(lambda: client.search(index=theirs, body=_page(text)))

    index.search("anylipi")
    figures = []
    for kind in ("a new query", "the same query again"):
        ours, base = map(percentiles, zip(*map(both, texts), strict=True))
        figures += zip((f"{kind}, p50 ms", f"{kind}, p95 ms"), ours, base, strict=True)
    return figures


def beside_a_writer(client: OpenSearch, workload: Workload) -> Iterator[_Figure]:
    """Yield the p50 of repeated queries, while each system is given a document a second.

    A few queries recur between two writes. Each of a long list meets a write that it has not seen.
    """
    index, writer, done = Index(client, _OURS), Index(client, _OURS), threading.Event()
    texts = workload.texts

    def write() -> None:
        for number, row in enumerate(cycle(icu.read_lines(workload.corpus))):
            if done.wait(1):
                return
            text = f"{row['text']} {number}"
            writer.add([{"text": text}])
            client.index(index=_THEIRS, body={"text": text, **icu.derive(text)}, refresh=True)

    for text in texts:
        index.search(text)
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(write)
        try:
            for few in (texts[:_POPULAR], texts):
                repeated = list(islice(cycle(few), len(texts)))
                _, _, (_, ours, theirs), _ = latencies(index, client, _THEIRS, repeated)
                yield f"{len(few)} queries in turn beside a writer, p50 ms", ours, theirs
        finally:
            done.set()
        writing.result()


def _page(text: str) -> dict[str, object]:
    return {"query": icu.query(text), "track_total_hits": True}


def _indexing(client: OpenSearch, url: str, workload: Workload) -> _Figure:
    if workload.shards > 1:
        Index(client, _OURS).create(settings={"number_of_shards": workload.shards})
    rest = ("index", workload.corpus, "--url", url, "--index")
    ours = cost_of(*ANYLIPI, *rest, _OURS).seconds
    return "indexing, s", ours, cost_of(*ICU, *rest, _THEIRS, "--shards", workload.shards).seconds


def _batches(url: str, workload: Workload, run: Path) -> Iterator[_Figure]:
    rest = (workload.queries_file, "--run", run, "--url", url, "--index")
    ours = cost_of(*ANYLIPI, "search", "--queries", *rest, _OURS).seconds
    theirs = (*ICU, "search", *rest, _THEIRS)
    yield "all queries in a file, s", ours, cost_of(*theirs).seconds
    yield "the same; ICU in batches too, s", ours, cost_of(*theirs, "--batch", _BATCH).seconds


def _rates(url: str, texts: list[str]) -> Iterator[_Figure]:
    """Yield the throughput of a new service, first with cold caches and then with warm ones."""

    def direct(caller, text):
        return caller.post(f"{_THEIRS}/_search", _page(text))

    with serving(_OURS, "--url", url) as (service, _):
        for label in (f"first {_SECONDS} s", f"next {_SECONDS} s"):
            ours = zipf_rate(service, lambda c, q: c.get("search", q=q), texts, _CLIENTS, _SECONDS)
            theirs = zipf_rate(url, direct, texts, _CLIENTS, _SECONDS / 2)
            yield f"searches a second through `serve`, {label}", ours, theirs


def _cold(url: str, texts: list[str], folder: Path) -> _Figure:
    """Return the median time of a query that runs in a new process, start-up included."""
    ours, theirs = [], []
    rest = (one := folder / "one.jsonl", "--run", folder / "run", "--url", url, "--index")
    for text in texts[:_COLD_QUERIES]:
        _write(one, [{"_id": "1", "text": text}])
        ours.append(cost_of(*ANYLIPI, "search", "--queries", *rest, _OURS).seconds * 1000)
        theirs.append(cost_of(*ICU, "search", *rest, _THEIRS).seconds * 1000)
    return "one query in a new process, p50 ms", median(ours), median(theirs)


def _measure(
    url: str, workload: Workload, rounds: int, folder: Path
) -> dict[str, list[tuple[float, ...]]]:
    client, texts = icu.connect(url), workload.texts
    figures = defaultdict(list)
    for number in range(rounds + 1):
        try:
            found = [_indexing(client, url, workload), *_batches(url, workload, folder / "run")]
            found += latencies(Index(client, _OURS), client, _THEIRS, texts)
            if number == rounds:
                found += [*_rates(url, texts), _cold(url, texts, folder)]
                found += [("merged disk, MB", megabytes(client, _OURS), megabytes(client, _THEIRS))]
                found += beside_a_writer(client, workload)
        finally:
            client.indices.delete(index=f"{_OURS}*,{_THEIRS}*")
        for name, *pair in found if number else ():
            figures[name].append(tuple(pair))
    return figures


def _workloads(data: Path, names: Sequence[str], folder: Path) -> Iterator[Workload]:
    yield from (Workload(s.name, s.corpus, s.queries_file) for s in read_sets(data, names))
    if "mixed" in names:
        sets, mixed = (
            read_sets(data, ["news-*"]),
            (folder / "mixed.jsonl", folder / "queries.jsonl"),
        )
        documents = (
            row for each in (data / "corpora").glob("news-*") for row in icu.read_lines(each)
        )
        _write(mixed[0], (row | {"_id": str(n)} for n, row in enumerate(documents)))
        texts = dict.fromkeys(chain(*zip(*(each.queries.values() for each in sets), strict=False)))
        queries = ({"_id": str(n), "text": text} for n, text in enumerate(texts))
        _write(mixed[1], islice(queries, _QUERIES))
        yield Workload("mixed", *mixed, _MIXED_SHARDS)


def _write(path: Path, rows: Iterable[object]) -> None:
    path.write_text("".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows), "utf-8")


def main() -> None:
    """Print a table for the corpora, and one for starting the command."""
    parser = parser_for(__doc__)
    default = ["lines-hin", "words-tam", "mixed"]
    parser.add_argument("--sets", nargs="+", default=default, metavar="PATTERN")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print_header("set", "measure", "anylipi", "ICU stack", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        for workload in _workloads(options.data, options.sets, Path(folder)):
            for name, pairs in _measure(
                options.url, workload, options.rounds, Path(folder)
            ).items():
                ours, theirs = map(median, zip(*pairs, strict=True))
                print_row(
                    workload.name, name, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}"
                )
    print_header("command", "seconds", "ratio to a bare Python")
    bare = median(cost_of(sys.executable, "-c", "").seconds for _ in range(9))
    for arguments in (["--help"], ["analyze", "लक्ष्मी"]):
        seconds = median(cost_of(*ANYLIPI, *arguments).seconds for _ in range(9))
        print_row(f"`anylipi {arguments[0]}`", f"{seconds:.2f}", f"{seconds / bare:.1f}")


if __name__ == "__main__":
    main()
