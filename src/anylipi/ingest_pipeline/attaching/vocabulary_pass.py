"""Brings the vocabulary of an attached name up to date with its documents."""

import logging
import time
import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from anylipi.cluster import Cluster, faults
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.analysis.font_warnings import check_attached
from anylipi.ingest_pipeline.attaching.changes import Backlog, ChangeFeed, has_checkpoints
from anylipi.ingest_pipeline.attaching.checkpoints import Checkpoint, Progress
from anylipi.ingest_pipeline.attaching.fields import FieldAnalyzers
from anylipi.ingest_pipeline.attaching.passes import changed_documents
from anylipi.ingest_pipeline.attaching.words import WordCounter
from anylipi.ingest_pipeline.destination import Destination
from anylipi.ingest_pipeline.stored.locations import Hit
from anylipi.ingest_pipeline.stored.scrolling import Scroll
from anylipi.ingest_pipeline.writing.background import prefetched
from anylipi.ingest_pipeline.writing.vocabulary_upkeep import VocabularyWriter
from anylipi.mappings import vocabulary
from anylipi.mappings.attachment import Attached
from anylipi.mappings.own_fields import OwnField
from anylipi.storage import lexicon_cache, word_pages
from anylipi.storage.targets import Member, Target

_log = logging.getLogger(__name__)
_SCANNED_AT_ONCE = 500
# Seconds after which a pass that found nothing still stores its time, for `/health`.
_HEARTBEAT = 5.0


class VocabularyPass:
    """One pass. The `target` has only the attached indices.

    Words are always stored before the progress that covers them, so a crash loses none.
    """

    def __init__(
        self,
        cluster: Cluster,
        target: Target,
        attached: Attached,
        analyzers: FieldAnalyzers,
        counter: WordCounter,
    ) -> None:
        self._cluster, self._target, self._attached = cluster, target, attached
        self._analyzers, self._counter = analyzers, counter
        self._progress, self._began = Progress.read(cluster, attached.vocabulary), time.time()
        self._has_written = False

    def read_changes(self, feed: ChangeFeed, rebuild: bool) -> int | None:
        """Read what has changed, and return how many documents. None if the cluster cannot say."""
        members, progress = self._target.members, self._progress
        if not all(map(has_checkpoints, members)):
            return None
        before, was_read = progress.encode(), bool(progress.indices)
        named = list(self._attached.named or ())
        if (rebuild := rebuild or named != progress.named) or progress.scanned:
            progress.indices = {}
        if not progress.keep_for(members):
            if was_read and not rebuild:
                _log.warning(
                    "%r shows other documents now, so all of it is read.", self._target.name
                )
            progress.named, progress.scanned, progress.superseded = named, [], self._pages()
        try:
            backlogs = feed.survey(members, progress)
        except ClusterError as error:
            if not faults.is_unsupported(error):
                raise
            return None
        count = sum(self._read_new_fields(feed, each, backlogs) for each in members)
        for member, hits in changed_documents(feed, backlogs, progress, _fields_of, self._save):
            self._add(member, hits)
            count += len(hits)
        if progress.encode() != before or self._began > progress.read_at + _HEARTBEAT:
            self._finish()
        return count

    def scan(self) -> int:
        """Read every document, and return how many. The pages are replaced if any word changed."""
        target, superseded, count = self._target, self._pages(), 0
        fields = sorted({field for member in target.members for field in member.own_fields})
        search = target.scoped({"size": _SCANNED_AT_ONCE, "_source": fields or False})
        scroll = Scroll(self._cluster, target.name, search, ["_index", "_source"])
        for hits in prefetched(scroll.pages("reading")):
            by_index = defaultdict[str, list[Hit]](list)
            for hit in hits:
                by_index[hit["_index"]].append(hit)
            for member in (each for each in target.members if each.index in by_index):
                self._add(member, by_index[member.index])
            count += len(hits)
        if not scroll.is_complete:
            raise ClusterError(f"the cluster could not list all the documents of {target.name!r}")
        pages, old = list(self._counter.pages()), self._progress
        words = "".join(source[vocabulary.WORDS] for page in pages for source in page.values())
        self._progress = Progress(scanned=[count, zlib.crc32(words.encode())])
        if old.scanned != self._progress.scanned or old.superseded:
            self._progress.superseded = superseded
            self._write(pages)
        self._finish()
        return count

    def _read_new_fields(self, feed: ChangeFeed, member: Member, backlogs: list[Backlog]) -> int:
        """Read the fields that were mapped since the last pass, from documents that it passed."""
        known, count = self._progress.indices[member.index], 0
        if new := {k: x for k, x in member.own_fields.items() if known.fields.get(k) != x.path}:
            analyzers = {k: x for k, x in self._analyzers.of(member).items() if k in new}
            has_any = {"bool": {"should": list(map(_exists, new.values()))}}
            for shard, checkpoint, *_ in (x for x in backlogs if x.shard.member is member):
                passed = Backlog(shard, Checkpoint(), 0, checkpoint.newest)
                for hits, _ in feed.read(passed, list(new), [has_any]):
                    self._counter.add(_sources(hits), analyzers, are_new=False)
                    count += len(hits)
        known.fields = {source: own.path for source, own in member.own_fields.items()}
        return count

    def _add(self, member: Member, hits: list[Hit]) -> None:
        sources = _sources(hits)
        check_attached(self._target.name, sources)
        self._counter.add(sources, self._analyzers.of(member))

    @cached_property
    def _writer(self) -> VocabularyWriter:
        # Every request of this destination names the vocabulary, and none the index.
        target, name = self._target, self._attached.vocabulary
        return VocabularyWriter(
            Destination(self._cluster, target, target.members[-1], name).refreshed()
        )

    def _pages(self) -> list[str]:
        return word_pages.page_ids(self._cluster, self._attached.vocabulary)

    def _write(self, pages: Iterable[vocabulary.Sources]) -> None:
        for page in pages:
            self._writer.write(page)
            self._has_written = True

    def _save(self) -> None:
        self._writer.confirm()
        self._write(self._counter.pages())
        self._writer.write(self._progress.encode(), "index")

    def _finish(self) -> None:
        progress = self._progress
        if progress.superseded:
            self._save()
            self._writer.refresh()
            self._writer.delete(progress.superseded)
            lexicon_cache.forget(self._attached.vocabulary)
            self._has_written = True
        progress.superseded, progress.read_at = [], self._began
        self._save()
        if self._has_written:
            self._writer.refresh()
            self._writer.merge()


def _fields_of(member: Member) -> list[str]:
    return list(member.own_fields)


def _sources(hits: Sequence[Hit]) -> list[dict[str, Any]]:
    return [hit.get("_source", {}) for hit in hits]


def _exists(own: OwnField) -> dict[str, Any]:
    query = {"exists": {"field": own.path}}
    return {"nested": {"path": own.nested, "query": query}} if own.nested else query
