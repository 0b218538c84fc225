"""Keeps the stored metadata of an attached name true to its indices and their mappings."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from anylipi.cluster import Cluster
from anylipi.ingest_pipeline.attaching.fields import (
    FieldAnalyzers,
    check_choice,
    described,
    left_out,
)
from anylipi.mappings.attachment import Attached
from anylipi.mappings.own_fields import Positions
from anylipi.storage import attachments, tuning_pages
from anylipi.storage.targets import Member, Target


def attach_anew(
    cluster: Cluster, target: Target, named: tuple[str, ...] | None, analyzers: FieldAnalyzers
) -> Attached:
    """Check the fields, and only then create the vocabulary.

    A name that was searched through another one starts with that one's fields and tuning.
    """
    through = (member.attached for member in attachments.resolved(cluster, target).members)
    earlier = next(filter(None, through), Attached("", "", ""))
    wanted = _as_now(replace(earlier, name=target.name), target, named, analyzers)
    check_choice(wanted, target.members)
    made = attachments.create(cluster, target)
    wanted = replace(wanted, vocabulary=made.vocabulary, model=made.model)
    for topic in wanted.tuning.values():
        tuning_pages.copy(cluster, topic, [earlier.metadata(())], wanted.metadata(()))
    attachments.store_new(cluster, wanted)
    return wanted


def attach_again(
    cluster: Cluster,
    target: Target,
    named: tuple[str, ...] | None,
    analyzers: FieldAnalyzers,
    stored: Attached,
) -> Attached:
    """Store what has changed. Fields that were chosen earlier may be gone without an error."""
    wanted = _as_now(stored, target, named, analyzers)
    if named:
        check_choice(wanted, target.members)
    if wanted == stored:
        return stored
    return attachments.change(
        cluster, stored.vocabulary, lambda now: replace(wanted, tuning=now.tuning)
    )


def limits_of(attached: Attached, members: Sequence[Member]) -> Iterator[str]:
    """Yield what the user should know of the fields."""
    if obstacles := left_out(attached, members):
        yield f"These cannot be searched by word. {described(obstacles)}"
    for source, own in attached.fields.items():
        if own.positions is Positions.NONE:
            yield f"In {source!r}, which keeps no positions, a phrase matches in any order."


def _as_now(
    old: Attached, target: Target, named: tuple[str, ...] | None, analyzers: FieldAnalyzers
) -> Attached:
    analyzers.keep_only(target.members)
    # Field capabilities do not show whether an alias has a filter.
    whole = (
        member.index
        for member in target.members
        if member.index == target.name or not (member.is_partial or member.is_inferred)
    )
    wanted = replace(old, named=named or old.named, indices=tuple(whole))
    return analyzers.with_fields(wanted, target.members)
