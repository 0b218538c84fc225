"""Stores tuning that is too large for `_meta`, such as synonyms, as pages in the vocabulary.

Each page is one document. A tuning topic refers to its set of pages under the key `KEY`. Pages are
immutable, because the set's id is a hash of their content.
"""

import base64
import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.cluster import codec, roles
from anylipi.cluster.adapter import Cluster
from anylipi.errors import ClusterError
from anylipi.mappings.metadata import IndexMetadata
from anylipi.mappings.vocabulary import PAGE, PAGE_ID, needs_routing
from anylipi.storage import vocabularies

KEY = "attachment"
# Pages in one request. A page is usually a few kilobytes, and rarely a few hundred.
_PAGES_AT_ONCE = 250


class PageSet(NamedTuple):
    """A reference to a set of pages: the hash of their content, and how many there are."""

    id: str
    pages: int

    @classmethod
    def of(cls, pages: Sequence[bytes]) -> "PageSet":
        """Return the reference to these pages."""
        return cls(hashlib.sha256(b"\n".join(pages)).hexdigest()[:16], len(pages))

    @classmethod
    def named_in(cls, topic: Any) -> "PageSet | None":
        """Return the set that a tuning topic's stored value refers to, if any."""
        return cls(**topic[KEY]) if isinstance(topic, Mapping) and topic.get(KEY) else None

    def page_id(self, number: int) -> str:
        """Return the id of a page's document."""
        return f"{PAGE_ID}{self.id}:{number}"


def store(cluster: Cluster, metadata: IndexMetadata, pages: Sequence[bytes]) -> None:
    """Write the pages to an index's vocabulary."""
    page_set = PageSet.of(pages)
    sources = (codec.encode({PAGE: base64.b64encode(page).decode()}) + b"\n" for page in pages)
    _write(cluster, metadata, "index", page_set, list(sources))


def remove(cluster: Cluster, metadata: IndexMetadata, page_set: PageSet) -> None:
    """Delete a set's pages from an index's vocabulary."""
    _write(cluster, metadata, "delete", page_set, [b""] * page_set.pages)


def read(
    cluster: Cluster, vocabulary: str, page_set: PageSet, numbers: Iterable[int]
) -> dict[int, bytes]:
    """Return the requested pages by number, leaving out any that are missing."""
    pages = {}
    for some in _in_chunks(list(numbers)):
        ids = [page_set.page_id(number) for number in some]
        found = vocabularies.get_documents(cluster, vocabulary, ids)
        for number, name in zip(some, ids, strict=True):
            if page := found.get(name, {}).get(PAGE):
                pages[number] = base64.b64decode(page)
    return pages


def read_whole(cluster: Cluster, metadata: IndexMetadata, page_set: PageSet) -> list[bytes]:
    """Return all pages of a set, or an empty list if any is missing."""
    with roles.needing(roles.READ, metadata.vocabulary):
        found = read(cluster, metadata.vocabulary, page_set, range(page_set.pages))
    return list(found.values()) if len(found) == page_set.pages else []


def copy(
    cluster: Cluster, topic: Any, origins: Sequence[IndexMetadata], new: IndexMetadata
) -> None:
    """Copy a topic's pages to a new index, from the first of `origins` that has them all."""
    if page_set := PageSet.named_in(topic):
        found = (read_whole(cluster, origin, page_set) for origin in origins)
        if pages := next(filter(None, found), None):
            store(cluster, new, pages)


def _write(
    cluster: Cluster,
    metadata: IndexMetadata,
    verb: str,
    page_set: PageSet,
    sources: Sequence[bytes],
) -> None:
    name = metadata.vocabulary
    mappings = vocabularies.find(cluster, name) or vocabularies.create(cluster, metadata)
    is_routed = needs_routing(mappings)
    for numbers in _in_chunks(range(page_set.pages)):
        actions = []
        for number in numbers:
            page = page_set.page_id(number)
            where = {"_index": name, "_id": page} | ({"routing": page} if is_routed else {})
            actions.append(codec.encode({verb: where}) + b"\n" + sources[number])
        with roles.needing(roles.WRITE, name):
            for failure in cluster.bulk(actions):
                message = f"could not write to {name!r}: {failure.reason}"
                raise ClusterError(message, failure.status, failure.kind)


def _in_chunks(numbers: Sequence[int]) -> Iterator[Sequence[int]]:
    return (numbers[at : at + _PAGES_AT_ONCE] for at in range(0, len(numbers), _PAGES_AT_ONCE))
