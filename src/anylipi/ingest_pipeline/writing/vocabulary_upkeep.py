"""Writes to a vocabulary, merges its pages, and rebuilds it from the documents."""

import logging
import time
from collections.abc import Iterable, Mapping
from typing import Any

from anylipi.cluster import Cluster, check_index_name, codec, faults, path, roles
from anylipi.cluster.adapter import ANY
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.analysis.enricher import Enricher
from anylipi.ingest_pipeline.destination import Destination, action, bulk_error
from anylipi.ingest_pipeline.stored.locations import Location, in_chunks
from anylipi.ingest_pipeline.stored.source_reader import SourceReader
from anylipi.mappings import vocabulary
from anylipi.mappings.fields import ROOT, texts_of
from anylipi.mappings.metadata import has_word_pages
from anylipi.mappings.vocabulary import Sources
from anylipi.storage import catalog, lexicon_cache, models, targets, vocabularies, word_pages
from anylipi.storage.word_pages import Tally

_log = logging.getLogger(__name__)
# Seconds for which a rebuild waits for documents whose words were written just before it began.
_IN_FLIGHT_SECONDS = 1.0
_IDS_AT_ONCE = 100


class VocabularyWriter:
    """Writes to the vocabulary of a destination. It first creates one that is missing."""

    def __init__(self, destination: Destination, warns: bool = True) -> None:
        self._destination, self._warns = destination, warns
        self._cluster, self.name = destination.cluster, destination.metadata.vocabulary
        self._is_routed = vocabulary.needs_routing(self.confirm())

    def confirm(self) -> dict[str, Any]:
        """Return the vocabulary's mappings. If it was deleted, create it again and say so."""
        metadata = self._destination.metadata
        if (found := vocabularies.find(self._cluster, self.name, drops_stray=True)) is None:
            if self._destination.member.attached:
                raise InputError(f"{metadata.index!r} was detached")
            found = vocabularies.create(self._cluster, metadata)
            if self._warns:
                _log.warning("%s", vocabulary.loss_warning(self.name, metadata.index))
        return found

    def options_of(self, name: str) -> dict[str, str]:
        """Return the `routing` of a document's bulk action, if a template made that necessary."""
        return {"routing": name} if self._is_routed else {}

    def write(self, sources: Sources, verb: str = "create") -> None:
        """Write documents. With `create`, one that exists already is left as it is."""
        lines = {name: codec.encode(source) + b"\n" for name, source in sources.items()}
        self._send(verb, lines)

    def delete(self, ids: Iterable[str]) -> None:
        """Delete documents."""
        for some in in_chunks(ids):
            self._send("delete", dict.fromkeys(some, b""))

    def _send(self, verb: str, lines: Mapping[str, bytes]) -> None:
        actions = [action(verb, self.name, x, self.options_of(x)) + lines[x] for x in lines]
        for failure in self._destination.bulk(actions):
            if failure.status != faults.CONFLICT:
                raise bulk_error(self.name, failure)

    def merge(self) -> None:
        """Merge the pages of each tier that has too many, if the role may read and delete."""
        cluster, destination = self._cluster, self._destination
        try:
            pages = word_pages.list_pages(cluster, [self.name])[self.name]
            if not (due := [page.number for page in word_pages.due_for_merging(pages)]):
                return
            # A role that may not delete finds that out here, before it adds a second copy.
            self.delete([word_pages.page_id(0)])
            search = {**ANY, "query": word_pages.not_covered_by(pages)}
            lacking = cluster.request("POST", path(destination.request_name, "_search"), search)
            tally = Tally()
            for source in word_pages.read_pages(cluster, self.name, due):
                tally.add(source)
            # A horizon would hide that a page is lost, so then it stays where it was.
            is_whole = not lacking["hits"]["total"]["value"]
            horizon = pages[-1].number if is_whole else word_pages.horizon_of(pages)
            for page in tally.pages(horizon):
                self.write(page)
            self.refresh()
            self.delete(map(word_pages.page_id, due))
            self.refresh()
        except ClusterError as error:
            if error.status != 403:
                raise

    def refresh(self) -> None:
        """Make the writes so far searchable."""
        self._destination.refresh([self.name])


def rebuild(cluster: Cluster, name: str) -> int:
    """Replace an index's vocabulary with the words of its documents. Return how many those are."""
    check_index_name(name)
    target = targets.existing(cluster, name)
    member = catalog.owned_index(cluster, target, "rebuild", set(roles.Hidden))
    destination, metadata = Destination.of(cluster, target, member).refreshed(), member.metadata
    writer, is_paged = VocabularyWriter(destination, warns=False), has_word_pages(metadata.format)
    vocabularies.store_metadata(cluster, member.index, member.mappings["_meta"][ROOT])
    writer.refresh()
    horizon, stale = word_pages.new_number(), dict.fromkeys(_ids(cluster, writer.name, is_paged))
    time.sleep(_IN_FLIGHT_SECONDS)
    reader, tally, count = SourceReader(cluster, target), Tally(), 0
    enricher = Enricher(models.model_of(cluster, metadata), metadata.language, metadata.format)
    for hits in reader.pages("reading"):
        for start in range(0, len(hits), _IDS_AT_ONCE):
            found = reader.fetch([Location.of(hit) for hit in hits[start : start + _IDS_AT_ONCE]])
            texts = [
                texts_of(x.get("_source", {}), metadata.fields, metadata.id_field) for x in found
            ]
            _, sources = enricher.enrich(texts)
            for each, source in sources.items():
                stale.pop(each, None)
                if is_paged:
                    tally.add(source)
            writer.write({} if is_paged else sources, "index")
            count += len(found)
    if not reader.listed_all:
        raise ClusterError(f"the cluster could not list all the documents of {name!r}; try again")
    for page in tally.pages(horizon) if is_paged else ():
        writer.write(page)
    writer.refresh()
    if len(vocabularies.users_of(cluster, writer.name) or ()) == 1:
        writer.delete(stale)
    else:
        _log.warning("%r keeps its old words too, since a clone may be using them.", writer.name)
    writer.refresh()
    lexicon_cache.forget(writer.name)
    return count


def _ids(cluster: Cluster, name: str, is_paged: bool) -> Iterable[str]:
    """Return the ids of a vocabulary's pages or entries."""
    if is_paged:
        return word_pages.page_ids(cluster, name)
    query, fields = {"exists": {"field": vocabulary.FINE}}, {vocabulary.WORD: "keyword"}
    return (word for (word,) in vocabularies.sorted_values(cluster, name, query, fields))
