"""Building an index from another: beside the one in use, which it replaces only once whole."""

import logging
import secrets
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import replace
from typing import Any

from anylipi.cluster import Cluster, catalog, check_index_name, path
from anylipi.errors import ClusterError, InputError
from anylipi.ingest_pipeline import swap
from anylipi.ingest_pipeline.copying import Copy
from anylipi.ingest_pipeline.opening import Options
from anylipi.ingest_pipeline.survey import FieldWatch
from anylipi.mappings.description import FORMAT, Description, role_of, text_fields
from anylipi.mappings.documents import flat_settings
from anylipi.mappings.fields import check_fields
from anylipi.mappings.inherited import PIPELINES, inherited_mappings, inherited_settings

_log = logging.getLogger(__name__)

# Passes over a source that keeps changing. With so few changes left, writes are refused instead.
_MOST_PASSES, _FEW_CHANGES = 4, 1000


def reindex(
    cluster: Cluster, name: str, source: str | None, options: Options, *, defaults: bool = False
) -> int:
    """Build `name` from `source`, or else from itself, and return its number of documents.

    What `options` leaves open stays as it was, or with `defaults` is as in a new index.
    """
    check_index_name(name)
    # Listed first, so that each of them was begun against an index that this run replaces.
    drafts = catalog.find_drafts(cluster, name)
    found = catalog.find_mappings(cluster, name)
    old = found and Description.from_mappings(*found)
    index, mappings = _find_source(cluster, name, source, old)
    in_place = old is not None and index == old.index
    if old and drafts:
        swap.allow_writes(cluster, old.index)
    parent = Description.from_mappings(index, mappings) if role_of(mappings) else None
    wanted, options = _wanted(cluster, None if defaults else old or parent, options, mappings)
    wanted = replace(wanted, source=old.source if old and in_place else source)
    settings = inherited_settings(swap.settings_of(cluster, index))
    settings |= flat_settings(options.settings or {})
    pipelines = {key: settings.pop(key) for key in PIPELINES if key in settings}
    options = replace(options, settings=settings, mappings=_mappings(index, mappings, options))
    watch = FieldWatch(options.fields or ())
    with ExitStack() as last_step:
        with _draft(cluster, name, wanted, options) as draft:
            # Read through the name that was given, whose alias may have a filter.
            read = index if in_place or source is None else source
            with closing(Copy(cluster, read, draft, watch)) as copy:
                left = _catch_up(copy, _FEW_CHANGES if in_place else 0)
                if copy.count() and (flaw := watch.flaw()):
                    raise InputError(flaw)
                if old:
                    last_step.enter_context(swap.writes_refused(cluster, old.index))
                if in_place:
                    copy.catch_up()
                count = _checked_count(cluster, draft, copy.count(), index if in_place else None)
            _finish(cluster, draft, old or parent, pipelines)
        # Once the swap is sent the draft may be in use, so no error from here on deletes it.
        swap.swap(cluster, name, draft, old)
    swap.clear_up(cluster, old, drafts)
    if left and not in_place:
        _log.warning("%r is still being written to; its latest changes are not in %r.", read, name)
    return count


def _find_source(
    cluster: Cluster, name: str, source: str | None, old: Description | None
) -> tuple[str, dict[str, Any]]:
    if (found := catalog.find_mappings(cluster, source or name)) is None:
        advice = "" if source else "; `--from` names an index to build it from"
        raise ClusterError(f"there is no index {source or name!r}{advice}", 404, catalog.NOT_FOUND)
    if old and found[0] != old.index and old.source != source:
        raise InputError(
            f"the index {name!r} was not built from {source!r}, and its documents would be lost; "
            "choose another name, or delete it first"
        )
    return found


def _wanted(
    cluster: Cluster, earlier: Description | None, options: Options, mappings: Mapping[str, Any]
) -> tuple[Description, Options]:
    """Return the new index's description, and the options with the model that it is to keep."""
    if earlier is None:
        texts = set(text_fields(mappings)) - {options.id_field or "id"}
        earlier = Description("", fields=None if role_of(mappings) else check_fields(texts))
    elif earlier.own_model and options.model is None:
        model = catalog.model_of(cluster, earlier)
        if model.name != earlier.model:
            raise InputError(
                f"the model of {earlier.index!r} was lost with its vocabulary; "
                "give it with --model, or use the shipped one with --defaults"
            )
        options = replace(options, model=model)
    return replace(options.over(earlier), format=FORMAT), options


def _mappings(index: str, mappings: Mapping[str, Any], options: Options) -> dict[str, Any]:
    inherited, asked = inherited_mappings(index, mappings), options.mappings or {}
    properties = {**inherited["properties"], **asked.get("properties", {})}
    return {**inherited, **asked, "properties": properties}


@contextmanager
def _draft(
    cluster: Cluster, name: str, wanted: Description, options: Options
) -> Iterator[Description]:
    """Yield a new index, which an error deletes. After a kill, a later run finds its alias."""
    wanted = replace(wanted, index=f"{name}-{secrets.token_hex(4)}")
    draft = catalog.create(cluster, wanted, options.model, options.settings, options.mappings)
    try:
        cluster.request("PUT", path(draft.index, "_alias", catalog.draft_alias(name)))
        yield draft
    except BaseException:
        with suppress(ClusterError):
            catalog.drop_index(Cluster(cluster.client), draft)
        raise


def _catch_up(copy: Copy, few: int) -> int:
    """Make passes until one finds few changes, and return how many the last one found."""
    for _ in range(_MOST_PASSES):
        if (changed := copy.catch_up()) <= few:
            break
    return changed


def _checked_count(cluster: Cluster, draft: Description, listed: int, source: str | None) -> int:
    """`source` is given if it can no longer change, and is then counted too."""
    for index in filter(None, (draft.index, source)):
        count = cluster.request("GET", path(index, "_count"))["count"]
        if count != listed:
            raise ClusterError(
                f"{listed:,} documents were copied, but {index!r} has {count:,}; "
                "nothing was replaced"
            )
    return listed


def _finish(
    cluster: Cluster, draft: Description, earlier: Description | None, pipelines: dict[str, Any]
) -> None:
    """Give the draft what waits for the end. Tuning is read anew, as it may have just changed."""
    if pipelines:
        cluster.request("PUT", path(draft.index, "_settings"), pipelines)
    tuning = catalog.describe(cluster, earlier.index).tuning if earlier else {}
    for topic, value in tuning.items():
        catalog.store_tuning(cluster, draft.index, topic, value)
