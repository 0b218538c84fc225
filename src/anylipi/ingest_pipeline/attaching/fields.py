"""Chooses the own field through which each source field of an attached name is searched."""

from collections.abc import Sequence
from dataclasses import replace

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.ingest_pipeline.attaching.analyzers import FieldAnalyzer, analysis_of
from anylipi.mappings.attachment import Attached
from anylipi.mappings.own_fields import OwnField, Positions
from anylipi.messages import MANY, short_list
from anylipi.storage.targets import Member


class FieldAnalyzers:
    """The analyzers of the indices behind a name. Fields that are analysed alike share one."""

    def __init__(self, cluster: Cluster, name: str) -> None:
        self._cluster, self._name = cluster, name
        self._known: dict[str, FieldAnalyzer] = {}

    def of(self, member: Member) -> dict[str, FieldAnalyzer]:
        """Return the analyzer of each searched field of an attached index."""
        return {source: self._get(member, source, x) for source, x in member.own_fields.items()}

    def keep_only(self, members: Sequence[Member]) -> None:
        """Forget the analyzers that were asked through any other index, which may be gone."""
        live = {(member.index, member.identity) for member in members}
        kept = self._known.items()
        self._known = {k: x for k, x in kept if (x.member.index, x.member.identity) in live}

    def with_fields(self, attached: Attached, members: Sequence[Member]) -> Attached:
        """Return an attachment with the `fields` and `unusable` that these indices have now."""
        fields, unusable = dict[str, OwnField](), dict[str, str]()
        for member in members:
            for source, ways in member.text.chosen(attached.named).items():
                verdicts = {own: self._get(member, source, own).verdict for own in ways}
                if usable := [own for own in ways if not verdicts[own].obstacle]:
                    # In a field of edge n-grams, a word also matches each that starts with it.
                    best = min(usable, key=lambda own: verdicts[own].has_prefixes)
                    _, is_adjacent, has_prefixes = verdicts[best]
                    positions = best.positions if is_adjacent else Positions.NONE
                    fields[source] = OwnField(best.path, best.nested, positions, has_prefixes)
                for own, verdict in verdicts.items():
                    unusable[own.path] = verdict.obstacle
        unusable = {path: reason for path, reason in unusable.items() if reason}
        return replace(attached, fields=fields, unusable=unusable)

    def _get(self, member: Member, source: str, own: OwnField) -> FieldAnalyzer:
        if (key := analysis_of(member, own)) not in self._known:
            self._known[key] = FieldAnalyzer(self._cluster, self._name, member, source, own)
        return self._known[key]


def left_out(attached: Attached, members: Sequence[Member]) -> dict[str, str]:
    """Return each chosen field that no index lets us search by word, with the reason."""
    found = (attached.obstacles_in(member.text, attached.named) for member in members)
    return {k: why for each in found for k, why in each.items() if k not in attached.fields}


def check_choice(attached: Attached, members: Sequence[Member]) -> None:
    """Raise InputError if a named field cannot be searched by word, or if no field can."""
    obstacles = left_out(attached, members)
    for name in attached.named or ():
        sources = {source for member in members for source in member.text.chosen([name])}
        if not sources:
            known = sorted({x for each in members for x, ways in each.text.ways.items() if ways})
            listed = short_list(known, MANY) or "none"
            raise InputError(
                f"{attached.name!r} has no field {name!r}; its text fields are {listed}"
            )
        if sources.isdisjoint(attached.fields):
            raise InputError(f"{name!r} cannot be searched by word: {obstacles[min(sources)]}")
    if obstacles and not attached.fields:
        raise InputError(
            f"no field of {attached.name!r} can be searched by word, so it was not attached. "
            f"{described(obstacles)} `anylipi reindex --from` builds a copy that can be searched"
        )


def described(obstacles: dict[str, str]) -> str:
    """Return sentences that name the fields, by their reasons."""
    sentences = []
    for reason in dict.fromkeys(obstacles.values()):
        names = [repr(name) for name, own in obstacles.items() if own == reason]
        sentences.append(f"{short_list(names, MANY)}: {reason}.")
    return " ".join(sentences)
