"""Reindexes: copies documents into a staging index, and swaps it in once it is complete."""

import logging
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import chain

from anylipi.cluster import Cluster, check_index_name, faults, path, roles
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline.inputs.sampling import FieldTracker
from anylipi.ingest_pipeline.opening import Options
from anylipi.ingest_pipeline.reindexing import staging, swap
from anylipi.ingest_pipeline.reindexing.copying import Copier
from anylipi.ingest_pipeline.reindexing.staging import StagingIndex
from anylipi.ingest_pipeline.stored.source_reader import SourceReader
from anylipi.mappings.fields import check_fields
from anylipi.mappings.metadata import FORMAT, IndexMetadata, merge_metadata, text_fields
from anylipi.mappings.searched import searched_fields
from anylipi.storage import attachments, catalog, targets, tuning_pages
from anylipi.storage.models import model_of
from anylipi.storage.targets import Target

_log = logging.getLogger(__name__)

# The limit on passes over a source that keeps changing. An in-place rebuild stops sooner, once a
# pass finds only a few changes, and blocks writes for a final pass.
_MOST_PASSES, _FEW_CHANGES = 4, 1000


def reindex(
    cluster: Cluster,
    name: str,
    source: str | None,
    options: Options,
    *,
    defaults: bool = False,
    workers: int = 1,
) -> int:
    """Build the index `name` from `source`, or from itself, and return its number of documents.

    An option that is None keeps its previous value. With `defaults`, it gets its default instead.
    """
    check_index_name(name)
    # List the staging indices before resolving the name. Each was then started against an index
    # that this run replaces, so it is safe to delete afterwards.
    unfinished = catalog.find_staging(cluster, name)
    old = None
    if present := targets.find(cluster, name):
        old = catalog.owned_index(cluster, present, "rebuild", set(roles.Hidden)).metadata
    origin = _find_source(cluster, name, source, old)
    in_place = old is not None and origin.name == old.index
    reader = SourceReader(cluster, origin)
    reader.refresh()
    if old:
        swap.check_aliases(cluster, old.index)
    if old and unfinished:
        swap.allow_writes(cluster, old.index)
    parent = origin.metadata if all(member.is_ours for member in origin.members) else None
    is_tuned = parent or all(x.is_searched for x in attachments.resolved(cluster, origin).members)
    sources = {each: origin.sources_of(each) for each in options.fields or ()}
    # No document has a field that only the mappings fill.
    tracker = FieldTracker(each for each, found in sources.items() if found == [each])
    options = replace(options, fields=check_fields(chain(*sources.values())))
    wanted, options = _new_metadata(cluster, None if defaults else old or parent, options, origin)
    notations = parent.notations if parent else {}
    wanted = replace(wanted, source=old.source if old and in_place else source, notations=notations)
    options = staging.inherit_options(cluster, origin, options)
    with ExitStack() as last_step:
        with staging.create_staging_index(cluster, name, wanted, options) as staged:
            new = staged.destination.metadata
            with closing(Copier(reader, staged.destination, tracker, workers)) as copier:
                left = _catch_up(copier, _FEW_CHANGES if in_place else 0)
                if copier.count() and (problem := tracker.problem()):
                    raise InputError(problem)
                if old:
                    last_step.enter_context(swap.block_writes(cluster, old.index))
                if in_place:
                    copier.catch_up()
                count = _checked_count(cluster, new, copier.count(), old if in_place else None)
            _finish(cluster, staged, old.index if old else origin.name if is_tuned else None)
            aliases = {} if old else _unshared_aliases(cluster, staged, origin)
        # Once the swap is sent the staging index may be live, so no later error may delete it.
        swap.swap(cluster, name, new, old, aliases)
    swap.clean_up(cluster, old, unfinished)
    if copier.has_other_ids and not (old and old.id_field == new.id_field):
        _log.warning(
            "Documents keep their ids, which are not the value of %r, so indexing them again would "
            "add copies. To use that field as the id, index your files under a new name.",
            new.id_field,
        )
    if left and not in_place:
        _log.warning(
            "%r is still being written to; its latest changes are not in %r.", source, name
        )
    return count


