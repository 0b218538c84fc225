"""Keeps an index's lexicon up to date, and finds out whether its vocabulary has all its words."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.cluster import Cluster, faults
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError
from anylipi.lexicon.loading import EMPTY, Contents, Loaded, load
from anylipi.mappings.fields import ROOT, UNLISTED, Derived, leaves
from anylipi.mappings.metadata import has_word_pages
from anylipi.mappings.vocabulary import FINE, STAMP, loss_warning
from anylipi.search.dsl import Search
from anylipi.search.plain_writes import underived
from anylipi.search.views import IndexView, probe
from anylipi.storage import word_pages
from anylipi.storage.targets import Member
from anylipi.storage.vocabularies import get_documents, header_for
from anylipi.storage.word_pages import PAGE_FIELD, WordPage
from anylipi.transliteration import Model

_IS_UNLISTED = {"term": {f"{ROOT}.{UNLISTED}": True}}
_WORDS = f"{ROOT}.{Derived.WORD}"
_IS_LISTED = {"bool": {"filter": {"exists": {"field": _WORDS}}, "must_not": _IS_UNLISTED}}
# Any write changes the number of documents or a stamp. It needs only `read`, and the cluster
# answers it from its request cache.
_VERSION = {
    "size": 0,
    "track_total_hits": True,
    "aggs": {STAMP: {"terms": {"field": STAMP, "size": 10_000}}},
}
_ENTRIES = {"size": 0, "track_total_hits": True, "query": {"exists": {"field": FINE}}}
# The documents whose words are looked for in the vocabulary.
_SAMPLE = 8

Version = tuple[int, list[str]]
Response = dict[str, Any]


class VocabularyState(NamedTuple):
    """The lexicon of a view, and how far it can be trusted.

    - `version` and `contents`: the vocabularies when they were read. None if they are unreadable.
    - `warnings`: one for each vocabulary that lacks words of its documents.
    - `has_unlisted`: whether any document was written without adding its words.
    - `has_underived`: whether a plain client wrote any to one of our own indices.
    """

    loaded: Loaded
    version: Version | None
    contents: Contents
    warnings: tuple[str, ...]
    has_unlisted: bool
    has_underived: bool = False

    @property
    def has_counts(self) -> bool:
        """Whether the lexicon has counted the words of every document."""
        return not (self.contents.entries or self.warnings or self.has_unlisted) and bool(
            self.version
        )

    def checks(self, view: IndexView) -> list[tuple[Mapping[str, Any], Search]]:
        """Return searches to send along with a query, whose responses go to `is_stale`."""
        searches = [(header_for(*view.vocabularies), _VERSION)] if self.version else []
        if not self.has_counts:
            return [*searches]
        target, pages = view.target, [x for row in self.contents.pages.values() for x in row]
        newest = max((max(page.number, page.horizon) for page in pages), default=0)
        unknown = [
            *[underived(view)] * (not self.has_underived),
            _IS_UNLISTED,
            {"range": {PAGE_FIELD: {"gt": str(newest)}}},
            {"bool": {"must_not": {"terms": {"_index": [each.index for each in target.members]}}}},
        ]
        search = target.scoped({**ANY, "query": {"bool": {"should": unknown}}})
        return [*searches, ({"index": target.name}, search)]

    def is_stale(self, responses: Sequence[Response]) -> bool:
        """Say whether the vocabulary has changed, or the index has documents that it may lack."""
        return bool(responses) and (
            _version(responses[0]) != self.version or any(map(_total, responses[1:]))
        )


def read_vocabulary(
    cluster: Cluster, view: IndexView, model: Model, old: VocabularyState | None
) -> VocabularyState:
    """Read what is new since `old`, which must be of the same vocabularies and model."""
    members, loaded = view.target.members, old.loaded if old else EMPTY
    unpaged = {
        x.metadata.vocabulary: None for x in members if not has_word_pages(x.metadata.format)
    }
    version, contents = None, Contents({}, {})
    try:
        counts = [(header_for(name), _ENTRIES) for name in unpaged]
        first, *entries = cluster.msearch([(header_for(*view.vocabularies), _VERSION), *counts])
        version = _version(first)
        if old and old.version == version:
            contents = old.contents
        else:
            paged = [name for name in view.vocabularies if name not in unpaged]
            sizes = dict(zip(unpaged, map(_total, entries), strict=True))
            contents = Contents(word_pages.list_pages(cluster, paged), sizes)
            loaded = load(cluster, contents, model, loaded)
    except ClusterError as error:
        # An index that the cluster made in place of a deleted vocabulary cannot be sorted.
        if not (faults.is_denied(error) or (error.status == 400 and "fielddata" in str(error))):
            raise
        version, contents, loaded = None, Contents({}, {}), EMPTY
    # Entries are checked only when they change, since that reads whole documents.
    is_known = bool(old and old.contents is contents and not old.warnings)
    ours = [member for member in members if member.is_ours]
    if not ours:
        return VocabularyState(loaded, version, contents, (), False)
    audited = [x for x in ours if not (is_known and contents.entries.get(x.metadata.vocabulary))]
    rows = [list(_audits(member, contents)) for member in audited]
    searches = [{**ANY, "query": query} for query in (_IS_UNLISTED, underived(view))]
    searches += (search for row in rows for search in row)
    answers = iter(cluster.msearch([(view.target.name, view.target.scoped(x)) for x in searches]))
    has_unlisted, has_underived = bool(_total(next(answers))), bool(_total(next(answers)))
    warnings = {}
    for member, row in zip(audited, rows, strict=True):
        name = member.metadata.vocabulary
        if not (hits := [hit for _ in row for hit in next(answers)["hits"]["hits"]]):
            continue
        index = view.target.name if view.target.is_single else member.index
        if version is None or not version[0]:
            warnings[name] = _unreadable_warning(name, index)
            continue
        # A document can be searchable before its words are, so those are fetched by their ids.
        ids = _missing_ids(hits, loaded, name in unpaged)
        late = get_documents(cluster, name, ids) if ids else {}
        if len(late) < len(ids) or not (ids or contents.entries.get(name)):
            warnings[name] = loss_warning(name, index)
        elif name not in unpaged:
            pages = [*contents.pages[name], *map(word_pages.page_in, late.values())]
            contents = contents._replace(pages={**contents.pages, name: pages})
            loaded = load(cluster, contents, model, loaded)
    return VocabularyState(
        loaded, version, contents, tuple(warnings.values()), has_unlisted, has_underived
    )


def _audits(member: Member, contents: Contents) -> Iterator[Search]:
    """Yield searches for documents whose words the vocabulary may lack.

    A document of format 3 names its page. For the others, the oldest and the newest are a sample.
    """
    if has_word_pages(member.metadata.format):
        pages: Sequence[WordPage] = contents.pages.get(member.metadata.vocabulary, ())
        query = word_pages.not_covered_by(pages) if pages else _IS_LISTED
        yield probe(member, query, size=_SAMPLE, _source=False, docvalue_fields=[PAGE_FIELD])
    else:
        for order in ("asc", "desc"):
            yield probe(member, _IS_LISTED, size=_SAMPLE, _source=[_WORDS], sort={"_seq_no": order})


def _missing_ids(hits: Sequence[Response], loaded: Loaded, are_entries: bool) -> list[str]:
    """Return the ids of the vocabulary documents that these hits need and the lexicon lacks."""
    if not are_entries:
        numbers = {number for hit in hits for number in hit.get("fields", {}).get(PAGE_FIELD, ())}
        return [word_pages.page_id(int(number)) for number in numbers]
    texts = (text for hit in hits for _, text in leaves(hit.get("_source", {}).get(ROOT, {})))
    words = {word for text in texts for word in str(text).split()}
    return sorted(words.difference(loaded.lexicon.counts(words)))[:_SAMPLE]


def _unreadable_warning(name: str, index: str) -> str:
    return (
        f"The vocabulary {name!r} shows no words, so searches match by keys alone and find less. "
        "It needs the privilege `read`, with no document or field security. If it was deleted, "
        f"`anylipi reindex --index {index} --vocabulary` rebuilds it."
    )


def _version(response: Response) -> Version:
    buckets = response.get("aggregations", {}).get(STAMP, {}).get("buckets", ())
    return _total(response), [bucket["key"] for bucket in buckets]


def _total(response: Response) -> int:
    return int(response["hits"]["total"]["value"])
