"""Creates, finds, changes and removes the vocabularies of attached names."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from anylipi.cluster import Cluster, codec, faults, path, roles
from anylipi.cluster.names import is_pattern
from anylipi.errors import ClusterError, InputError
from anylipi.mappings import vocabulary
from anylipi.mappings.attachment import Attached
from anylipi.mappings.fields import ROOT
from anylipi.mappings.metadata import IndexMetadata
from anylipi.storage import lexicon_cache, models, targets, vocabularies
from anylipi.storage.targets import Member, Target

_LONGEST_STEM = 60
_MOST_ATTACHED = 1000
# No catch-all template applies to a hidden index, and the local engine needs its own for `thai`.
_HIDDEN = {"index.hidden": True, "index.analysis.analyzer.thai.type": "standard"}


def vocabulary_names(name: str) -> list[str]:
    """Return the names that the vocabulary of a name may have, in the order in which to try them.

    The second serves if another index has the first, or a template keeps it for data streams.
    """
    stem = name.replace("*", "_").replace(",", "+")
    if len(stem.encode()) > 3 * _LONGEST_STEM:
        stem = f"{stem[: _LONGEST_STEM // 2]}-{lexicon_cache.cache_path([name]).name}"
    names = [stem, f"{ROOT}.{stem}"][stem.startswith("_") :]
    return list(map(vocabulary.vocabulary_name, names))


def find(cluster: Cluster, name: str) -> Attached | None:
    """Return what is attached under this very name, or None if nothing that the role can read."""
    for index in vocabulary_names(name):
        try:
            found = _parsed(_request(cluster, "GET", index)["_source"])
        except ClusterError as error:
            if error.status not in (400, 404) and not faults.is_denied(error):
                raise
        else:
            if found.name == name:
                return found
    return None


def resolved(cluster: Cluster, target: Target) -> Target:
    """Return the target, with each index that is not ours given what it is attached under.

    That is the target's own name if it is attached, and otherwise any name that read the index.
    """
    if not (foreign := [member for member in target.members if member.is_foreign]):
        return target
    own = find(cluster, target.name)
    others = [] if own else _others(cluster, foreign)
    covering = {index: each for each in others for index in each.indices}
    # An alias shows an index from the moment of a rollover, before `attach` has read it.
    usual = own
    if not (own or is_pattern(target.name)):
        usual = next((covering[x.index] for x in foreign if x.index in covering), None)
    members = (
        replace(member, attached=covering.get(member.index, usual)) if member.is_foreign else member
        for member in target.members
    )
    return replace(target, members=tuple(members))


def _others(cluster: Cluster, members: Iterable[Member]) -> list[Attached]:
    """Return attachments that may cover the members, with those of the fewest indices last."""
    search = {"query": {"ids": {"values": [vocabulary.ATTACHED_ID]}}, "size": _MOST_ATTACHED}
    params = {"expand_wildcards": "open,hidden", "ignore_unavailable": True}
    try:
        answer = cluster.request("POST", path(f"*{vocabulary.SUFFIX}", "_search"), search, params)
        indices = {member.index for member in members}
        stored = [_decoded(hit["_source"]) for hit in answer["hits"]["hits"]]
        found = [Attached.from_json(each) for each in stored if indices & {*each["indices"]}]
    except ClusterError as error:
        # OpenSearch denies the whole request if the role lacks access to any one index.
        if not faults.is_denied(error):
            raise
        found = list(filter(None, (find(cluster, member.index) for member in members)))
    return sorted(found, key=lambda each: (-len(each.indices), each.name))


def create(cluster: Cluster, target: Target) -> Attached:
    """Create the vocabulary of a name, and return an attachment that is not yet stored."""
    # Where there are several indices, the user's own searches are likely to have a pattern.
    name = target.name
    settings = {} if [member.index for member in target.members] == [name] else _HIDDEN
    *earlier, last = vocabulary_names(name)
    for index in (*earlier, last):
        metadata = IndexMetadata(name, vocabulary=index)
        try:
            if (found := vocabularies.find(cluster, index, drops_stray=True)) and (
                found["_meta"][ROOT].get(vocabulary.ATTACHED) != name
            ):
                raise InputError(f"anylipi needs the name {index!r}, which another index uses")
            vocabularies.create(cluster, metadata, settings, {vocabulary.ATTACHED: name})
        except (ClusterError, InputError) as error:
            if index == last or (isinstance(error, ClusterError) and error.status != 400):
                raise
        else:
            break
    return Attached(name, index, models.shipped_for(metadata).name)


def store_new(cluster: Cluster, attached: Attached) -> None:
    """Store an attachment, unless another process has just done so."""
    _put(cluster, attached, op_type="create")


def change(cluster: Cluster, index: str, edit: Callable[[Attached], Attached]) -> Attached:
    """Store and return the edit of the attachment in this vocabulary, as it is at that moment."""
    while True:
        found = _request(cluster, "GET", index)
        new = edit(old := _parsed(found["_source"]))
        if new == old or _put(cluster, new, **vocabularies.version_condition(found)):
            return new


def detach(cluster: Cluster, name: str) -> None:
    """Delete the vocabulary of an attached name, even if its indices are gone."""
    target = _if_visible(cluster, name)
    members = target.members if target else ()
    used = {member.metadata.vocabulary for member in members if member.is_ours}
    for index in (each for each in vocabulary_names(name) if each not in used):
        found = _if_visible(cluster, index)
        meta = found.members[0].mappings.get("_meta", {}).get(ROOT, {}) if found else {}
        if meta.get(vocabulary.ATTACHED) == name:
            with roles.needing(roles.DELETE, index):
                cluster.request("DELETE", path(index))
            lexicon_cache.forget(index)
            return
    if used:
        raise InputError(f"{name!r} is anylipi's own index; `anylipi delete --all` deletes it")
    others = (
        {x.attached.name for x in resolved(cluster, target).members if x.attached} if target else ()
    )
    advice = f"; it is searched through {' and '.join(map(repr, sorted(others)))}" * bool(others)
    raise InputError(f"{name!r} is not attached{advice}")


def _if_visible(cluster: Cluster, name: str) -> Target | None:
    try:
        return targets.find(cluster, name, aliases=False)
    except ClusterError as error:
        if error.kind != faults.NOT_FOUND and not faults.is_denied(error):
            raise
        return None


def _put(cluster: Cluster, attached: Attached, **condition: Any) -> bool:
    """Write an attachment with a new stamp. Return False if the condition does not hold."""
    stored = {vocabulary.METADATA: codec.encode(attached.to_json()).decode()}
    try:
        with roles.needing(roles.WRITE, attached.vocabulary):
            _request(cluster, "PUT", attached.vocabulary, stored | vocabulary.stamp(), **condition)
    except ClusterError as error:
        if error.status != faults.CONFLICT:
            raise
        return False
    vocabularies.refresh(cluster, attached.vocabulary)
    return True


def _request(cluster: Cluster, method: str, index: str, body: Any = None, **params: Any) -> Any:
    name = vocabulary.ATTACHED_ID
    return vocabularies.request_document(cluster, method, index, name, body, **params)


def _decoded(source: dict[str, Any]) -> Any:
    return codec.decode(source[vocabulary.METADATA].encode())


def _parsed(source: dict[str, Any]) -> Attached:
    return Attached.from_json(_decoded(source))