def _find_source(
    cluster: Cluster, name: str, source: str | None, old: IndexMetadata | None
) -> Target:
    """Resolve and check the source. For an in-place rebuild, use the index's concrete name."""
    if (found := targets.find(cluster, source or name, aliases=False)) is None:
        advice = "" if source else "; `--from` names an index to build it from"
        raise ClusterError(f"there is no index {source or name!r}{advice}", 404, faults.NOT_FOUND)
    if old and [member.index for member in found.members] == [old.index]:
        return targets.existing(cluster, old.index)
    if old and old.source != source:
        raise InputError(
            f"the index {name!r} was not built from {source!r}, and its documents would be lost; "
            "choose another name, or delete it first"
        )
    found = found.without([old.index] if old else [])
    for member in found.members:
        if roles.Hidden.FIELDS in roles.hidden_from_reader(cluster, [found.name, member.index]):
            raise InputError(
                f"your role hides fields of {member.index!r}, so a copy would lose them; "
                "copy it as a user who sees all of each document"
            )
    return found


def _new_metadata(
    cluster: Cluster, earlier: IndexMetadata | None, options: Options, origin: Target
) -> tuple[IndexMetadata, Options]:
    """Return the new index's metadata, and the options with any stored model of the user's."""
    if earlier is None:
        texts = {
            field
            for each in origin.members
            for field in (
                each.metadata.searched if each.is_ours else searched_fields(each.mappings)
            )
        }
        is_ours = all(each.is_ours for each in origin.members)
        fields = None if is_ours else check_fields(texts - {options.id_field or "id"})
        has_text = any(any(text_fields(each.mappings)) for each in origin.members)
        if has_text and not (is_ours or fields or options.fields):
            raise InputError(f"{origin.name!r} searches none of its text; name some with --field")
        earlier = IndexMetadata("", fields=fields)
    elif earlier.own_model and options.model is None:
        model = model_of(cluster, earlier)
        if model.name != earlier.model:
            raise InputError(
                f"the model of {earlier.index!r} was lost with its vocabulary; "
                "give it with --model, or use the shipped one with --defaults"
            )
        options = replace(options, model=model)
    return replace(options.applied_to(earlier), format=FORMAT), options


def _catch_up(copier: Copier, few: int) -> int:
    """Run passes until one finds at most `few` changes, and return the last pass's count."""
    for _ in range(_MOST_PASSES):
        if (changed := copier.catch_up()) <= few:
            break
    return changed


def _checked_count(
    cluster: Cluster, new: IndexMetadata, listed: int, old: IndexMetadata | None
) -> int:
    """Return `listed`, or raise if `new` has another count. Check `old` too, if it is given."""
    for each in filter(None, (new, old)):
        count = cluster.request("GET", path(each.index, "_count"))["count"]
        if count != listed:
            raise ClusterError(
                f"{listed:,} documents were copied, but {each.index!r} has {count:,}; "
                "nothing was replaced"
            )
    return listed


def _finish(cluster: Cluster, staged: StagingIndex, tuned: str | None) -> None:
    """Restore the staging index's pipelines, and copy the tuning of the index `tuned` to it.

    The tuning is read again here, since it may have changed during the copy.
    """
    index = staged.destination.request_name
    if staged.pipelines:
        cluster.request("PUT", path(index, "_settings"), staged.pipelines)
    origins = catalog.read_metadata_each(cluster, tuned) if tuned else []
    for topic, value in merge_metadata(origins).tuning.items() if origins else ():
        tuning_pages.copy(cluster, value, origins, staged.destination.metadata)
        catalog.store_tuning(cluster, index, topic, value)


def _unshared_aliases(cluster: Cluster, staged: StagingIndex, origin: Target) -> dict[str, object]:
    """Return the template aliases that the source lacks. A shared one would show both copies."""
    if not staged.aliases:
        return {}
    theirs = {alias for each in targets.aliases_of(cluster, origin.name).values() for alias in each}
    return {alias: options for alias, options in staged.aliases.items() if alias not in theirs}
