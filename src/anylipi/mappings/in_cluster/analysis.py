"""Builds the `analysis` settings: one analyzer for the repaired word, and one for each key."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from anylipi.mappings.fields import ROOT
from anylipi.mappings.in_cluster import keys, words
from anylipi.mappings.in_cluster.filters import NOT_EMPTY, Filter, replace

WORD = "word"
# Maps the name of each key analyzer to the name of its key in `keys_of`.
KEYS = {"iso": "modified_iso", "fine": "fine", "soundex": "indic_soundex", "coarse": "coarse"}


class DerivedAnalyzer(NamedTuple):
    """The analyzer `base`, with extra character filters `before` and token filters `after` it."""

    base: str
    before: Sequence[Filter]
    after: Sequence[Filter]


# The index format that last changed the rules of the keys.
FORMAT = 2


def analyzer_name(name: str) -> str:
    """Return an analyzer's name in the cluster, such as `anylipi_iso` for `iso`."""
    return f"{ROOT}_{name}"


class _Definitions(dict[str, Filter]):
    """Filter definitions by name. A filter that several analyzers share is defined once."""

    def add(self, stage: str, filters: Iterable[Filter]) -> list[str]:
        """Define the filters that are new, and return the names of them all."""
        names = []
        for number, definition in enumerate(filters, 1):
            known = (name for name, other in self.items() if other == definition)
            name = next(known, f"{ROOT}_{stage}_{number:02}")
            self[name] = definition
            names.append(name)
        return names


def analysis(variants: Mapping[str, DerivedAnalyzer]) -> dict[str, Any]:
    """Return the value of the `analysis` setting, with `variants` as extra analyzers."""
    characters, tokens = _Definitions(), _Definitions()
    repaired = characters.add("fence", words.fences()) + characters.add("repair", words.repairs())
    sounds = repaired + characters.add("sounds", keys.sound_filters())
    bare = replace(f"[{words.OPEN}{words.CLOSE}{keys.TAGS}]")
    finish = [*tokens.add("finish", [bare, NOT_EMPTY]), "decimal_digit", "lowercase"]
    chains = {WORD: (repaired, finish)}
    key_filters = keys.key_filters()
    for name, key in KEYS.items():
        chains[name] = sounds + characters.add(name, key_filters[key]), finish
    for name, (base, before, after) in variants.items():
        chains[name] = (
            characters.add(name, before) + chains[base][0],
            chains[base][1] + tokens.add(name, after),
        )
    return {
        "analyzer": {
            analyzer_name(name): {"char_filter": before, "tokenizer": ROOT, "filter": after}
            for name, (before, after) in chains.items()
        },
        "char_filter": dict(characters),
        "tokenizer": {ROOT: words.TOKENIZER},
        "filter": dict(tokens),
    }


def analysis_settings() -> dict[str, Any]:
    """Return a body for creating an index that has the analyzers, and no fields yet."""
    return {"settings": {"analysis": analysis({})}, "mappings": {"_meta": meta()}}


def meta() -> dict[str, Any]:
    """Return the `_meta` that records which version of the rules made an index's keys."""
    return {ROOT: {"format": FORMAT, "role": "in-cluster"}}
