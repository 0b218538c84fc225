"""Implements the mining paper's Soundex: a Latin skeleton for a word in any script, even Urdu."""

import re
from functools import lru_cache
from pathlib import Path

from anylipi.analyzer import sounds_of
from anylipi.analyzer.sounds import DroppingTable
from anylipi.analyzer.tables import read_table

_ROWS = read_table("soundex", Path(__file__).parent)
_CODES = DroppingTable({ord(sound): row["code"] for row in _ROWS for sound in row["sounds"]})
_REPEAT = re.compile(r"(.)(?=\1)")
# The anusvara of the southern scripts is read as m, but before these stops it is the northern n.
_NASAL = re.compile("[mn](?=[kcTtp])")


@lru_cache(1 << 16)
def mining_soundex(word: str) -> str:
    """Return a repaired word's skeleton: both किताब and کتاب are `ktap`."""
    return _REPEAT.sub("", _NASAL.sub("n", sounds_of(word).translate(_CODES)))
