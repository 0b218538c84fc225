"""Attaches a name, and catches up with its writes: once, or for as long as it is left running."""

import logging
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple, NoReturn

from anylipi.cluster import Cluster, faults, roles
from anylipi.cluster.adapter import DEFAULT_RETRY_TIMEOUT
from anylipi.cluster.names import is_pattern
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.attaching.changes import ChangeFeed
from anylipi.ingest_pipeline.attaching.fields import FieldAnalyzers
from anylipi.ingest_pipeline.attaching.metadata import attach_again, attach_anew, limits_of
from anylipi.ingest_pipeline.attaching.repair import Repairer
from anylipi.ingest_pipeline.attaching.vocabulary_pass import VocabularyPass
from anylipi.ingest_pipeline.attaching.words import WordCounter
from anylipi.ingest_pipeline.writing.writer import RETRY_TIMEOUT
from anylipi.mappings.attachment import Attached
from anylipi.storage import attachments, vocabularies
from anylipi.storage.field_caps import find_readable
from anylipi.storage.targets import Member, Target
from anylipi.transliteration import load_model

_log = logging.getLogger(__name__)

# Seconds between two passes. A shorter pause would gain little: a write shows only after a refresh.
_PAUSE = 1.0
# After a pass that had to read everything, the pause is this many times as long as the pass.
_SCAN_PAUSE = 5


class CaughtUp(NamedTuple):
    """A pass read so many `documents` for these `fields`. In our own indices it `repaired` some."""

    documents: int
    fields: tuple[str, ...] = ()
    repaired: int | None = None


class Attacher:
    """Runs passes over one name. `fields` replace those that were chosen before, if any are given.

    It changes no index but our own: the vocabulary, or an index that anylipi made.
    """

    def __init__(self, client: Any, name: str, fields: tuple[str, ...] | None = None) -> None:
        cluster = Cluster(client, RETRY_TIMEOUT)
        self._cluster, self._name, self._fields = cluster, name, fields
        self._feed, self._analyzers = ChangeFeed(cluster, name), FieldAnalyzers(cluster, name)
        self._counter = WordCounter(load_model())
        self._repairers: dict[tuple[str, tuple[str, ...]], Repairer] = {}
        self._said = set[str]()
        self._has_run = self._is_scanning = False

    def catch_up(self, rebuild: bool = False) -> CaughtUp:
        """Run one pass. `rebuild` reads everything again, which purges deleted documents' words."""
        try:
            return self._catch_up(rebuild)
        except ClusterError as error:
            if error.kind not in (faults.NOT_FOUND, faults.CLOSED):
                raise
            message = f"there is no index {self._name!r} to attach"
            if error.kind == faults.CLOSED:
                message = f"an index of {self._name!r} is closed, so it cannot be read"
            raise ClusterError(message, error.status, error.kind) from None

    def _catch_up(self, rebuild: bool) -> CaughtUp:
        whole = find_readable(self._cluster, self._name, aliases=True)
        if not (self._has_run or any(_is_never_refreshed(each) for each in whole.members)):
            vocabularies.refresh(self._cluster, self._name)
        ours = [member for member in whole.members if member.is_ours]
        # Behind an alias of our own, another index is one that a rollover has just made.
        if ours and (
            self._repairers or not is_pattern(self._name) or len(ours) == len(whole.members)
        ):
            return self._repair(whole.searched())
        target = whole.without([each.index for each in whole.members if not each.is_foreign])
        if not target.members:
            raise InputError(f"{self._name!r} is a vocabulary; name the index of the documents")
        attached = self._attach(target)
        target = replace(
            target, members=tuple(replace(x, attached=attached) for x in target.members)
        )
        self._has_run, self._fields = True, None
        # An earlier pass may have failed with words in hand, which this one reads again.
        self._counter.pages()
        work = VocabularyPass(self._cluster, target, attached, self._analyzers, self._counter)
        count = work.read_changes(self._feed, rebuild)
        self._is_scanning = count is None
        if count is None:
            self._say(
                f"The cluster cannot say what changed in {self._name!r}, so it is all scanned "
                "each time. That needs `view_index_metadata`, and a cluster that shows its shards."
            )
            count = work.scan()
        return CaughtUp(count, tuple(attached.fields))

    def follow(self, report: Callable[[CaughtUp], object]) -> NoReturn:
        """Run passes for ever, and `report` each that read anything. Outages are waited out."""
        failure, took = "", 0.0
        # This loop does the waiting from now on, and says that it does.
        self._cluster.retry_timeout = DEFAULT_RETRY_TIMEOUT
        while True:
            time.sleep(max(_PAUSE, _SCAN_PAUSE * took * self._is_scanning))
            began = time.monotonic()
            try:
                done = self.catch_up()
            except ClusterError as error:
                if (kind := f"{error.status} {error.kind}") != failure:
                    _log.warning("%s. Trying again.", str(error).rstrip("."))
                failure, took = kind, 0.0
                continue
            if failure:
                _log.warning("Following %r again.", self._name)
            failure, took = "", time.monotonic() - began
            if done.documents:
                report(done)

    def _attach(self, target: Target) -> Attached:
        """Store the name's fields and indices as they are now, and return its attachment."""
        cluster = self._cluster
        if stored := attachments.find(cluster, self._name):
            attached = attach_again(cluster, target, self._fields, self._analyzers, stored)
        elif self._has_run:
            raise InputError(f"{self._name!r} was detached")
        else:
            attached = attach_anew(cluster, target, self._fields, self._analyzers)
        for limit in limits_of(attached, target.members) if attached != stored else ():
            self._say(limit)
        if not self._has_run and roles.hidden_from_reader(cluster, [self._name]):
            self._say(f"Your role hides some of {self._name!r}, which will be found only as typed.")
        return attached

    def _say(self, message: str) -> None:
        if message not in self._said:
            self._said.add(message)
            _log.warning("%s", message)

    def _repair(self, target: Target) -> CaughtUp:
        if self._fields and self._fields != target.metadata.fields:
            raise InputError(f"{self._name!r} is anylipi's own index; `reindex` changes its fields")
        self._has_run, known = True, self._repairers
        self._repairers = {
            key: known.get(key) or Repairer(self._cluster, key[0])
            for key in ((member.index, member.identity) for member in target.members)
        }
        counts = [each.catch_up() for each in self._repairers.values()]
        documents, repaired = map(sum, zip(*counts, strict=True))
        return CaughtUp(documents, target.metadata.searched, repaired)


def _is_never_refreshed(member: Member) -> bool:
    """Say whether its owner has turned refreshes off, as for a bulk load."""
    return bool(member.settings.get("refresh_interval") == "-1")
