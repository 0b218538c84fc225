"""The filters of seen words: one for each language, and one for English words and names."""

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from anylipi.analyzer import written_sounds
from anylipi.transliteration.seen import FILE, IN_PRINT, remember
from anylipi.transliteration.training.examples import Example
from training import english, sources


def write_filters(data: Path, attested: Iterable[Example]) -> None:
    """Record the words of the pairs and of the frequency lists, and the Latin words of print."""
    phrases = sources.phrases(data)
    words = defaultdict(list, sources.frequent_words(data, phrases))
    for each in attested:
        words[str(each.language)].append(each.word)
    filters = {
        code: remember(written_sounds("\n".join(found)).split("\n"))
        for code, found in words.items()
    }
    printed = {word for phrase in phrases for word in phrase.latin} | {
        *english.pronunciations(data)
    }
    filters[IN_PRINT] = remember(printed - sources.queries(data))
    np.savez_compressed(FILE, **filters)
