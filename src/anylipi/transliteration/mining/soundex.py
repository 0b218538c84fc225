"""The mining paper's Soundex: one Roman skeleton for a word in any script, Urdu's included."""

import re
from functools import lru_cache
from pathlib import Path

from anylipi.analyzer import sounds_of
from anylipi.analyzer.sounds import Silent
from anylipi.analyzer.tables import read_table

_ROWS = read_table("soundex", Path(__file__).parent)
_CODES = Silent({ord(sound): row["code"] for row in _ROWS for sound in row["sounds"]})
_REPEAT = re.compile(r"(.)(?=\1)")
# The southern anusvara is an m, but before these stops it is the same nasal as the northern one.
_NASAL = re.compile("[mn](?=[kcTtp])")


@lru_cache(1 << 16)
def mining_soundex(word: str) -> str:
    """Return a repaired word's skeleton: both किताब and کتاب are `ktap`."""
    return _REPEAT.sub("", _NASAL.sub("n", sounds_of(word).translate(_CODES)))
