"""Known pairs: the user's overrides of which words match.

An always-pair matches although it sounds different (`bapu`, गांधी). A never-pair does not match
although it sounds alike (`kamal`, कलम).
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from anylipi.analyzer import (
    INDIC_SCRIPTS,
    LATIN,
    keys_of,
    modified_iso,
    script_of,
    sounds_of,
    stems,
    tokenize,
)
from anylipi.conventions import SWITCHES
from anylipi.errors import InputError
from anylipi.format_versions import check_format
from anylipi.mappings.metadata import IndexMetadata
from anylipi.search.parameters import KNOWN_PAIR_LOG_ODDS, SPELLINGS
from anylipi.search.synonyms.table import SynonymTable
from anylipi.storage import tuning_pages
from anylipi.transliteration import Model, readable
from anylipi.transliteration.likely_keys import likely_keys
from anylipi.transliteration.verifier import confidences

# Pairs without synonyms are still stored as format 1, which every release can read.
FORMAT = 2
# Their key in `IndexMetadata.tuning`.
TOPIC = "known_pairs"
# Pairs are stored in the cluster state, which every node holds and every searcher reads often.
MAX_PAIRS = 2000
# Folds the distinctions that some Indic scripts write and others do not.
_UNMARKED = str.maketrans("ēōṃ~ṉ", "eoṁṁn")
_UNVOICED = str.maketrans("gjdb", "kctp")
_VOWELS = re.compile("[aeiouyv]")

Pair = tuple[str, str]


@dataclass(frozen=True)
class KnownPairs:
    """An index's known pairs, as the user wrote them.

    `always` are pairs of words that match, and `never` are pairs that do not. Each pair applies in
    both directions and in every script. `synonyms` locates the index's Solr-format synonym rules,
    if it has any, which are stored in its vocabulary. `off` names the built-in tables of
    conventions that it goes without.
    """

    always: tuple[Pair, ...] = ()
    never: tuple[Pair, ...] = ()
    synonyms: SynonymTable | None = None
    off: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if (count := len(self.always + self.never)) > MAX_PAIRS:
            raise InputError(
                f"there are {count:,} known pairs, and the limit is {MAX_PAIRS:,}; "
                "a file of synonyms in Solr's format may have more"
            )
        for pair in self.always + self.never:
            words_of(pair)

    def to_json(self) -> dict[str, Any]:
        """Return the stored form."""
        stored = {"format": 1, "always": self.always, "never": self.never}
        # A release that does not know this key has no such tables, so it needs no new format.
        stored |= {"off": self.off} if self.off else {}
        if not self.synonyms:
            return stored
        page_set, buckets, rules = self.synonyms
        more = {tuning_pages.KEY: page_set._asdict(), "buckets": buckets, "rules": rules}
        return stored | {"format": FORMAT, **more}

    @classmethod
    def from_json(cls, stored: Mapping[str, Any] | None) -> "KnownPairs":
        """Read the stored form."""
        if not stored:
            return cls()
        check_format("the list of known pairs", stored["format"], FORMAT)
        always, never = (tuple((a, b) for a, b in stored[name]) for name in ("always", "never"))
        return cls(always, never, _table_in(stored), tuple(stored.get("off", ())))

    @classmethod
    def of(cls, metadata_list: Sequence[IndexMetadata]) -> "KnownPairs":
        """Merge the pairs of several indices. Past the limit, the earlier indices' are dropped."""
        found = [cls.from_json(each.tuning.get(TOPIC)) for each in reversed(metadata_list)]
        if len(found) == 1:
            return found[0]
        never = tuple({pair: None for each in found for pair in each.never})[:MAX_PAIRS]
        always = tuple({pair: None for each in found for pair in each.always})
        off = tuple({name: None for each in found for name in each.off})
        return cls(always[: MAX_PAIRS - len(never)], never, off=off)

    @cached_property
    def _partners(self) -> dict[str, list[Pair]]:
        """The always-pairs in both directions, indexed by their first word and its coarse key."""
        pairs = _both_ways(self.always)
        partners: dict[str, list[Pair]] = {}
        for key, pair in zip(keys_of([side for side, _ in pairs], "coarse")[0], pairs, strict=True):
            for name in {key, pair[0]}:
                partners.setdefault(name, []).append(pair)
        return partners

    @cached_property
    def _barred(self) -> dict[str, list[Pair]]:
        """The never-pairs in both directions, indexed by their first word's `outline`."""
        barred: dict[str, list[Pair]] = {}
        for pair in _both_ways(self.never):
            barred.setdefault(_form(pair[0]).outline, []).append(pair)
        return barred

    def partners(self, word: str, model: Model, language: str | None) -> list[str]:
        """Return a query word's always-partners, however it is spelt."""
        if not self.always:
            return []
        forms, coarse = (
            [word, *stems(word)],
            likely_keys([word], SPELLINGS, model, language)[0].coarse,
        )
        keys = (*forms, *coarse, *keys_of(forms, "coarse")[0])
        pairs = list({pair: None for key in keys for pair in self._partners.get(key, ())})
        found = [partner for side, partner in pairs if side in forms]
        tried = [
            (readable(form), readable(side), partner)
            for side, partner in pairs
            for form in forms
            if side not in forms and readable(form) and readable(side)
            if not self.bars(word, side)
        ]
        if tried:
            values = confidences([row[:2] for row in tried], model, language)
            scored = zip(tried, values, strict=True)
            found += [row[2] for row, value in scored if value >= KNOWN_PAIR_LOG_ODDS]
        return list(dict.fromkeys(found))

    def bars(self, query: str, word: str) -> bool:
        """Say whether a query word must not match a word of the index, or an inflection of it."""
        if not self.never:
            return False
        for pair in self._barred.get(_form(query).outline, ()):
            if _side_of(query, pair) == 0:
                sides = (_side_of(form, pair) for form in (word, *stems(word)))
                if next((side for side in sides if side is not None), None) == 1:
                    return True
        return False


