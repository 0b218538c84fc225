"""Stores the words of a format 3 index as pages of its vocabulary.

Each batch of documents has a page, with all of its words and their document frequencies. Its
documents store the page's number, so a search can tell when the vocabulary lacks one. Small pages
are merged in tiers, as Lucene merges segments. A merged page has a horizon, which vouches for all
numbers up to it.
"""

import base64
import math
import secrets
import time
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import orjson

from anylipi.cluster import Cluster
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import PAGE, ROOT
from anylipi.mappings.vocabulary import Counts, Sources
from anylipi.storage.vocabularies import get_documents, sorted_values

PAGE_FIELD = f"{ROOT}.{PAGE}"
# This many pages of one tier are merged. A tier has pages up to this many times as large.
MERGE_FACTOR = 32
# The most words on a merged page, which is then about a megabyte.
_FULL = 200_000
_RANDOM_BITS = 20
_PAGES_AT_ONCE = 16


class WordPage(NamedTuple):
    """A page's `number`, how many words and documents it counts, and its `horizon` or 0."""

    number: int
    size: int
    documents: int
    horizon: int


def new_number() -> int:
    """Return the time in milliseconds with random bits after it, which no other writer has."""
    return time.time_ns() // 10**6 << _RANDOM_BITS | secrets.randbits(_RANDOM_BITS)


def page_id(number: int) -> str:
    """Return the id of a page's document."""
    return f"{vocabulary.WORDS_ID}{number}"


def encode(number: int, counts: Counts, documents: int, horizon: int = 0) -> Sources:
    """Return the vocabulary document of a page."""
    rows = {field: sorted(found) for field, found in counts.items() if found}
    packed = {f: ["\n".join(row), [*map(counts[f].get, row)]] for f, row in rows.items()}
    source: dict[str, Any] = WordPage(
        number, sum(map(len, rows.values())), documents, horizon
    )._asdict()
    source[vocabulary.WORDS] = base64.b64encode(zlib.compress(orjson.dumps(packed), 3)).decode()
    # A merge may leave the number of documents as it was, so a stamp tells searchers of it.
    return {page_id(number): source | ({vocabulary.STAMP: str(number)} if horizon else {})}


class Tally:
    """Adds up the `counts` and the `documents` of pages."""

    def __init__(self) -> None:
        self.counts = defaultdict[str, Counter[str]](Counter)
        self.documents = 0

    def add(self, source: Mapping[str, Any]) -> None:
        """Add a page, given as its vocabulary document."""
        packed = orjson.loads(zlib.decompress(base64.b64decode(source[vocabulary.WORDS])))
        for field, (words, counts) in packed.items():
            self.counts[field].update(dict(zip(words.split("\n"), counts, strict=True)))
        self.documents += source["documents"]

    def pages(self, horizon: int) -> Iterator[Sources]:
        """Yield the sum as full pages. Only the last has the horizon, so write that last."""
        rows = [(field, word) for field, found in self.counts.items() for word in sorted(found)]
        starts = range(0, max(len(rows), 1), _FULL)
        for start in starts:
            counts = defaultdict[str, dict[str, int]](dict)
            for field, word in rows[start : start + _FULL]:
                counts[field][word] = self.counts[field][word]
            rest = (self.documents, max(horizon, 1)) if start == starts[-1] else (0, 1)
            yield encode(new_number(), counts, *rest)


def list_pages(cluster: Cluster, names: Sequence[str]) -> dict[str, list[WordPage]]:
    """Return the pages of each vocabulary, oldest first. One that does not exist has none."""
    fields = dict.fromkeys(WordPage._fields, "long") | {"_index": "keyword"}
    found, is_page = (
        {name: list[WordPage]() for name in names},
        {"exists": {"field": WordPage._fields[0]}},
    )
    for *values, index in sorted_values(cluster, ",".join(names), is_page, fields) if names else ():
        found.setdefault(index, []).append(WordPage(*values))
    return found


def page_ids(cluster: Cluster, name: str) -> list[str]:
    """Return the ids of one vocabulary's pages."""
    return [page_id(page.number) for page in list_pages(cluster, [name])[name]]


def page_in(source: Mapping[str, Any]) -> WordPage:
    """Return the page that a vocabulary document is."""
    return WordPage(*map(source.__getitem__, WordPage._fields))


def read_pages(cluster: Cluster, name: str, numbers: Sequence[int]) -> Iterator[dict[str, Any]]:
    """Yield the documents of those of the pages that still exist."""
    for start in range(0, len(numbers), _PAGES_AT_ONCE):
        ids = list(map(page_id, numbers[start : start + _PAGES_AT_ONCE]))
        yield from get_documents(cluster, name, ids).values()


def horizon_of(pages: Iterable[WordPage]) -> int:
    """Return the number up to which the pages vouch for every document."""
    return max((page.horizon for page in pages), default=0)


def not_covered_by(pages: Sequence[WordPage]) -> dict[str, Any]:
    """Return the query for documents whose words are on none of the pages."""
    horizon = horizon_of(pages)
    # As strings, since a proxy may round a JSON number this large.
    known = [str(page.number) for page in pages if page.number > horizon]
    later = {"range": {PAGE_FIELD: {"gt": str(horizon)}}}
    # A cluster allows 65,536 values in one clause.
    chunks = (known[start : start + 50_000] for start in range(0, len(known), 50_000))
    return {"bool": {"filter": later, "must_not": [{"terms": {PAGE_FIELD: x}} for x in chunks]}}


def due_for_merging(pages: Iterable[WordPage]) -> list[WordPage]:
    """Return the pages of each tier that has too many."""
    tiers = defaultdict[int, list[WordPage]](list)
    for page in pages:
        if page.size < _FULL:
            tiers[int(math.log(max(page.size, 1), MERGE_FACTOR))].append(page)
    return [page for tier in tiers.values() if len(tier) >= MERGE_FACTOR for page in tier]
