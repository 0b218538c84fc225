"""Looks up how common a word is in its language, in a shipped table of hashes.

Commonness is 0 for a word that is not listed, about 1 for the rarest, and 12 for the commonest. It
is the logarithm of a frequency rank, so lists of any size and source agree on it.
"""

import math
import zlib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from anylipi.analyzer import LATIN
from anylipi.transliteration.directions import Form, native_forms
from anylipi.transliteration.listed import hashes

# The number in the file name is its format version.
FILE = Path(__file__).parent / "models" / "commonness-1.npz"
# About the first 20,000 words of a language. Such a word is itself, and seldom spells another.
COMMON = 2.5
_RAREST_RANK = 250_000
_STEPS = 8


class Listing(NamedTuple):
    """A word's `commonness`. English homophones share a `pronunciation`, which is 0 if unknown."""

    commonness: float
    pronunciation: int


def look_up(forms: Iterable[Form]) -> dict[Form, Listing]:
    """Return the entry of each form: an Indic word's sounds, or an English word with `LATIN`."""
    distinct, (known, values, pronunciations) = list(dict.fromkeys(forms)), _table()
    wanted = hashes(map(" ".join, distinct))
    at = np.minimum(known.searchsorted(wanted), len(known) - 1)
    is_listed = known[at] == wanted
    found = (values[at] * is_listed / _STEPS).tolist(), (pronunciations[at] * is_listed).tolist()
    return dict(zip(distinct, map(Listing, *found), strict=True))


def commonness_of(words: Iterable[str]) -> dict[str, float]:
    """Return the commonness of each repaired word. A Latin word is looked up as English."""
    forms = {word: (word, LATIN) for word in words}
    indic = [word for word in forms if not word.isascii()]
    forms.update(zip(indic, native_forms(indic), strict=True))
    entries = look_up(forms.values())
    return {word: entries[form].commonness for word, form in forms.items()}


def write_table(ranks: Mapping[Form, int], pronunciations: Mapping[Form, str]) -> None:
    """Write the table into the package. The commonest word of a language has rank 1."""
    known, first = np.unique(hashes(map(" ".join, ranks)), return_index=True)
    values = [round(_STEPS * math.log(_RAREST_RANK / rank)) for rank in ranks.values()]
    said = (pronunciations.get(form, "").encode() for form in ranks)
    codes = [zlib.crc32(each) % 255 + 1 if each else 0 for each in said]
    np.savez_compressed(
        FILE,
        gaps=np.diff(known, prepend=np.uint32(0)),
        values=np.array(values, np.uint8)[first],
        pronunciations=np.array(codes, np.uint8)[first],
    )
    _table.cache_clear()


@cache
def _table() -> tuple[NDArray[np.uint32], NDArray[np.uint8], NDArray[np.uint8]]:
    with np.load(FILE) as arrays:
        return arrays["gaps"].cumsum(dtype=np.uint32), arrays["values"], arrays["pronunciations"]
