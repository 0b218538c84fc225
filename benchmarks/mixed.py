"""Measures every system on one index that holds the `news` corpora of all languages.

    python -m benchmarks.mixed DATA --url URL [--systems icu anylipi] [--english]

The corpora are translations of the same sentences, line by line. So a sentence that is relevant to
a name is relevant in every language. There are two tests:

- Any language: each distinct name is searched with no filter, and a hit in any language counts.
- One language: each set's names are searched behind a filter on that set's language.

The English originals are left out unless `--english` is given. The judgments say which of them
hold the name, so with them in the index any system gets a nearly perfect MRR by an exact match.
"""

from collections.abc import Mapping, Sequence
from pathlib import Path
from statistics import fmean

from benchmarks import icu
from benchmarks.sets import QuerySet, parser_for, read_sets, reciprocal_ranks
from benchmarks.systems import INDEXERS, Search
from benchmarks.tables import print_header, print_row

ANY_LANGUAGE = ("MRR@10", "precision@10", "R-precision")
ONE_LANGUAGE = ("one language: MRR@10", "held out")


def mixed_documents(data: Path, languages: Sequence[str]) -> list[dict[str, str]]:
    """Return the `news` sentences of the languages, each with its language and an id like hin/7."""
    return [
        {"_id": f"{language}/{row['_id']}", "text": row["text"], "language": language}
        for language in languages
        for row in icu.read_lines(data / "corpora" / f"news-{language}.jsonl.gz")
    ]


def relevant_in_any(sets: Sequence[QuerySet], languages: Sequence[str]) -> dict[str, set[str]]:
    """Return each distinct name of the sets, with the ids of its sentences in every language."""
    return {
        name: {f"{language}/{line}" for language in languages for line in each.relevant[query]}
        for each in sets
        for query, name in each.queries.items()
    }


def score_any_language(search: Search, relevant: Mapping[str, set[str]]) -> list[float]:
    """Return the means of ANY_LANGUAGE for unfiltered searches.

    R-precision is the precision of the top R hits, where R is the number of relevant documents.
    """
    run = search({name: name for name in relevant}, max(icu.DEPTH, *map(len, relevant.values())))

    def precision(name: str, depth: int) -> float:
        return sum(hit in relevant[name] for hit, _ in run[name][:depth]) / depth

    return [
        fmean(reciprocal_ranks(run, relevant)),
        fmean(precision(name, icu.DEPTH) for name in run),
        fmean(precision(name, len(relevant[name])) for name in run),
    ]


def score_one_language(search: Search, sets: Sequence[QuerySet]) -> list[float]:
    """Return the mean MRR@10 behind a language filter: on all queries, and on the held-out ones."""
    by_set = []
    for each in sets:
        run = search(each.queries, filters=[{"term": {"language": each.language}}])
        relevant = {q: {f"{each.language}/{id}" for id in ids} for q, ids in each.relevant.items()}
        by_set.append(reciprocal_ranks(run, relevant))
    return [fmean(map(fmean, by_set)), fmean(fmean(ranks[1::2]) for ranks in by_set)]


def main() -> None:
    """Print a row for each system."""
    parser = parser_for(__doc__)
    parser.add_argument("--systems", nargs="+", default=list(INDEXERS), choices=INDEXERS)
    parser.add_argument("--english", action="store_true", help="index the English originals too")
    options = parser.parse_args()
    client, sets = icu.connect(options.url), read_sets(options.data, ["news-*"])
    languages = [each.language for each in sets] + ["eng"] * options.english
    documents, relevant = mixed_documents(options.data, languages), relevant_in_any(sets, languages)
    print(f"{len(documents):,} documents in {len(languages)} languages; {len(relevant):,} names")
    print_header("system", *ANY_LANGUAGE, *ONE_LANGUAGE)
    for system in options.systems:
        with INDEXERS[system](client, f"bench-mixed-{system}", documents) as search:
            unfiltered = score_any_language(search, relevant)
            print_row(system, *unfiltered, *score_one_language(search, sets))


if __name__ == "__main__":
    main()
