"""Measures a system on one index that holds the `news` corpora of all languages.

The corpora are translations of the same sentences, line by line. So a sentence that is relevant to
a name is relevant in every language. There are two tests:

- `mixed-any`: each distinct name is searched with no filter, and a hit in any language counts.
- `mixed-one`: each set's names are searched behind a filter on that set's language.

With `-eng`, the index also has the English originals. The judgments say which of them hold the
name, so any system then gets a nearly perfect MRR by an exact match.
"""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from statistics import fmean

from benchmarks import icu
from benchmarks.relevance.figures import HELD_OUT, MRR
from benchmarks.sets import QuerySet, read_sets, reciprocal_ranks
from benchmarks.systems import Documents, Search

SETS = ("mixed-any", "mixed-one", "mixed-any-eng", "mixed-one-eng")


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


def score_any_language(search: Search, relevant: Mapping[str, set[str]]) -> dict[str, float]:
    """Return the mean scores of unfiltered searches.

    R-precision is the precision of the top R hits, where R is the number of relevant documents.
    """
    run = search({name: name for name in relevant}, max(icu.DEPTH, *map(len, relevant.values())))

    def precision(name: str, depth: int) -> float:
        return sum(hit in relevant[name] for hit, _ in run[name][:depth]) / depth

    return {
        MRR: fmean(reciprocal_ranks(run, relevant)),
        "precision@10": fmean(precision(name, icu.DEPTH) for name in run),
        "R-precision": fmean(precision(name, len(relevant[name])) for name in run),
    }


def score_one_language(search: Search, sets: Sequence[QuerySet]) -> dict[str, float]:
    """Return the mean MRR@10 behind a language filter: on all queries, and on the held-out ones."""
    by_set = []
    for each in sets:
        run = search(each.queries, filters=[{"term": {"language": each.language}}])
        relevant = {q: {f"{each.language}/{id}" for id in ids} for q, ids in each.relevant.items()}
        by_set.append(reciprocal_ranks(run, relevant))
    return {MRR: fmean(map(fmean, by_set)), HELD_OUT: fmean(fmean(each[1::2]) for each in by_set)}


def measure(
    indexer: Callable[[Documents], AbstractContextManager[Search]],
    data: Path,
    names: Collection[str],
) -> Iterator[tuple[str, dict[str, float]]]:
    """Yield the name and the scores of each of SETS that is among `names`."""
    sets = read_sets(data, ["news-*"])
    for unfiltered, filtered, more in ((*SETS[:2], []), (*SETS[2:], ["eng"])):
        if unfiltered in names or filtered in names:
            languages = [each.language for each in sets] + more
            with indexer(mixed_documents(data, languages)) as search:
                if unfiltered in names:
                    yield unfiltered, score_any_language(search, relevant_in_any(sets, languages))
                if filtered in names:
                    yield filtered, score_one_language(search, sets)
