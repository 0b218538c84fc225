"""Measures a look-up's speed against a scan of the word list, and how often it finds a cognate."""

from pathlib import Path
from statistics import fmean, median
from time import process_time

from anylipi.analyzer import LANGUAGES, repair
from anylipi.similarity import Lexicon, feature_similarity
from anylipi.similarity.lexicon import RELATED
from benchmarks.papers.data import pairs, texts, word_set

QUERIES = 500
SCANS = 20  # Few, because each scan takes seconds.
COGNATE_SETS = ("ben", "guj", "hin", "mal", "pan", "tam", "tel", "urd")


def timed(function, *arguments):
    """Return a call's result and its processor time in milliseconds."""
    start = process_time()
    return function(*arguments), 1000 * (process_time() - start)


def against_a_scan(data: Path):
    """Maithili words looked up in corpora/words-hin, which does not hold them"""
    words = set(map(repair, texts(data / "corpora" / "words-hin.jsonl.gz").values()))
    queries = [word for word, _ in pairs(data, "mai", "dev") if word not in words][:QUERIES]
    lexicon, reading = timed(Lexicon, sorted(words))
    _, indexing = timed(lexicon.corrections, queries[0])
    lexicon.rhymes(queries[0])
    yield "measure", "value"
    yield f"reading and indexing {len(words):,} words", f"{reading + indexing:,.0f} ms"
    times = {}
    for name in ("corrections", "variants", "rhymes"):
        times[name] = median(timed(getattr(lexicon, name), query)[1] for query in queries)
        yield f"{name}, median of {len(queries)}", f"{times[name]:.1f} ms"

    def scan(query: str) -> float:
        return max(feature_similarity(query, word) for word in words)

    scans = {query: timed(scan, query) for query in queries[:SCANS]}
    slow = median(time for _, time in scans.values())
    yield f"a scan, median of {SCANS}", f"{slow:,.0f} ms"
    yield "a scan's time over a correction's", round(slow / times["corrections"])
    found = [
        [match.score for match in lexicon.corrections(query, 1)] == [best]
        for query, (best, _) in scans.items()
        if best >= RELATED
    ]
    yield "the first correction is the scan's best", f"{sum(found)} of {len(found)}"


def cognates(data: Path):
    """Cognates: the words of sets/cross-LANG, looked up in corpora/words-LANG"""
    yield "list", "queries", "found first", "found in ten"
    for code in COGNATE_SETS:
        words, wanted = word_set(data, f"cross-{code}")
        lexicon = Lexicon(words)
        hits = [
            [match.word in right for match in lexicon.cognates(query)]
            for query, right in wanted.items()
        ]
        yield LANGUAGES[code].name, len(hits), *(fmean(any(h[:n]) for h in hits) for n in (1, 10))
