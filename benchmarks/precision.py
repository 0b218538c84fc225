"""How well `--strict` says "not here".

    python -m benchmarks.precision DATA --url URL

Every fourth name of a `news` set has its sentences taken out of the corpus. `silent` is the share
of those names that get no hit. `kept` is the other names' MRR@10, strict over default.
"""

from statistics import fmean

from opensearchpy import OpenSearch

from anylipi import Index
from anylipi.cluster import Cluster
from anylipi.search.searcher import Searcher
from benchmarks import icu
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets, reciprocal_ranks

_EVERY = 4


def measure(client: OpenSearch, of: Set) -> tuple[float, float]:
    """Return `silent` and `kept` for a set."""
    removed = list(of.queries)[::_EVERY]
    gone = {document for query in removed for document in of.relevant[query]}
    others = [query for query in of.queries if of.relevant[query] - gone]
    index = Index(client, f"bench-precision-{of.name}").create()
    searcher = Searcher(Cluster(client), index.name)

    def run(queries: list[str], strict: bool) -> icu.Run:
        rankings = searcher.rank([of.queries[query] for query in queries], strict=strict)
        return dict(zip(queries, rankings, strict=True))

    try:
        index.add(row for row in icu.read_lines(of.corpus) if row["_id"] not in gone)
        silent = fmean(not hits for hits in run(removed, True).values())
        strict, loose = (
            fmean(reciprocal_ranks(run(others, s), of.relevant)) for s in (True, False)
        )
    finally:
        index.drop()
    return silent, strict / loose


def main() -> None:
    """Print a row for each language, and the mean."""
    options = parser_for(__doc__).parse_args()
    client, rows = icu.connect(options.url), []
    print_header("set", "silent", "kept")
    for each in read_sets(options.data, ["news-*"]):
        rows.append(measure(client, each))
        print_row(each.name, *rows[-1])
    print_row("mean", *map(fmean, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
