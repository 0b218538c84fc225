"""What a word may be an inflected form of: மதுரையில் of மதுரை."""

import unicodedata
from collections import defaultdict
from functools import cache

from anylipi.analyzer.scripts import LATIN, script_of
from anylipi.analyzer.tables import read_table

# Plural, case and particle can follow one another.
_MOST_SUFFIXES = 3
_MOST_STEMS = 7
_SHORTEST_STEM = 2
_SHORTEST_LATIN_STEM = 4


class _Endings:
    def __init__(self, script: str, role: str) -> None:
        self._restored: defaultdict[str, list[str]] = defaultdict(list)
        for row in read_table("endings"):
            if (row["script"], row["role"]) == (script, role):
                for ending in unicodedata.normalize("NFC", row["endings"]).split():
                    self._restored[ending] += row["restore"].replace("-", "").split(" ")
        self._all = tuple(sorted(self._restored, key=len, reverse=True))
        self._lengths = sorted({len(ending) for ending in self._all}, reverse=True)
        self._shortest = _SHORTEST_LATIN_STEM if script == LATIN else _SHORTEST_STEM

    def strip(self, word: str) -> list[str]:
        """Return the word without each ending that it has, the longest ending first."""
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
    return _Endings(script, "suffix"), _Endings(script, "joint")


def stems(word: str) -> list[str]:
    """Return the likely stems of a repaired word, the least shortened first."""
    suffixes, joints = _endings(script_of(word))
    found: dict[str, None] = {}
    layer = [word]
    for _ in range(_MOST_SUFFIXES):
        bare = [stem for longer in layer for stem in suffixes.strip(longer)]
        layer = [stem for cut in bare for stem in (*joints.strip(cut), cut) if stem not in found]
        found.update(dict.fromkeys(layer))
        if not layer or len(found) >= _MOST_STEMS:
            break
    return list(found)[:_MOST_STEMS]
