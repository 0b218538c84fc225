"""Ranks the real words of each script, and finds the English words that have two spellings."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from anylipi.analyzer import LANGUAGES, LATIN
from anylipi.analyzer.tables import read_table
from anylipi.transliteration.commonness import write_table
from anylipi.transliteration.directions import Form, native_forms
from training.sources import rows_of

# Past this rank, a list from the web is mostly misspellings.
_MOST_WORDS = 40_000


def ranks_by_script(data: Path, ranked: Mapping[str, Sequence[str]]) -> dict[str, dict[str, int]]:
    """Return `{script: {word: rank}}`, commonest first, from each language's `ranked` words."""
    counts = {word: int(n) for word, n in rows_of(data / "training" / "frequency.en.tsv.gz")}
    english = sorted(filter(str.isalpha, counts), key=lambda word: -counts[word])
    found = {LATIN: {word: rank for rank, word in enumerate(english, 1)}}
    for code, words in ranked.items():
        own = found.setdefault(LANGUAGES[code].script, {})
        for rank, word in enumerate(words[:_MOST_WORDS], 1):
            own[word] = min(rank, own.get(word, rank))
    return {script: dict(sorted(own.items(), key=lambda x: x[1])) for script, own in found.items()}


def write_commonness(ranks: Mapping[str, Mapping[str, int]], said: Mapping[str, str]) -> None:
    """Write `commonness-1.npz` into the package."""
    forms: dict[Form, int] = {}
    for script, own in ranks.items():
        found = [(word, LATIN) for word in own] if script == LATIN else native_forms(list(own))
        for form, rank in zip(found, own.values(), strict=True):
            forms.setdefault(form, rank)
    write_table(forms, {(word, LATIN): sounds for word, sounds in said.items()})


def english_variants(words: Sequence[str], said: Mapping[str, str]) -> Iterator[tuple[str, str]]:
    """Yield the British and the American spelling of each of the `words` that has both."""
    known = set(words)
    for row in read_table("english_variants", Path(__file__).parent):
        pattern, replacement = re.compile(row["pattern"]), row["replacement"].strip("-")
        for word in filter(pattern.search, words):
            other = pattern.sub(replacement, word)
            if other in known and len({said[x] for x in (word, other) if x in said}) < 2:
                yield word, other
