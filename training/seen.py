"""The filters of seen words: one for each language, and three of Latin words."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from anylipi.analyzer import written_sounds
from anylipi.transliteration import Model, seen
from anylipi.transliteration.training.examples import Example
from training import english, sources

# Languages with a long frequency list, in a script that writes voicing.
_LENDERS = ("ben", "guj", "hin", "kan", "pan", "tel")
_RANKS = {seen.COMMONEST: slice(2000), seen.COMMON: slice(2000, 20_000)}
_BEAM = 4


def write_filters(data: Path, attested: Iterable[Example], first: Model) -> None:
    """Record the words of the pairs and of the frequency lists, and the Latin words of print."""
    phrases, queries = sources.phrases(data), sources.queries(data)
    ranked = sources.frequent_words(data, phrases)
    printed = {word for phrase in phrases for word in phrase.latin}
    printed.update(english.pronunciations(data))
    filters = {seen.PRINTED: seen.filter_of(printed - queries)}
    listed = set(queries)
    for name, ranks in _RANKS.items():
        spelt = (first.spellings(ranked[code][ranks], _BEAM, code) for code in _LENDERS)
        common = {_usual(found, printed) for beams in spelt for found in beams if found} - listed
        filters[name] = seen.filter_of(common)
        listed |= common
    words = defaultdict(list, ranked)
    for each in attested:
        words[str(each.language)].append(each.word)
    for code, found in words.items():
        filters[code] = seen.remember(written_sounds("\n".join(found)).split("\n"))
    np.savez_compressed(seen.FILE, **filters)


def _usual(spellings: dict[str, float], printed: set[str]) -> str:
    plain = [spelling.replace("aa", "a") for spelling in spellings]
    return next((spelling for spelling in plain if spelling in printed), plain[0])
