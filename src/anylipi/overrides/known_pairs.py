"""Stores an index's known pairs in its `_meta`, and its synonyms in its vocabulary."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from anylipi.cluster import Cluster
from anylipi.errors import InputError
from anylipi.files import Place
from anylipi.mappings.metadata import IndexMetadata
from anylipi.overrides.pair_files import read_known_pairs
from anylipi.overrides.synonym_files import read_synonyms, synonym_lines
from anylipi.search.known_pairs import TOPIC, KnownPairs, Pair, tables_of
from anylipi.search.parameters import STATE_LIFETIME
from anylipi.search.synonyms.table import Rule, rules_in, to_pages
from anylipi.storage import catalog, tuning_pages, vocabularies


@dataclass(frozen=True)
class StoredPairs:
    """The pairs of words that `always` and `never` match, and `synonyms` as Solr lines."""

    always: list[Pair]
    never: list[Pair]
    synonyms: list[str]


class IndexPairs:
    """The known pairs and synonyms stored with an index, as `Index.known_pairs` gives them.

    A change needs no reindex, and every process that searches the index uses it within a second.
    If the name covers several indices, each of them is changed.
    """

    def __init__(self, cluster: Cluster, name: str, on_change: Callable[[], None]) -> None:
        self._cluster, self._name, self._on_change = cluster, name, on_change

    def get(self) -> StoredPairs:
        """Return the stored pairs and synonyms, in the form that `store` takes."""
        known, rules = load_known_pairs(self._cluster, self._name)
        lines = synonym_lines(rules, off=known.off)
        return StoredPairs(list(known.always), list(known.never), list(lines))

    def store(
        self,
        file: str | Path | None = None,
        *,
        always: Iterable[Sequence[str]] | None = None,
        never: Iterable[Sequence[str]] | None = None,
        synonyms: Iterable[str] | None = None,
    ) -> None:
        """Replace all of the pairs and synonyms with those of a file, or with those given.

        `file` is a table of `word,other,match` or a Solr synonyms file. `always` and `never` are
        pairs of words, such as `[("bapu", "गांधी")]`. `synonyms` are lines in Solr's format, such
        as `["lal mirch, red chilli"]`. The line `# off: places` turns a built-in table off, and
        `# off: all` every one.
        """
        if (file is None) == (always is None and never is None and synonyms is None):
            raise InputError("give either a file, or any of `always`, `never` and `synonyms`")
        if file is None:
            known, rules = read_synonyms(_numbered(synonyms))
            barred = *_pairs("never", never), *known.never
            known = replace(known, always=_pairs("always", always), never=barred)
        elif isinstance(file, str | Path):
            known, rules = read_known_pairs(file)
        else:
            raise InputError("`file` is a path; give pairs as `always=` or `never=`")
        store_known_pairs(self._cluster, self._name, known, rules)
        self._on_change()

    def clear(self) -> None:
        """Remove all of the pairs and synonyms."""
        self.store(always=())


def _pairs(argument: str, given: Iterable[Sequence[str]] | None) -> tuple[Pair, ...]:
    pairs: dict[Pair, None] = {}
    for each in given or ():
        match each:
            case [str(first), str(second)]:
                pairs[first, second] = None
            case _:
                raise InputError(
                    f"`{argument}` is a list of pairs of words, and {each!r} is not one"
                )
    return tuple(pairs)


def _numbered(synonyms: Iterable[str] | None) -> list[tuple[Place, str]]:
    lines = synonyms.splitlines() if isinstance(synonyms, str) else list(synonyms or ())
    if wrong := [line for line in lines if not isinstance(line, str)]:
        raise InputError(f"a synonym is a line such as 'lal mirch, red chilli', not {wrong[0]!r}")
    return [(Place("synonyms", number), line) for number, line in enumerate(lines, 1)]


def store_known_pairs(
    cluster: Cluster, name: str, known: KnownPairs, rules: Sequence[Rule] = ()
) -> bool:
    """Replace the pairs and synonyms of each index, and return whether it had any.

    A search sees all of the old ones, or all of the new.
    """
    indices = catalog.read_metadata_each(cluster, name)
    earlier = [(each, table) for each in indices for table in tables_of([each])]
    if rules:
        table, pages = to_pages(rules)
        known = replace(known, synonyms=table)
        for each in indices:
            tuning_pages.store(cluster, each, pages)
    catalog.store_tuning(cluster, name, TOPIC, known.to_json())
    if stale := [(each, table) for each, table in earlier if table != known.synonyms]:
        # Searchers cache the metadata for this long, and so may still read the old pages.
        time.sleep(STATE_LIFETIME)
        for each, table in stale:
            if not _may_be_in_use(cluster, each, table.page_set):
                tuning_pages.remove(cluster, each, table.page_set)
    # The old pairs are not parsed, so that ones in a later format can still be replaced.
    old = (each.tuning.get(TOPIC) or {} for each in indices)
    return bool(earlier) or any(each.get(x) for each in old for x in ("always", "never", "off"))


def load_known_pairs(cluster: Cluster, name: str) -> tuple[KnownPairs, list[Rule]]:
    """Return the pairs and synonyms of the indices under a name, as they were written."""
    indices, rules = catalog.read_metadata_each(cluster, name), dict[Rule, None]()
    known = KnownPairs.of(indices)
    for table, metadata in tables_of(indices).items():
        if not (pages := tuning_pages.read_whole(cluster, metadata, table.page_set)):
            raise InputError(
                f"the synonyms of {metadata.index!r} were lost with its vocabulary; "
                "store them again"
            )
        rules |= dict.fromkeys(rules_in(table, pages))
    return known, list(rules)


def _may_be_in_use(cluster: Cluster, index: IndexMetadata, old: tuning_pages.PageSet) -> bool:
    """A cloned index shares the vocabulary of its original, and so its pages."""
    sharers = vocabularies.users_of(cluster, index.vocabulary, f"tuning.{TOPIC}.{tuning_pages.KEY}")
    topics = (meta.get("tuning", {}).get(TOPIC) for meta in sharers or ())
    return sharers is None or old in map(tuning_pages.PageSet.named_in, topics)
