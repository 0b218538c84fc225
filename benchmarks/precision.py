"""Measures precision and recall over all hits, and how `--strict` treats a name that is absent.

    python -m benchmarks.precision DATA --url URL

The first table gives means over the held-out queries. A query with no hits counts only for recall.

For the second table, the sentences of every fourth name are removed from a `news` corpus. `no hits`
is the share of those names for which `--strict` finds nothing. `MRR kept` is the other names'
MRR@10 with `--strict`, divided by their MRR@10 without it.
"""

from collections.abc import Iterator
from statistics import fmean

from opensearchpy import OpenSearch

from anylipi import Index
from anylipi.search.parameters import MAX_RESULTS
from benchmarks import icu
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.tables import print_header, print_row

_REMOVE_EVERY = 4
_PRECISION_SETS = ("lines-*", "news-hin", "news-tam", "news-ben")
_MODES = {"default": {}, "--all-words": {"all_words": True}, "--strict": {"strict": True}}


def precision_and_recall(client: OpenSearch, of: QuerySet) -> Iterator[float]:
    """Yield the precision and then the recall of each mode."""
    queries = list(of.queries)[1::2]
    index = Index(client, f"bench-precision-{of.name}").create()
    try:
        index.add(icu.read_lines(of.corpus))
        for mode in _MODES.values():
            rankings = index.rank([of.queries[each] for each in queries], size=MAX_RESULTS, **mode)
            found = [
                ({id for id, _ in hits}, of.relevant[query])
                for query, hits in zip(queries, rankings, strict=True)
            ]
            yield fmean(len(hits & right) / len(hits) for hits, right in found if hits)
            yield fmean(len(hits & right) / len(right) for hits, right in found)
    finally:
        index.drop()


def absent_names(client: OpenSearch, of: QuerySet) -> tuple[float, float]:
    """Return a set's `no hits` and `MRR kept`."""
    removed = list(of.queries)[::_REMOVE_EVERY]
    gone = {document for query in removed for document in of.relevant[query]}
    others = [query for query in of.queries if of.relevant[query] - gone]
    index = Index(client, f"bench-precision-{of.name}").create()

    def run(queries: list[str], strict: bool) -> icu.Run:
        rankings = index.rank([of.queries[query] for query in queries], strict=strict)
        return dict(zip(queries, rankings, strict=True))

    try:
        index.add(row for row in icu.read_lines(of.corpus) if row["_id"] not in gone)
        no_hits = fmean(not hits for hits in run(removed, True).values())
        strict, loose = (
            fmean(reciprocal_ranks(run(others, s), of.relevant)) for s in (True, False)
        )
    finally:
        index.drop()
    return no_hits, strict / loose


def main() -> None:
    """Print two tables, each with a row for each set and their mean."""
    options = parser_for(__doc__).parse_args()
    client = icu.connect(options.url)
    by_mode = [f"{mode}: {name}" for mode in _MODES for name in ("precision", "recall")]
    for measure, patterns, columns in (
        (precision_and_recall, _PRECISION_SETS, by_mode),
        (absent_names, ["news-*"], ["no hits", "MRR kept"]),
    ):
        print_header("set", *columns)
        rows = []
        for each in read_sets(options.data, patterns):
            rows.append(list(measure(client, each)))
            print_row(each.name, *rows[-1])
        print_row("mean", *map(fmean, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
