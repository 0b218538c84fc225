"""Implements the two baselines, the ICU stack and the standard analyzer, with no code of anylipi's.

The ICU stack is the strongest setup that we could build from stock parts. It romanizes each word
with ICU, and sums four matches: the romanized words, the same with fuzziness, their Double
Metaphone codes and their trigrams. ICU and Metaphone run in Python, because the local engine has
neither the ICU plugin nor the phonetic one.

    python -m benchmarks.icu index CORPUS.jsonl.gz --index NAME --url URL [--standard]
    python -m benchmarks.icu search QUERIES.jsonl --index NAME --url URL --run OUT [--standard]
"""

import argparse
import gzip
import json
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import regex
from opensearchpy import OpenSearch, helpers

# Each query's documents with their scores, best first.
Run = dict[str, list[tuple[str, float]]]

TRANSFORM = "Any-Latin; Latin-ASCII; Lower"
ROMAN_BOOST = 2
TRIGRAM_BOOST = 0.5
DEPTH = 10
BULK_SIZE = 2000
TIMEOUT = 300
# Lucene breaks a tie by its internal document order, which changes with the timing of refreshes and
# merges. Sorting ties by position makes relevance repeatable. Speed is measured without this sort.
TIES_BY_POSITION = {"sort": ["_score", "position"]}

_WORD = regex.compile(r"[\p{L}\p{N}][\p{L}\p{M}\p{N}\u200c\u200d]*")
# ICU separates ambiguous letters with an apostrophe, which nobody types.
_UNTYPED = regex.compile(r"[^\p{L}\p{N}]")
_ANALYSIS = {
    "tokenizer": {
        "trigrams": {
            "type": "ngram",
            "min_gram": 3,
            "max_gram": 3,
            "token_chars": ["letter", "digit"],
        }
    },
    "analyzer": {"trigrams": {"tokenizer": "trigrams"}},
}
_ICU_FIELDS = {
    "text": {"type": "text", "index": False},
    "roman": {
        "type": "text",
        "analyzer": "whitespace",
        "fields": {"trigrams": {"type": "text", "analyzer": "trigrams"}},
    },
    "metaphone": {"type": "text", "analyzer": "whitespace"},
}


def connect(url: str) -> OpenSearch:
    """Return a client whose timeout is long enough for a busy machine."""
    return OpenSearch(url, timeout=TIMEOUT)


def read_lines(path: Path) -> Iterator[dict[str, Any]]:
    """Yield the objects of a JSON Lines file, which may be gzipped."""
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt", encoding="utf-8") as lines:
        yield from (json.loads(line) for line in lines if line.strip())


def with_positions(documents: Iterable[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
    """Yield the documents with their `position` in the corpus, which TIES_BY_POSITION needs."""
    return ({**document, "position": number} for number, document in enumerate(documents))


@cache
def _transliterator() -> Any:
    # Imported here so that the standard baseline does not pay for loading ICU.
    import icu

    return icu.Transliterator.createInstance(TRANSFORM)


@cache
def _romanize(word: str) -> str:
    return (
        word.lower() if word.isascii() else _UNTYPED.sub("", _transliterator().transliterate(word))
    )


@cache
def _codes(roman: str) -> str:
    from metaphone import doublemetaphone

    return " ".join(dict.fromkeys(filter(None, doublemetaphone(roman))))


def derive(text: str) -> dict[str, str]:
    """Return the ICU stack's fields for a text."""
    words = [_romanize(word) for word in _WORD.findall(text)]
    return {"roman": " ".join(words), "metaphone": " ".join(map(_codes, words))}


def index(
    client: OpenSearch,
    name: str,
    documents: Iterable[Mapping[str, Any]],
    *,
    standard: bool = False,
    shards: int = 1,
) -> int:
    """Create the index, add documents that have an `_id` and a `text`, and refresh it."""
    settings: dict[str, Any] = {"number_of_shards": shards, "number_of_replicas": 0}
    if not standard:
        settings["analysis"] = _ANALYSIS
    fields = {"text": {"type": "text"}} if standard else _ICU_FIELDS
    client.indices.create(
        index=name, body={"settings": settings, "mappings": {"properties": fields}}
    )
    actions = (each if standard else {**each, **derive(each["text"])} for each in documents)
    count, _ = helpers.bulk(client, actions, index=name, chunk_size=BULK_SIZE)
    client.indices.refresh(index=name)
    return int(count)


def query(text: str, *, standard: bool = False) -> dict[str, Any]:
    """Return the query DSL for a text."""
    if standard:
        return {"match": {"text": text}}
    fields = derive(text)
    clauses = [
        {"roman": {"query": fields["roman"], "boost": ROMAN_BOOST}},
        {"roman": {"query": fields["roman"], "fuzziness": "AUTO"}},
        {"metaphone": {"query": fields["metaphone"]}},
        {"roman.trigrams": {"query": fields["roman"], "boost": TRIGRAM_BOOST}},
    ]
    return {"bool": {"should": [{"match": clause} for clause in clauses]}}


def search(
    client: OpenSearch,
    name: str,
    queries: Mapping[str, str],
    *,
    standard: bool = False,
    batch: int = 1,
    options: Mapping[str, Any] | None = None,
) -> Run:
    """Run queries, given by id, `batch` to a request. `options` are added to each search's body."""
    common = {"size": DEPTH, "_source": False, **(options or {})}
    run: Run = {}
    ids = iter(queries)
    while group := list(islice(ids, batch)):
        bodies = [{"query": query(queries[id_], standard=standard), **common} for id_ in group]
        if batch == 1:
            responses = [client.search(index=name, body=bodies[0])]
        else:
            lines = [line for body in bodies for line in ({}, body)]
            responses = client.msearch(index=name, body=lines)["responses"]
        for id_, response in zip(group, responses, strict=True):
            if "error" in response:
                raise RuntimeError(f"query {id_} failed: {response['error']}")
            run[id_] = [(hit["_id"], hit["_score"]) for hit in response["hits"]["hits"]]
    return run


def write_run(run: Run, path: Path, name: str) -> None:
    """Write a run in TREC's format."""
    with path.open("w", encoding="utf-8") as file:
        for query_id, hits in run.items():
            for rank, (document_id, score) in enumerate(hits, 1):
                file.write(f"{query_id} Q0 {document_id} {rank} {score} {name}\n")


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    indexing, searching = commands.add_parser("index"), commands.add_parser("search")
    for command in (indexing, searching):
        command.add_argument("file", type=Path, help="JSON Lines of _id and text")
        command.add_argument("--index", required=True)
        command.add_argument("--url", required=True)
        command.add_argument("--standard", action="store_true", help="the standard analyzer")
    indexing.add_argument("--shards", type=int, default=1)
    searching.add_argument("--run", type=Path, required=True, help="the TREC run to write")
    searching.add_argument("--batch", type=int, default=1, help="queries per request")
    options = parser.parse_args()
    client, rows = connect(options.url), read_lines(options.file)
    if options.command == "index":
        index(client, options.index, rows, standard=options.standard, shards=options.shards)
        return
    if options.batch < 1:
        parser.error("--batch must be at least 1")
    queries = {row["_id"]: row["text"] for row in rows}
    run = search(client, options.index, queries, standard=options.standard, batch=options.batch)
    write_run(run, options.run, "standard" if options.standard else "icu")


if __name__ == "__main__":
    main()
