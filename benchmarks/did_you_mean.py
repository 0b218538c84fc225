"""Measures how many one-letter slips did-you-mean corrects, and how many real words it spares.

    python -m benchmarks.did_you_mean DATA --url URL

A slip adds, drops, changes or swaps a letter at random, in a word of five letters or more. The real
but absent words are the queries of `hits` sets that have no judgments and are not in the corpus.
"""

import random
import string
from collections import defaultdict
from collections.abc import Iterator, Mapping
from statistics import fmean

from anylipi import Index, connect
from anylipi.analyzer import repair, tokenize
from benchmarks.icu import read_lines
from benchmarks.sets import QuerySet, parser_for, read_sets
from benchmarks.tables import print_header, print_row

# The set whose corpus is searched, and the sets that give absent words.
RUNS = {
    "hits-eng": ["hits-eng"],
    "romanized-hin": ["hits-hin", "hits-eng"],
    "hits-hin": ["hits-hin"],
}
WORDS, SHORTEST = 300, 5


def slip(word: str, generator: random.Random) -> str:
    """Return the word with one letter added, dropped, changed, or swapped with the next."""
    at, letter = generator.randrange(len(word) - 1), generator.choice(string.ascii_lowercase)
    head, tail = word[:at], word[at:]
    slips = [letter + tail, tail[1:], letter + tail[1:], tail[1] + tail[0] + tail[2:]]
    return head + generator.choice([each for each in slips if each != tail])


def typed_words(each: QuerySet, postings: Mapping[str, set[str]]) -> list[tuple[str, set[str]]]:
    """Return Latin words with the documents that they mean: a Latin corpus's own, or queries."""
    if fmean(map(str.isascii, postings)) > 0.5:
        found = [(x, ids) for x, ids in postings.items() if len(ids) > 1 and x.isascii()]
    else:
        found = [(each.queries[key], ids) for key, ids in each.relevant.items()]
    found = [(word, ids) for word, ids in found if len(word) >= SHORTEST and word.isalpha()]
    return random.Random(0).sample(found, min(len(found), WORDS))


def cells(index: Index, each: QuerySet, absent: list[str]) -> Iterator[str]:
    """Yield the shares of slips corrected, found anyway and miscorrected, and of words spared."""
    postings, generator = defaultdict[str, set[str]](set), random.Random(0)
    for document in read_lines(each.corpus):
        for token in tokenize(document["text"]):
            postings[token.word].add(document["_id"])
    slips = [(slip(word, generator), ids) for word, ids in typed_words(each, postings)]
    outcomes = []
    for typed, ids in (row for row in slips if row[0] not in postings):
        if offer := index.did_you_mean(typed):
            outcomes.append("corrected" if postings[repair(offer)] <= ids else "wrong")
        else:
            hits = index.search(typed, strict=True, size=1).hits
            outcomes.append("found" if hits and hits[0].id in ids else "missed")
    yield from (f"{outcomes.count(x) / len(outcomes):.2f}" for x in ("corrected", "found", "wrong"))
    yield f"{fmean(not index.did_you_mean(word) for word in absent if word not in postings):.2f}"


def main() -> None:
    options = parser_for(__doc__).parse_args()
    client = connect(options.url)
    print_header("corpus", "corrected", "found anyway", "wrongly corrected", "absent words spared")
    for name, sources in RUNS.items():
        (each,) = read_sets(options.data, [name])
        absent = [
            text
            for source in read_sets(options.data, sources)
            for key, text in source.queries.items()
            if key not in source.relevant and key not in source.neutral
        ]
        index = Index(client, f"bench-{name}")
        try:
            index.add(read_lines(each.corpus))
            print_row(name, *cells(index, each, absent))
        finally:
            index.drop()


if __name__ == "__main__":
    main()
