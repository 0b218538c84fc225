"""Guesses the stems of an inflected word by stripping its endings: மதுரையில் gives மதுரை."""

import unicodedata
from collections import defaultdict
from functools import cache, lru_cache

from anylipi.analyzer.repair import repair
from anylipi.analyzer.scripts import LATIN, script_of
from anylipi.analyzer.tables import read_table

# A word can have a plural, a case ending and a particle, one after another.
_MAX_SUFFIXES = 3
_MAX_STEMS = 7
_SHORTEST_STEM = 2
_SHORTEST_LATIN_STEM = 4
_HONORIFIC_ROLES = ("honorific", "surname")


class _Endings:
    def __init__(self, script: str, *roles: str) -> None:
        self._restored: defaultdict[str, list[str]] = defaultdict(list)
        for row in read_table("endings"):
            if row["script"] == script and row["role"] in roles:
                for ending in unicodedata.normalize("NFC", row["endings"]).split():
                    self._restored[ending] += row["restore"].replace("-", "").split(" ")
        self._all = tuple(sorted(self._restored, key=len, reverse=True))
        self._lengths = sorted({len(ending) for ending in self._all}, reverse=True)
        self._shortest = _SHORTEST_LATIN_STEM if script == LATIN else _SHORTEST_STEM

    def strip(self, word: str) -> list[str]:
        """Return a stem for each ending that the word has, the longest ending first."""
        if not word.endswith(self._all):
            return []
        return [
            word[:-length] + restored
            for length in self._lengths
            if len(word) - length >= self._shortest
            for restored in self._restored.get(word[-length:], ())
        ]


@cache
def _endings(script: str) -> tuple[_Endings, _Endings]:
    return _Endings(script, "suffix", *_HONORIFIC_ROLES), _Endings(script, "joint")


@cache
def respectful_endings() -> dict[str, bool]:
    """Return the honorific suffixes, each mapped to whether it is still one as a name's last word.

    जी is. राव is not, because in last position it is a surname.
    """
    return {
        repair(ending): row["role"] == "honorific"
        for row in read_table("endings")
        if row["role"] in _HONORIFIC_ROLES
        for ending in row["endings"].split()
    }


@lru_cache(maxsize=1 << 16)
def without_honorific(word: str) -> str:
    """Return a repaired name without its honorific suffix, if any: કોકિલાબેન gives કોકિલા."""
    return next(iter(_honorifics(script_of(word)).strip(word)), word)


@cache
def _honorifics(script: str) -> _Endings:
    return _Endings(script, *_HONORIFIC_ROLES)


def stems(word: str) -> list[str]:
    """Return the possible stems of a repaired word, the least shortened first."""
    suffixes, joints = _endings(script_of(word))
    found: dict[str, None] = {}
    layer = [word]
    for _ in range(_MAX_SUFFIXES):
        bare = [stem for longer in layer for stem in suffixes.strip(longer)]
        layer = [stem for cut in bare for stem in (*joints.strip(cut), cut) if stem not in found]
        found.update(dict.fromkeys(layer))
        if not layer or len(found) >= _MAX_STEMS:
            break
    return list(found)[:_MAX_STEMS]
