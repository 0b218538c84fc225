"""Reads the word pairs and word lists that the papers are measured on."""

import hashlib
from collections import defaultdict
from functools import cache
from pathlib import Path

from anylipi.analyzer import LANGUAGES, Language, repair
from anylipi.files import read_pairs, read_records, read_rows
from anylipi.transliteration.mining import mine, read_aligned


def pairs_file(data: Path, language: str, split: str) -> Path:
    """Return the path of a language's pairs. Aksharantar's code for Sindhi is `sid`, not `snd`."""
    return data / "pairs" / f"{language.replace('snd', 'sid')}.{split}.tsv.gz"


def paired_languages(data: Path) -> dict[str, Language]:
    """Return the languages that have pairs, by code."""
    return {
        code: each for code, each in LANGUAGES.items() if pairs_file(data, code, "dev").exists()
    }


def pairs(data: Path, language: str, split: str) -> list[tuple[str, str]]:
    """Return (native word, Latin spelling) pairs, both repaired."""
    path = pairs_file(data, language, split)
    return [(repair(native), repair(latin)) for _, native, latin in read_pairs(path)]


def texts(path: Path) -> dict[str, str]:
    """Return the texts of a corpus or a query file, by id."""
    return {record.data["_id"]: record.data["text"] for record in read_records(path)}


def sample_order(text: str) -> str:
    """Return a sort key that shuffles texts in the same way on every run."""
    # The tabs serve no purpose of their own, but the published figures are of this order.
    return hashlib.sha256("\t".join(text).encode()).hexdigest()


def word_set(data: Path, name: str) -> tuple[list[str], dict[str, set[str]]]:
    """Return the repaired words of a set's corpus, and the relevant words of each query."""
    corpus = next(cells[1] for _, cells in read_rows(data / "sets.tsv") if cells[0] == name)
    words = texts(data / "corpora" / f"{corpus}.jsonl.gz")
    queries = texts(data / "sets" / name / "queries.jsonl")
    wanted = defaultdict(set)
    for _, (query, word, _) in list(read_rows(data / "sets" / name / "qrels.tsv"))[1:]:
        wanted[repair(queries[query])].add(repair(words[word]))
    return list(dict.fromkeys(map(repair, words.values()))), wanted


@cache
def mined(data: Path, first: str, second: str) -> list[tuple[str, str]]:
    """Return the word pairs that are mined from the `news` corpora of two languages."""
    paths = (data / "corpora" / f"news-{language}.jsonl.gz" for language in (first, second))
    return mine(read_aligned(*paths))
