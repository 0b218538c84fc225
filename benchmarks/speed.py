"""Measures anylipi's time and disk beside the ICU stack's and a plain `match`'s, in one run.

    python -m benchmarks.speed DATA --url URL [--sets lines-hin mixed] [--rounds N]

The systems take turns. The first round warms the engine up, and each figure is the median of the
other rounds. `mixed` is every `news` corpus, English included, in one index of five shards.
"""

import json
import sys
import tempfile
import threading
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, cycle, islice, starmap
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

_NAMES = _OURS, _ICU, _PLAIN = "bench-speed-anylipi", "bench-speed-icu", "bench-speed-plain"
_BATCH, _QUERIES, _COLD_QUERIES, _POPULAR = 50, 400, 10, 10
_CLIENTS, _SECONDS, _MIXED_SHARDS = 8, 20, 5

# A label, and the figures of anylipi, the ICU stack and a plain `match`.
_Figure = tuple[str, float, float, float]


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


def in_own_words(index: Index, texts: Iterable[str]) -> dict[str, str]:
    """Return each query as its first hit writes it, so that a plain `match` has hits to fetch."""
    hits = {text: index.search(text, size=1).hits for text in texts}
    return {
        text: " ".join({x.query: x.word for hit in found for x in hit.matches}.values()) or text
        for text, found in hits.items()
    }


def latencies(
    index: Index, client: OpenSearch, baselines: Sequence[str], queries: Iterable[tuple[str, str]]
) -> list[_Figure]:
    """Return each system's p50 and p95 latencies, for new queries and then for repeated ones.

    `baselines` are the indices of the ICU stack and of the standard analyzer. A query is its text
    and that of `in_own_words`.
    """

    def each(text: str, own: str) -> tuple[float, float, float]:
        return (
            milliseconds(lambda: index.search(text)),
            milliseconds(lambda: client.search(index=baselines[0], body=_page(text))),
            milliseconds(lambda: client.search(index=baselines[1], body=_page(own, True))),
        )

    index.search("anylipi")
    figures, queries = [], list(queries)
    for kind in ("a new query", "the same query again"):
        times = map(percentiles, zip(*starmap(each, queries), strict=True))
        figures += zip((f"{kind}, p50 ms", f"{kind}, p95 ms"), *times, strict=True)
    return figures


def beside_a_writer(client: OpenSearch, corpus: Path, own: dict[str, str]) -> Iterator[_Figure]:
    """Yield the p50 of repeated queries, while each system is given a document a second.

    A few queries recur between two writes. Each of a long list meets a write that it has not seen.
    """
    index, writer, done = Index(client, _OURS), Index(client, _OURS), threading.Event()

    def write() -> None:
        for number, row in enumerate(cycle(icu.read_lines(corpus))):
            if done.wait(1):
                return
            text = f"{row['text']} {number}"
            writer.add([{"text": text}])
            client.index(index=_ICU, body={"text": text, **icu.derive(text)}, refresh=True)
            client.index(index=_PLAIN, body={"text": text}, refresh=True)

    for text in own:
        index.search(text)
    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(write)
        try:
            for count in (_POPULAR, len(own)):
                repeated = islice(cycle([*own.items()][:count]), len(own))
                _, _, (_, *times), _ = latencies(index, client, (_ICU, _PLAIN), repeated)
                yield f"{count} queries in turn beside a writer, p50 ms", *times
        finally:
            done.set()
        writing.result()


def _page(text: str, standard: bool = False) -> dict[str, object]:
    return {"query": icu.query(text, standard=standard), "track_total_hits": True}


def _indexing(client: OpenSearch, url: str, workload: Workload) -> _Figure:
    if workload.shards > 1:
        Index(client, _OURS).create(settings={"number_of_shards": workload.shards})
    rest, shards = ("index", workload.corpus, "--url", url, "--index"), workload.shards
    return (
        "indexing, s",
        cost_of(*ANYLIPI, *rest, _OURS).seconds,
        cost_of(*ICU, *rest, _ICU, "--shards", shards).seconds,
        cost_of(*ICU, *rest, _PLAIN, "--shards", shards, "--standard").seconds,
    )


