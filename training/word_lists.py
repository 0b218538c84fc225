"""Builds the word lists that transliteration uses: n-gram Bloom filters, and common words."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from anylipi.analyzer import LANGUAGES, written_sounds
from anylipi.transliteration import Model, listed, seen
from anylipi.transliteration.training.examples import Example
from training import english, sources

# The languages that have a long frequency list and a script that writes voicing.
_LENDERS = ("ben", "guj", "hin", "kan", "pan", "tel")
_COMMONEST, _COMMON = 2000, 25_000
_BEAM = 4


def write_lists(data: Path, attested: Iterable[Example], first: Model) -> None:
    """Write `seen-1.npz` and `listed-1.npz` into the package."""
    phrases = sources.phrases(data)
    ranked = sources.frequent_words(data, phrases)
    _write_seen(ranked, attested)
    printed = {word for phrase in phrases for word in phrase.latin}
    printed.update(english.pronunciations(data))
    spelt = (first.spellings(ranked[code][:_COMMONEST], _BEAM, code) for code in _LENDERS)
    lists = {
        listed.PRINTED: printed,
        listed.COMMONEST: {_usual(found, printed) for beams in spelt for found in beams if found},
    }
    lists |= {code: set(ranked.get(code, [])[:_COMMON]) for code in LANGUAGES}
    for phrase in phrases:
        lists[phrase.language].update(phrase.native)
    np.savez_compressed(listed.FILE, **{k: np.unique(listed.hashes(v)) for k, v in lists.items()})


def _write_seen(ranked: dict[str, list[str]], attested: Iterable[Example]) -> None:
    words = defaultdict(list, {code: list(found) for code, found in ranked.items()})
    for each in attested:
        words[str(each.language)].append(each.word)
    sounds = {code: written_sounds("\n".join(found)).split("\n") for code, found in words.items()}
    np.savez_compressed(seen.FILE, **{code: seen.remember(found) for code, found in sounds.items()})


def _usual(spellings: dict[str, float], printed: set[str]) -> str:
    plain = [spelling.replace("aa", "a") for spelling in spellings]
    return next((spelling for spelling in plain if spelling in printed), plain[0])
