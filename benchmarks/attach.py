"""Compares an attached index with anylipi's own, on one engine in one run.

    python -m benchmarks.attach DATA --url URL [--sets PATTERN ...] [--analyzer NAME]
    python -m benchmarks.attach DATA --url URL --sets lines-hin --documents 1000000

The ordinary index has one text field, and is loaded by the client's own bulk helper. With
`--documents`, the corpus is enlarged as in `benchmarks.scale`, so there is no MRR.
"""

import tempfile
from collections.abc import Sequence
from pathlib import Path
from statistics import mean, median

from opensearchpy import OpenSearch
from opensearchpy.helpers import bulk

from anylipi import Index, load_model
from benchmarks import icu
from benchmarks.processes import milliseconds
from benchmarks.scale import write_corpus
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.speed import megabytes
from benchmarks.tables import print_header, print_row

_OWN, _PLAIN = "bench-attach-own", "bench-attach-plain"
_SETS = ("lines-hin", "news-hin", "news-tam", "news-urd", "quotes-*")
_TIMED_QUERIES, _ROUNDS = 200, 3


def _load(client: OpenSearch, corpus: Path, analyzer: str) -> None:
    properties = {"text": {"type": "text", "analyzer": analyzer}}
    client.indices.create(index=_PLAIN, body={"mappings": {"properties": properties}})
    bulk(client, icu.read_lines(corpus), index=_PLAIN)
    client.indices.refresh(index=_PLAIN)


def _setting_up(client: OpenSearch, corpus: Path, analyzer: str, rounds: int) -> list[float]:
    """Return the median seconds to attach and to load. The index is left attached."""
    times = []
    for _ in range(rounds):
        client.indices.delete(index=f"{_PLAIN}*")
        loading = milliseconds(_load, client, corpus, analyzer)
        times.append((milliseconds(Index(client, _PLAIN).attach), loading))
    return [median(each) / 1000 for each in zip(*times, strict=True)]


def _mrr(index: Index, of: QuerySet) -> float:
    run = dict(zip(of.queries, index.rank(list(of.queries.values())), strict=True))
    return mean(reciprocal_ranks(run, of.relevant))


def _new_queries(client: OpenSearch, texts: Sequence[str]) -> list[float]:
    """Return the p50 of queries that an `Index` has not seen. The two take turns to go first."""
    indices, times = [Index(client, _PLAIN), Index(client, _OWN)], ([], [])
    for index in indices:
        index.search("anylipi")
    for number, text in enumerate(texts):
        for which in (number % 2, 1 - number % 2):
            times[which].append(milliseconds(indices[which].search, text))
    return list(map(median, times))


def measure(client: OpenSearch, of: QuerySet, corpus: Path, analyzer: str) -> list[str]:
    """Return the cells of a set's row: each attached figure, with its baseline and their ratio."""
    is_enlarged = corpus != of.corpus
    try:
        seconds = _setting_up(client, corpus, analyzer, 1 if is_enlarged else _ROUNDS)
        Index(client, _OWN).create(["text"]).add(icu.read_lines(corpus))
        # This also warms the engine up.
        mrr = [_mrr(Index(client, name), of) for name in (_PLAIN, _OWN)]
        added = megabytes(client, f"{_PLAIN}-")
        disk = added, megabytes(client, _PLAIN) - added
        megabytes(client, _OWN)
        times = _new_queries(client, list(dict.fromkeys(of.queries.values()))[:_TIMED_QUERIES])
    finally:
        client.indices.delete(index=f"{_OWN}*,{_PLAIN}*")
    cells = _compared(times, 1), _compared(seconds, 2), _compared(disk, 2)
    return ["" if is_enlarged else _compared(mrr, 3), *cells]


def _compared(pair: Sequence[float], digits: int) -> str:
    return f"{pair[0]:.{digits}f} / {pair[1]:.{digits}f} = {pair[0] / pair[1]:.{max(digits, 2)}f}"


def main() -> None:
    """Print a row for each set."""
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=_SETS, metavar="PATTERN")
    parser.add_argument("--analyzer", default="standard")
    parser.add_argument("--documents", type=int)
    options = parser.parse_args()
    client, _ = icu.connect(options.url), load_model()
    print_header(
        *("set", "MRR@10: attached / own", "a new query, p50 ms: attached / own"),
        *("seconds: attach / bulk load", "MB: added / index"),
    )
    with tempfile.TemporaryDirectory() as folder:
        for of in read_sets(options.data, options.sets):
            corpus = of.corpus
            if options.documents:
                texts = [row["text"] for row in icu.read_lines(corpus)]
                lists = read_sets(options.data, ["words-*"])
                words = [row["text"] for each in lists for row in icu.read_lines(each.corpus)]
                write_corpus(
                    corpus := Path(folder, "corpus.jsonl"), texts, words, options.documents
                )
            print_row(of.name, *measure(client, of, corpus, options.analyzer))


if __name__ == "__main__":
    main()