def tables_of(metadata_list: Sequence[IndexMetadata]) -> dict[SynonymTable, IndexMetadata]:
    """Return the synonym tables of some indices, each with the metadata of one that stores it."""
    tables = ((_table_in(each.tuning.get(TOPIC)), each) for each in metadata_list)
    return {table: each for table, each in tables if table}


def _table_in(stored: Any) -> SynonymTable | None:
    page_set = tuning_pages.PageSet.named_in(stored)
    return SynonymTable(page_set, stored["buckets"], stored["rules"]) if page_set else None


def tables_named(names: Iterable[str]) -> tuple[str, ...]:
    """Return the built-in tables with these names. `all` names every one."""
    given = [str(name).strip().lower() for name in names]
    if unknown := [name for name in given if name not in (*SWITCHES, "all")]:
        choices = ", ".join(SWITCHES)
        raise InputError(
            f"no built-in table is named {unknown[0]!r}; name all, or any of {choices}"
        )
    return tuple(name for name in SWITCHES if name in given or "all" in given)


def words_of(pair: Pair) -> Pair:
    """Return a pair's repaired words. Raise `InputError` unless they are two different words."""
    words = []
    for side in pair:
        if len(tokens := tokenize(side)) != 1:
            raise InputError(f"each side of a known pair is one word, and {side!r} is not")
        words.append(tokens[0].word)
    if words[0] == words[1]:
        raise InputError(f"{pair[0]!r} and {pair[1]!r} are the same word, which always matches")
    return words[0], words[1]


def _both_ways(pairs: Sequence[Pair]) -> list[Pair]:
    words = [words_of(pair) for pair in pairs]
    return words + [(b, a) for a, b in words]


class _LooseForms(NamedTuple):
    """A word's script, and four ever looser forms of it.

    They are its sounds, its modified ISO, that without voicing, and that without vowels too.
    """

    script: str
    sounds: str
    plain: str
    unvoiced: str
    outline: str


@lru_cache(maxsize=1 << 14)
def _form(word: str) -> _LooseForms:
    script, sounds = script_of(word), word
    if script in INDIC_SCRIPTS:
        sounds = "/" + sounds_of(word).translate(_UNMARKED).removesuffix("a")
    plain = modified_iso(word) if readable(word) else word
    unvoiced = plain.translate(_UNVOICED)
    return _LooseForms(script, sounds, plain, unvoiced, _VOWELS.sub("", unvoiced))


def _side_of(word: str, pair: Pair) -> int | None:
    """Return which side of a never-pair a word is: 0, 1, or None if it resembles both equally."""
    first, second = (_likeness(word, side) for side in pair)
    return None if first == second else int(second > first)


def _likeness(word: str, side: str) -> int:
    """Rate from 0 to 5 how surely a word is a pair's side.

    A difference is forgiven only if one of the two scripts cannot show it, as with voicing in
    Tamil.
    """
    ours, theirs = _form(word), _form(side)
    differing = {ours.script} ^ {theirs.script}
    tests = (
        "Arabic" in differing and ours.outline == theirs.outline,
        "Tamil" in differing and ours.unvoiced == theirs.unvoiced,
        LATIN in differing and ours.plain == theirs.plain,
        ours.sounds == theirs.sounds,
        word == side,
    )
    return max((level for level, passed in enumerate(tests, 1) if passed), default=0)
