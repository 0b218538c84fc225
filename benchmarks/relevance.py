"""Measures MRR@10 on every query set, for anylipi and the two baselines.

    python -m benchmarks.relevance DATA --url URL [--sets 'news-*'] [--systems anylipi icu]

The systems are:

    standard  the standard analyzer
    icu       the ICU stack
    keys      anylipi without its vocabulary
    anylipi   anylipi with its defaults
    sharded   anylipi on five shards; run for `news` and `lines` only
    told      anylipi with the index's language set; run only if you name it

The default weights were tuned on the first, third, fifth... query of each set. The column `held
out` is anylipi on the other queries. `benchmarks.mixed` measures an index of many languages.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import groupby
from statistics import fmean

from opensearchpy import OpenSearch

from benchmarks import icu
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.systems import INDEXERS, Search, anylipi_index, search_by_keys
from benchmarks.tables import print_header, print_row

SYSTEMS = ("standard", "icu", "keys", "anylipi", "sharded")
_SHARDED_FAMILIES = ("news", "lines")
_SHARDS = 5


class Corpus(ExitStack):
    """Indexes a set's corpus for each system on first use, and deletes the indices on exit."""

    def __init__(self, client: OpenSearch, query_set: QuerySet) -> None:
        super().__init__()
        self._client, self._set = client, query_set
        self._searches: dict[str, Search] = {}

    def run(self, system: str, queries: Mapping[str, str]) -> icu.Run:
        """Return a system's top hits for each query."""
        if system == "keys":
            self._index("anylipi")
            return search_by_keys(self._client, self._name("anylipi"), queries)
        return self._index(system)(queries)

    def _name(self, system: str) -> str:
        return f"bench-{system}-{self._set.corpus_name}"

    def _index(self, system: str) -> Search:
        if system not in self._searches:
            arguments = self._client, self._name(system), icu.read_lines(self._set.corpus)
            if system == "sharded":
                index = anylipi_index(*arguments, settings={"number_of_shards": _SHARDS})
            elif system == "told":
                index = anylipi_index(*arguments, language=_corpus_language(self._set))
            else:
                index = INDEXERS[system](*arguments)
            self._searches[system] = self.enter_context(index)
        return self._searches[system]


def measure(
    client: OpenSearch, sets: Sequence[QuerySet], systems: Sequence[str]
) -> Iterator[tuple[QuerySet, dict[str, list[float]]]]:
    """Yield each set with each system's reciprocal ranks. Sets of one corpus share its indices."""
    for _, group in groupby(sorted(sets, key=lambda s: s.corpus), lambda s: s.corpus):
        sharing = list(group)
        with Corpus(client, sharing[0]) as corpus:
            for each in sharing:
                ranks = {
                    system: reciprocal_ranks(corpus.run(system, each.queries), each.relevant)
                    for system in systems
                    if system != "sharded" or each.family in _SHARDED_FAMILIES
                }
                yield each, ranks


def _summary_row(query_set: QuerySet, main_languages: set[str]) -> str:
    """Sinhala has a row of its own because the ICU stack scores nearly 0 on it."""
    if query_set.language == "sin":
        return "Sinhala"
    if query_set.family == "words" and query_set.language not in main_languages:
        return "words, others"
    return query_set.family


def _corpus_language(query_set: QuerySet) -> str | None:
    """Return the language of a set's documents, or None if they are in Latin script."""
    code = query_set.corpus_name.split("-")[1]
    return None if code in ("eng", "latin") or query_set.family.startswith("roman") else code


def main() -> None:
    """Print a row for each set, the mean of each family, and the effect of sharding."""
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--systems", nargs="+", default=SYSTEMS, choices=[*SYSTEMS, "told"])
    options = parser.parse_args()
    client, sets = icu.connect(options.url), read_sets(options.data, options.sets)
    columns = [*options.systems, *["held out"] * ("anylipi" in options.systems)]
    main_languages = {each.language for each in read_sets(options.data, ["roman-*"])}
    families, sharding = defaultdict(list), []
    print_header("set", *columns)
    for each, ranks in measure(client, sets, options.systems):
        means = {system: fmean(found) for system, found in ranks.items()}
        if "anylipi" in ranks:
            means["held out"] = fmean(ranks["anylipi"][1::2])
            if "sharded" in ranks:
                sharding.append((fmean(ranks["sharded"][1::2]), means["held out"]))
        print_row(each.name, *(means.get(column, "") for column in columns))
        families[_summary_row(each, main_languages)].append(means)
    print_header("family", *columns)
    for family, rows in sorted(families.items()):
        cells = (fmean(row[c] for row in rows) if c in rows[0] else "" for c in columns)
        print_row(f"{family} ({len(rows)})", *cells)
    if sharding:
        print_header(f"held out, on {_SHARDS} shards", "on one shard", "ratio")
        sharded, single = map(fmean, zip(*sharding, strict=True))
        print_row(sharded, single, sharded / single)


if __name__ == "__main__":
    main()
