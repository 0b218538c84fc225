"""MRR@10 of every set, beside the standard analyzer and the ICU stack.

    python -m benchmarks.relevance DATA --url URL [--sets 'news-*'] [--systems anylipi icu]

`keys` is anylipi with its vocabulary missing, and `told` is anylipi told the corpus's language.
The default weights were tuned on the first, third, fifth... query of each set, and `held out` is
anylipi on the others.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from itertools import groupby
from statistics import fmean

from opensearchpy import OpenSearch

from anylipi import Index
from anylipi.cluster import Cluster
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.planner import Planner
from anylipi.search.query import build_query
from anylipi.search.searcher import Searcher
from benchmarks import icu
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets, reciprocal_ranks

SYSTEMS = ("standard", "icu", "keys", "anylipi")
_BATCH = 50


class Corpus(ExitStack):
    """Indexes a corpus for each system when it is first asked, and deletes it all at the end."""

    def __init__(self, client: OpenSearch, of: Set) -> None:
        super().__init__()
        self._client, self._of = client, of
        self._made: set[str] = set()

    def run(self, system: str, queries: dict[str, str]) -> icu.Run:
        """Return a system's hits."""
        name = self._index("anylipi" if system == "keys" else system)
        if system in ("standard", "icu"):
            return icu.search(self._client, name, queries, standard=system != "icu", batch=_BATCH)
        searcher, texts = Searcher(Cluster(self._client), name), list(queries.values())
        rankings = _by_keys(searcher, texts) if system == "keys" else searcher.rank(texts)
        return dict(zip(queries, rankings, strict=True))

    def _index(self, system: str) -> str:
        name = f"bench-{system}-{self._of.corpus_name}"
        if name not in self._made:
            self._made.add(name)
            documents = icu.read_lines(self._of.corpus)
            if system in ("anylipi", "told"):
                language = self._of.corpus_name[-3:] if system == "told" else None
                self.callback(Index(self._client, name).create(language=language).drop)
                Index(self._client, name).add(documents)
            else:
                icu.index(self._client, name, documents, standard=system != "icu")
                self.callback(self._client.indices.delete, index=name)
        return name


def _by_keys(searcher: Searcher, texts: list[str]) -> Iterator[list[tuple[str, float]]]:
    state = searcher.state()
    without = replace(state.view, vocabularies=(), has_vocabulary=False)
    planner = Planner(searcher.cluster, without, state.model, KnownPairs.from_json(None))
    for start in range(0, len(texts), _BATCH):
        plans = planner.plan(texts[start : start + _BATCH])
        yield from searcher.run([build_query(plan, state.weights) for plan in plans])


def main() -> None:
    """Print a row for each set, and then each family's mean."""
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--systems", nargs="+", default=SYSTEMS, choices=[*SYSTEMS, "told"])
    options = parser.parse_args()
    client = icu.connect(options.url)
    columns = [*options.systems, *["held out"] * ("anylipi" in options.systems)]
    romanized = {each.name[-3:] for each in read_sets(options.data, ["roman-*"])}
    sets = sorted(read_sets(options.data, options.sets), key=lambda each: each.corpus)
    families = defaultdict(list)
    print_header("set", *columns)
    for _, group in groupby(sets, lambda each: each.corpus):
        alike = list(group)
        with Corpus(client, alike[0]) as corpus:
            for each in alike:
                ranks = {
                    system: reciprocal_ranks(corpus.run(system, each.queries), each.relevant)
                    for system in options.systems
                }
                ranks["held out"] = ranks.get("anylipi", [])[1::2]
                row = [fmean(ranks[column]) for column in columns]
                print_row(each.name, *row)
                family, language = each.name.split("-")
                is_other = family == "words" and language not in romanized
                families[family + ", others" * is_other].append(row)
    print_header("family", *columns)
    for family, rows in sorted(families.items()):
        print_row(f"{family} ({len(rows)})", *map(fmean, zip(*rows, strict=True)))


if __name__ == "__main__":
    main()
