"""Giving an index's columns of numbers and dates their types, before documents go in."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from anylipi.cluster import faults, path
from anylipi.errors import ClusterError
from anylipi.ingest_pipeline.destination import Destination
from anylipi.mappings.cells import Notation
from anylipi.mappings.columns import columns_of
from anylipi.mappings.description import has_values
from anylipi.mappings.values import is_left_to_us, new_properties

_log = logging.getLogger(__name__)


def with_typed_columns(
    destination: Destination,
    sample: Iterable[Mapping[str, Any]],
    earlier: Mapping[str, Notation] | None = None,
) -> Destination:
    """Map the sample's new columns, and return the destination as it then is.

    `earlier` are the notations of the index that this one is built from. By default they are
    those of the indices beside it, as after a rollover.
    """
    member, cluster = destination.member, destination.cluster
    if not has_values(member.description.format):
        return destination
    sampled = columns_of(sample)
    earlier = destination.target.description.notations if earlier is None else earlier
    for name, column in sampled.items():
        is_new = name not in earlier and is_left_to_us(member.mappings, name)
        if is_new and column.doubt:
            _log.warning("The column %r is left as text, since %s.", name, column.doubt)
        if is_new and column.stray:
            kind = "dates" if column.kind == "date" else "numbers"
            unread = "The column %r has %s, but cells such as %r cannot be read so, and sort last."
            _log.warning(unread, name, kind, column.stray)
    new = new_properties(member.mappings, member.description.notations, sampled, earlier)
    if not new:
        return destination
    place = path(destination.address, "_mapping")
    try:
        cluster.request("PUT", place, {"properties": new}, _scope(destination))
    except ClusterError as error:
        # A role may lack the privilege, and another writer may just have mapped a column otherwise.
        if error.status not in (400, 403):
            raise
        if faults.is_denied(error) and any(sampled[n].is_informal for n in new if n in sampled):
            _log.warning(
                "Cells such as 1,50,000 in new columns cannot be sorted or bounded, since typing "
                "those needs the privilege `manage` on %r.",
                destination.address,
            )
    mappings = cluster.request("GET", place).get(member.index, {}).get("mappings", member.mappings)
    return replace(destination, member=replace(member, mappings=mappings))


def _scope(destination: Destination) -> dict[str, bool]:
    """An alias would pass the change on to all of its indices."""
    return {"write_index_only": True} if destination.address != destination.member.index else {}