def _commands(url: str, own: dict[str, str], folder: Path) -> tuple[float, float, float]:
    """Return the seconds in which a new process runs a file of queries, 50 to a request."""
    typed, plain = folder / "typed.jsonl", folder / "plain.jsonl"
    for file, texts in ((typed, own), (plain, own.values())):
        _write(file, ({"_id": str(number), "text": text} for number, text in enumerate(texts)))
    rest = ("--run", folder / "run", "--url", url, "--index")
    return (
        cost_of(*ANYLIPI, "search", "--queries", typed, *rest, _OURS).seconds,
        cost_of(*ICU, "search", typed, *rest, _ICU, "--batch", _BATCH).seconds,
        cost_of(*ICU, "search", plain, *rest, _PLAIN, "--batch", _BATCH, "--standard").seconds,
    )


def _rates(url: str, own: dict[str, str]) -> Iterator[_Figure]:
    """Yield the throughput of a new service, first with cold caches and then with warm ones."""

    def direct(name: str) -> float:
        def ask(caller, text):
            body = _page(own[text], True) if name == _PLAIN else _page(text)
            return caller.post(f"{name}/_search", body)

        return zipf_rate(url, ask, [*own], _CLIENTS, _SECONDS / 4)

    with serving(_OURS, "--url", url) as (service, _):
        for label in (f"first {_SECONDS} s", f"next {_SECONDS} s"):
            ours = zipf_rate(service, lambda c, q: c.get("search", q=q), [*own], _CLIENTS, _SECONDS)
            yield f"searches a second through `serve`, {label}", ours, direct(_ICU), direct(_PLAIN)


def _measure(
    url: str, workload: Workload, rounds: int, folder: Path
) -> dict[str, list[list[float]]]:
    client, own, figures = icu.connect(url), dict[str, str](), defaultdict(list)
    for number in range(rounds + 1):
        try:
            found = [_indexing(client, url, workload)]
            own = own or in_own_words(Index(client, _OURS), workload.texts)
            found += [("all queries in a file, s", *_commands(url, own, folder))]
            found += latencies(Index(client, _OURS), client, (_ICU, _PLAIN), own.items())
            if number == rounds:
                found += _rates(url, own)
                cold = (_commands(url, dict([x]), folder) for x in [*own.items()][:_COLD_QUERIES])
                found += [("one query in a new process, s", *map(median, zip(*cold, strict=True)))]
                found += [("merged disk, MB", *(megabytes(client, x) for x in _NAMES))]
                found += beside_a_writer(client, workload.corpus, own)
        finally:
            client.indices.delete(index=",".join(f"{name}*" for name in _NAMES))
        for name, *values in found if number else ():
            figures[name].append(values)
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
    print_header("set", "measure", "anylipi", "ratio to the ICU stack", "to a plain `match`")
    with tempfile.TemporaryDirectory() as folder:
        for workload in _workloads(options.data, options.sets, Path(folder)):
            for name, rows in _measure(options.url, workload, options.rounds, Path(folder)).items():
                ours, *baselines = map(median, zip(*rows, strict=True))
                ratios = (f"{ours / each:.2f}" for each in baselines)
                print_row(workload.name, name, f"{ours:.2f}", *ratios)
    print_header("command", "seconds", "ratio to a bare Python")
    bare = median(cost_of(sys.executable, "-c", "").seconds for _ in range(9))
    for arguments in (["--help"], ["analyze", "लक्ष्मी"]):
        seconds = median(cost_of(*ANYLIPI, *arguments).seconds for _ in range(9))
        print_row(f"`anylipi {arguments[0]}`", f"{seconds:.2f}", f"{seconds / bare:.1f}")


if __name__ == "__main__":
    main()
