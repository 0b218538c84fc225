"""Checks in-cluster analysis: that its keys equal Python's, and what it costs beside the ICU stack.

    python -m benchmarks.in_cluster keys DATA --url URL [--sample N]
    python -m benchmarks.in_cluster costs DATA --url URL [--set NAME]

DATA holds `corpora/`, `sets/` and `sets.tsv`. The exit code is 1 if too many keys differ.
"""

import argparse
import random
import sys
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from opensearchpy import OpenSearch, helpers

from anylipi.analyzer import keys_of, tokenize_literally
from anylipi.mappings.in_cluster import analysis_settings, index_template, search_template
from anylipi.mappings.in_cluster.analysis import KEYS, WORD, analyzer_name
from anylipi.terminal import progress
from benchmarks import icu
from benchmarks.sets import QuerySet, read_sets
from benchmarks.tables import print_header, print_row

# The share of words that must get the same keys in the cluster as in Python.
AGREEMENT = 0.999
# `_analyze` gives at most 10,000 tokens.
WORDS_PER_REQUEST = 2000
QUERIES_PER_REQUEST = 50
MAX_DIFFERENCES_SHOWN = 20


@contextmanager
def scratch_index(client: OpenSearch) -> Iterator[str]:
    """Yield an unused index name, and delete that index on exit."""
    name = f"in-cluster-benchmark-{uuid.uuid4().hex[:8]}"
    try:
        yield name
    finally:
        client.indices.delete(index=name, ignore_unavailable=True)


def differences(client: OpenSearch, index: str, texts: Sequence[str]) -> dict[str, str]:
    """Return the texts whose words or keys differ from Python's, each with one difference."""
    joined = " ".join(texts)
    tokens = tokenize_literally(joined)
    words = [token.word for token in tokens]
    # The cluster gives offsets in UTF-16 units, and Python in code points.
    offset = [at for at, each in enumerate(joined + " ") for _ in range(1 + (each > "\uffff"))]
    found: dict[str, str] = {}
    for name, keys in zip((WORD, *KEYS), (words, *keys_of(words, *KEYS.values())), strict=True):
        ours = {(token.start, token.end): key for token, key in zip(tokens, keys, strict=True)}
        body = {"analyzer": analyzer_name(name), "text": joined}
        answer = client.indices.analyze(index=index, body=body)["tokens"]
        theirs = {(offset[t["start_offset"]], offset[t["end_offset"]]): t["token"] for t in answer}
        for start, end in {span for span, _ in ours.items() ^ theirs.items()}:
            text = texts[joined.count(" ", 0, start)]
            said = f"{name}: {ours.get((start, end))!r} in Python, {theirs.get((start, end))!r}"
            found.setdefault(text, f"{said} in the cluster")
    return found


def check_keys(client: OpenSearch, data: Path, sample: int | None) -> bool:
    """Compare the corpora's distinct words, split at spaces, and return whether enough agree."""
    distinct: set[str] = set()
    for corpus in (data / "corpora").glob("*.jsonl*"):
        distinct.update(text for row in icu.read_lines(corpus) for text in row["text"].split())
    texts = sorted(distinct)
    if sample and sample < len(texts):
        texts = random.Random(0).sample(texts, sample)
    found: dict[str, str] = {}
    with scratch_index(client) as index, progress("Comparing", "words", len(texts)) as advance:
        client.indices.create(index=index, body=analysis_settings())
        for start in range(0, len(texts), WORDS_PER_REQUEST):
            batch = texts[start : start + WORDS_PER_REQUEST]
            found |= differences(client, index, batch)
            advance(len(batch))
    for text, difference in list(found.items())[:MAX_DIFFERENCES_SHOWN]:
        print(f"{text!r}\t{difference}")
    share = 1 - len(found) / len(texts)
    print(f"{len(found):,} of {len(texts):,} distinct words differ: {share:.4%} agree")
    return share >= AGREEMENT


def index_in_cluster(client: OpenSearch, name: str, documents: Sequence[dict[str, Any]]) -> None:
    """Create an index as the index template would, and add documents of `_id` and `text`."""
    body = index_template(["text"], [name])["template"]
    body["settings"] |= {"number_of_shards": 1, "number_of_replicas": 0}
    client.indices.create(index=name, body=body)
    helpers.bulk(client, documents, index=name, chunk_size=icu.BULK_SIZE)
    client.indices.refresh(index=name)


def search_in_cluster(client: OpenSearch, name: str, queries: Mapping[str, str]) -> icu.Run:
    """Run queries through the search template. Highlights are off, as the baseline has none."""
    source = search_template(["text"])["script"]["source"] | {"_source": False}
    source |= icu.TIES_BY_POSITION
    del source["highlight"]
    texts, responses = list(queries.values()), []
    for start in range(0, len(texts), QUERIES_PER_REQUEST):
        batch = texts[start : start + QUERIES_PER_REQUEST]
        lines = [line for q in batch for line in ({}, {"source": source, "params": {"q": q}})]
        responses += client.msearch_template(index=name, body=lines)["responses"]
    return {
        query: [(hit["_id"], hit["_score"]) for hit in response["hits"]["hits"]]
        for query, response in zip(queries, responses, strict=True)
    }


def search_icu(client: OpenSearch, name: str, queries: Mapping[str, str]) -> icu.Run:
    return icu.search(
        client, name, queries, batch=QUERIES_PER_REQUEST, options=icu.TIES_BY_POSITION
    )


def measure(client: OpenSearch, query_set: QuerySet) -> list[tuple[float, ...]]:
    """Return (indexing seconds, bytes, search seconds) in-cluster, and then for ICU."""
    documents = list(icu.with_positions(icu.read_lines(query_set.corpus)))
    results = []
    for index, search in ((index_in_cluster, search_in_cluster), (icu.index, search_icu)):
        with scratch_index(client) as name:
            started = time.perf_counter()
            index(client, name, documents)
            indexed = time.perf_counter()
            search(client, name, query_set.queries)
            searched = time.perf_counter()
            size = client.indices.stats(index=name)["_all"]["primaries"]["store"]["size_in_bytes"]
        results.append((indexed - started, size, searched - indexed))
    return results


def main() -> None:
    """Run the command line."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    keys, costs = commands.add_parser("keys"), commands.add_parser("costs")
    for command in (keys, costs):
        command.add_argument("data", type=Path)
        command.add_argument("--url", required=True)
    keys.add_argument("--sample", type=int, help="how many distinct words; default: all")
    costs.add_argument("--set", default="news-hin", help="default: news-hin")
    options = parser.parse_args()
    if not (options.data / "sets.tsv").is_file():
        parser.error(f"{options.data} has no sets.tsv")
    client = icu.connect(options.url)
    if options.command == "keys":
        sys.exit(not check_keys(client, options.data, options.sample))
    if not (sets := read_sets(options.data, [options.set])):
        parser.error(f"sets.tsv has no set {options.set!r}")
    print_header("ratio to the ICU stack", "indexing", "size", "searching")
    for each in sets:
        ratios = (ours / theirs for ours, theirs in zip(*measure(client, each), strict=True))
        print_row(each.name, *(f"{ratio:.1f}" for ratio in ratios))


if __name__ == "__main__":
    main()
