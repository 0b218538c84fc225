"""Sets up the empty index that a rollover creates, which lacks anylipi's mappings."""

from dataclasses import replace

from anylipi.cluster import Cluster, path, roles
from anylipi.errors import InputError
from anylipi.mappings.fields import ROOT
from anylipi.mappings.inherited import field_limit, successor_mappings
from anylipi.mappings.metadata import FORMAT
from anylipi.mappings.properties import mapping_at
from anylipi.storage import catalog, models, tuning_pages
from anylipi.storage.targets import Member


def adopt(cluster: Cluster, new: Member, earlier: Member) -> None:
    """Give the empty index `new` the options, model and tuning of `earlier`, and a vocabulary."""
    with roles.needing(roles.READ, new.index):
        count = cluster.request("GET", path(new.index, "_count"))["count"]
    if count or mapping_at(new.mappings, ROOT):
        raise InputError(
            f"the write index {new.index!r} has documents that anylipi did not write; roll the "
            f"alias over again, or build an index with `anylipi reindex --from {new.index}`"
        )
    before = earlier.metadata
    model = models.model_of(cluster, before) if before.own_model else None
    wanted = replace(before, index=new.index, format=FORMAT)
    with catalog.creating(cluster, wanted, model) as made, roles.needing(roles.MANAGE, new.index):
        for topic in made.tuning.values():
            tuning_pages.copy(cluster, topic, [before], made)
        limit = field_limit(catalog.settings_of(cluster, new.index))
        cluster.request("PUT", path(new.index, "_settings"), limit)
        mappings = successor_mappings(made, new.mappings, earlier.mappings)
        cluster.request("PUT", path(new.index, "_mapping"), mappings)
