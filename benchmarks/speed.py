"""Time and disk as multiples of the ICU stack's: one engine, one run, whole processes.

    python -m benchmarks.speed DATA --url URL [--rounds N]

The two take turns. A first round warms the engine; each figure is the median of the others.
"""

import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from statistics import median, quantiles

from opensearchpy import OpenSearch

from anylipi import Index
from benchmarks import icu
from benchmarks.processes import ANYLIPI, ICU, cost_of
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets

_OURS, _THEIRS = "bench-speed-anylipi", "bench-speed-icu"
_BATCH = 50
_WARM_QUERIES, _COLD_QUERIES = 200, 10

# What is measured, then our figure and the ICU stack's.
_Figure = tuple[str, float, float]


def megabytes(client: OpenSearch, name: str) -> float:
    """Return the disk that an index and its vocabulary take, merged so that runs are alike."""
    client.indices.forcemerge(index=f"{name}*", max_num_segments=1)
    client.indices.refresh(index=f"{name}*")
    client.indices.flush(index=f"{name}*")
    stats = client.indices.stats(index=f"{name}*", metric="store")
    return float(stats["_all"]["primaries"]["store"]["size_in_bytes"]) / 1e6


def percentiles(milliseconds: Iterable[float]) -> tuple[float, float]:
    """Return p50 and p95."""
    cuts = quantiles(milliseconds, n=20, method="inclusive")
    return cuts[9], cuts[18]


def timed(ask: Callable[[str], object], texts: Iterable[str]) -> Iterator[float]:
    """Yield the milliseconds that each text takes."""
    for text in texts:
        start = time.perf_counter()
        ask(text)
        yield (time.perf_counter() - start) * 1000


def _round(client: OpenSearch, url: str, of: Set, run: Path) -> Iterator[_Figure]:
    ours, theirs = ("--index", _OURS, "--url", url), ("--index", _THEIRS, "--url", url)
    yield (
        "index, s",
        cost_of(*ANYLIPI, "index", of.corpus, *ours).seconds,
        cost_of(*ICU, "index", of.corpus, *theirs).seconds,
    )
    our_run = cost_of(*ANYLIPI, "search", "--queries", of.queries_file, "--run", run, *ours).seconds
    their_run = (*ICU, "search", of.queries_file, "--run", run, *theirs)
    yield "search, s", our_run, cost_of(*their_run).seconds
    yield "search, ICU in batches too, s", our_run, cost_of(*their_run, "--batch", _BATCH).seconds
    texts = list(of.queries.values())[:_WARM_QUERIES]
    warm = percentiles(timed(Index(client, _OURS).search, texts))
    base = percentiles(timed(lambda t: client.search(index=_THEIRS, body=_page(t)), texts))
    yield from zip(("one query, warm p50, ms", "one query, warm p95, ms"), warm, base, strict=True)
    yield "disk, MB", megabytes(client, _OURS), megabytes(client, _THEIRS)


def _page(text: str) -> dict[str, object]:
    return {"query": icu.query(text), "track_total_hits": True}


def _cold(url: str, of: Set, folder: Path) -> Iterator[_Figure]:
    """Each query in a process of its own, which loads everything first."""
    ours, theirs = [], []
    one = folder / "one.jsonl"
    for line in of.queries_file.read_text(encoding="utf-8").splitlines()[:_COLD_QUERIES]:
        one.write_text(line, encoding="utf-8")
        rest = ("--run", folder / "run", "--url", url, "--index")
        ours.append(cost_of(*ANYLIPI, "search", "--queries", one, *rest, _OURS).seconds * 1000)
        theirs.append(cost_of(*ICU, "search", one, *rest, _THEIRS).seconds * 1000)
    names = ("one query, cold p50, ms", "one query, cold p95, ms")
    yield from zip(names, percentiles(ours), percentiles(theirs), strict=True)


def _measure(url: str, of: Set, rounds: int, folder: Path) -> dict[str, list[tuple[float, float]]]:
    client = icu.connect(url)
    figures = defaultdict(list)
    for number in range(rounds + 1):
        try:
            found = list(_round(client, url, of, folder / "run"))
            found += _cold(url, of, folder) if number == rounds else []
        finally:
            client.indices.delete(index=f"{_OURS}*,{_THEIRS}*")
        for name, ours, theirs in found if number else ():
            figures[name].append((ours, theirs))
    return figures


def main() -> None:
    """Print a table for the corpora, and one for starting the command."""
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=["lines-hin", "words-tam"], metavar="PATTERN")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    print_header("set", "measure", "anylipi", "ICU stack", "ratio")
    with tempfile.TemporaryDirectory() as folder:
        for each in read_sets(options.data, options.sets):
            for name, pairs in _measure(options.url, each, options.rounds, Path(folder)).items():
                ours, theirs = map(median, zip(*pairs, strict=True))
                print_row(each.name, name, f"{ours:.1f}", f"{theirs:.1f}", f"{ours / theirs:.2f}")
    print_header("command", "seconds", "ratio to a bare Python")
    bare = median(cost_of(sys.executable, "-c", "").seconds for _ in range(9))
    for arguments in (["--help"], ["analyze", "लक्ष्मी"]):
        seconds = median(cost_of(*ANYLIPI, *arguments).seconds for _ in range(9))
        print_row(f"`anylipi {arguments[0]}`", f"{seconds:.2f}", f"{seconds / bare:.1f}")


if __name__ == "__main__":
    main()
