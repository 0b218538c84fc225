"""MRR@10 of every set, beside the standard analyzer and the ICU stack.

    python -m benchmarks.relevance DATA --url URL [--sets 'news-*'] [--systems anylipi icu]

`keys` is anylipi with its vocabulary missing, and `told` is anylipi told the corpus's language.
`sharded` is anylipi on five shards, for `news` and `lines`. `mixed` has every language of `news` in
one index, and ranks a language's documents among themselves, from the first 400 hits.

The default weights were tuned on the first, third, fifth... query of each set, and `held out` is
anylipi on the others. So is the last table, which gives a system's share of the plain figure.
"""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from statistics import fmean

from opensearchpy import OpenSearch

from anylipi import Index
from anylipi.index.internal import InternalIndex
from anylipi.search.build import build_query
from anylipi.search.known_pairs import KnownPairs
from anylipi.search.planner import Planner
from anylipi.search.terms import Mode
from anylipi.search.weigh import weigh
from benchmarks import icu
from benchmarks.sets import Set, parser_for, print_header, print_row, read_sets, reciprocal_ranks

SYSTEMS = ("standard", "icu", "keys", "anylipi", "sharded", "mixed")
# The families that a system is for, if not all.
_ONLY = {"sharded": ("news", "lines"), "mixed": ("news",)}
_SHARDS, _MIXED_DEPTH, _DEPTH = 5, 400, 10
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
        index, texts = InternalIndex(self._client, name), list(queries.values())
        rankings = _by_keys(index, texts) if system == "keys" else index.rank(texts)
        return dict(zip(queries, rankings, strict=True))

    def _index(self, system: str) -> str:
        name = f"bench-{system}-{self._of.corpus_name}"
        if name not in self._made:
            self._made.add(name)
            documents = icu.read_lines(self._of.corpus)
            if system in ("standard", "icu"):
                icu.index(self._client, name, documents, standard=system != "icu")
                self.callback(self._client.indices.delete, index=name)
            else:
                index = Index(self._client, name).create(
                    language=_language(self._of) if system == "told" else None,
                    settings={"number_of_shards": _SHARDS if system == "sharded" else 1},
                )
                self.callback(index.drop)
                index.add(documents)
        return name


class Mixed(ExitStack):
    """One index of every `news` corpus, made when it is first asked."""

    def __init__(self, client: OpenSearch, data: Path) -> None:
        super().__init__()
        self._client, self._data = client, data

    @cached_property
    def _index(self) -> Index:
        index = Index(self._client, "bench-mixed").create()
        self.callback(index.drop)
        index.add(
            row | {"_id": f"{corpus.name.partition('.')[0]}/{row['_id']}"}
            for corpus in sorted((self._data / "corpora").glob("news-*"))
            for row in icu.read_lines(corpus)
        )
        return index

    def run(self, of: Set) -> icu.Run:
        """Return the hits that are of a set's own corpus."""
        own = f"{of.corpus_name}/"
        rankings = self._index.rank(list(of.queries.values()), size=_MIXED_DEPTH)
        return {
            query: [(id.removeprefix(own), score) for id, score in hits if id.startswith(own)][
                :_DEPTH
            ]
            for query, hits in zip(of.queries, rankings, strict=True)
        }


def _by_keys(index: InternalIndex, texts: list[str]) -> Iterator[list[tuple[str, float]]]:
    state = index.state()
    without = replace(state.view, vocabularies=(), has_vocabulary=False)
    planner = Planner(index.cluster, without, state.model, KnownPairs())
    for start in range(0, len(texts), _BATCH):
        plans = planner.plan(texts[start : start + _BATCH])
        queries = [build_query(weigh(plan, state.weights, Mode())) for plan in plans]
        yield from index.run(queries, _DEPTH)


def measure(
    client: OpenSearch, data: Path, sets: list[Set], systems: list[str]
) -> Iterator[tuple[Set, dict[str, list[float]]]]:
    """Yield each set with the reciprocal ranks of each system that is for it."""
    with Mixed(client, data) as mixed:
        for _, group in groupby(sorted(sets, key=lambda s: s.corpus), lambda s: s.corpus):
            alike = list(group)
            with Corpus(client, alike[0]) as corpus:
                for each in alike:
                    runs = {
                        system: mixed.run(each)
                        if system == "mixed"
                        else corpus.run(system, each.queries)
                        for system in systems
                        if each.name.startswith(_ONLY.get(system, ""))
                    }
                    yield each, {k: reciprocal_ranks(run, each.relevant) for k, run in runs.items()}


def _family(of: Set, romanized: set[str]) -> str:
    family, language = of.name.split("-")
    if language == "sin":
        return "Sinhala"
    return "words, others" if family == "words" and language not in romanized else family


def _language(of: Set) -> str | None:
    code = of.corpus_name.split("-")[1]
    return None if code in ("eng", "latin") or of.name.startswith("roman") else code


def main() -> None:
    """Print a row for each set, then each family's mean, and then the shares."""
    parser = parser_for(__doc__)
    parser.add_argument("--sets", nargs="+", default=["*"], metavar="PATTERN")
    parser.add_argument("--systems", nargs="+", default=SYSTEMS, choices=[*SYSTEMS, "told"])
    options = parser.parse_args()
    client, sets = icu.connect(options.url), read_sets(options.data, options.sets)
    columns = [*options.systems, *["held out"] * ("anylipi" in options.systems)]
    romanized = {each.name[-3:] for each in read_sets(options.data, ["roman-*"])}
    families, held_out = defaultdict(list), defaultdict(list)
    print_header("set", *columns)
    for each, ranks in measure(client, options.data, sets, options.systems):
        means = {system: fmean(found) for system, found in ranks.items()}
        if "anylipi" in ranks:
            means["held out"] = fmean(ranks["anylipi"][1::2])
            for system in _ONLY.keys() & ranks:
                held_out[system].append((fmean(ranks[system][1::2]), means["held out"]))
        print_row(each.name, *(means.get(column, "") for column in columns))
        families[_family(each, romanized)].append(means)
    print_header("family", *columns)
    for family, rows in sorted(families.items()):
        cells = (fmean(row[c] for row in rows) if c in rows[0] else "" for c in columns)
        print_row(f"{family} ({len(rows)})", *cells)
    if held_out:
        print_header("system", "held out", "plain", "share")
    for system, pairs in sorted(held_out.items()):
        ours, plain = map(fmean, zip(*pairs, strict=True))
        print_row(system, ours, plain, ours / plain)


if __name__ == "__main__":
    main()
