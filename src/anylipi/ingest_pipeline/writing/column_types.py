"""Adds mappings for an index's new columns before documents are written."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from anylipi.cluster import faults, path
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.destination import Destination
from anylipi.mappings.columns.inference import PROSE, InferredColumn, infer_columns
from anylipi.mappings.columns.notation import Notation
from anylipi.mappings.columns.values import is_left_to_us, new_properties
from anylipi.mappings.metadata import has_parsed_values

_log = logging.getLogger(__name__)


def with_typed_columns(
    destination: Destination,
    sample: Iterable[Mapping[str, Any]],
    earlier: Mapping[str, Notation] | None = None,
) -> Destination:
    """Map the new columns in the sample, and return the destination with its updated mappings.

    `earlier` are the notations of the index that this one is copied from. They default to those of
    all the indices behind the name, so that columns keep their types after a rollover.
    """
    member, cluster = destination.member, destination.cluster
    if member.attached or not has_parsed_values(member.metadata.format):
        return destination
    sampled = infer_columns(sample)
    if not destination.is_new:
        # A few documents that are added later do not show that all of a column is too long to sort.
        sampled |= {n: InferredColumn("text") for n, x in sampled.items() if x.kind == PROSE}
    earlier = destination.target.metadata.notations if earlier is None else earlier
    for name, column in sampled.items():
        is_new = name not in earlier and is_left_to_us(member.mappings, name)
        if is_new and column.doubt:
            _log.warning("The column %r is left as text, since %s.", name, column.doubt)
        if is_new and column.notation and column.notation.decimal == ",":
            _log.warning("The column %r is read with a decimal comma: 1.450,5 is 1450.5.", name)
    new = new_properties(member.mappings, member.metadata.notations, sampled, earlier)
    if not new:
        return destination
    failure = _put(destination, {key: x for each in new.values() for key, x in each.items()})
    if failure and faults.is_denied(failure):
        if any(each.is_informal and each.notation for n, each in sampled.items() if n in new):
            _log.warning(
                "Cells such as 1,50,000 in new columns cannot be sorted or filtered by range, "
                "since mapping them needs the privilege `manage` on %r.",
                destination.request_name,
            )
        return destination
    # Another writer may just have mapped one column differently. Retry column by column, so that
    # the others still get their types.
    for name, properties in new.items() if failure else ():
        error = _put(destination, properties)
        if error and name in sampled and sampled[name].is_informal:
            _log.warning("The column %r could not be typed. %s", name, error)
    found = cluster.request("GET", path(destination.request_name, "_mapping"))
    mappings = found.get(member.index, {}).get("mappings", member.mappings)
    return replace(destination, member=replace(member, mappings=mappings))


def _put(destination: Destination, properties: Mapping[str, Any]) -> ClusterError | None:
    """Add properties to the mappings. Return the error if the cluster answers 400 or 403."""
    # Without `write_index_only`, an alias would apply the change to all of its indices.
    is_alias = destination.request_name != destination.member.index
    url, params = (
        path(destination.request_name, "_mapping"),
        {"write_index_only": is_alias or None},
    )
    try:
        destination.cluster.request("PUT", url, {"properties": properties}, params)
    except ClusterError as error:
        if error.status not in (400, 403):
            # If a reindex has replaced the index, this raises a clearer error.
            destination.confirm()
            raise
        return error
    return None
