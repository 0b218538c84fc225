"""Splits a word into aksharas (orthographic syllables), as the Xrphonetic method requires."""

import re
from functools import lru_cache
from typing import NamedTuple

from anylipi.analyzer import LATIN, plain_latin, script_of
from anylipi.analyzer.sounds import column
from anylipi.similarity.speech import CACHED_WORDS, spoken

_INFORMAL = column("informal")

# The paper does not print its regular expressions. This one reproduces its table 1, and can produce
# every phoneme in its appendix.
_AKSHARA = re.compile(
    r"""
    (?P<consonant>
        k+sh+ | ck | [hw]r | sc(?!h) | (?:ks|ng)(?![aeiouyhg])   # spellings of one phoneme
      | ^y
      | (?P<letter>[^aeiouy]) (?:h*(?P=letter))* h*              # doubled or aspirated: tt, thth
    )?
    (?P<vowel>
        (?: ow(?![aeiouyw]) | [aeiouy] )*
        (?: (?<=[aeiou]) h (?![aeiouyhr]) )?                     # an h that starts no syllable
    )
    """,
    re.VERBOSE,
)


class Akshara(NamedTuple):
    """An orthographic syllable. Either part may be empty."""

    consonant: str
    vowel: str


@lru_cache(CACHED_WORDS)
def aksharas(word: str) -> tuple[Akshara, ...]:
    """Split a repaired word: `nayak` gives n-aya and k. An Indic word is romanized first."""
    letters = plain_latin(word) if script_of(word) == LATIN else spoken(word).translate(_INFORMAL)
    return tuple(
        Akshara(found["consonant"] or "", found["vowel"])
        for found in _AKSHARA.finditer(letters)
        if found[0]
    )
