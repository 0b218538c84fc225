"""Provides `analyze`, which shows each word of a text with its romanization and phonetic keys."""

from dataclasses import dataclass

from anylipi.analyzer.keys import iso, keys_of
from anylipi.analyzer.silpa import silpa_soundex
from anylipi.analyzer.tokens import tokenize


@dataclass(frozen=True)
class Analysis:
    """One word of a text, as `analyze` returns it. The examples are for लक्ष्मी.

    - `token` is the word as written, which is `text[start:end]`.
    - `start` and `end` are offsets into the text, in code points.
    - `script` is the Unicode name of its script: `Devanagari`. Numbers and emoji are `Common`.
    - `iso` is its ISO 15919 romanization: `lakṣmī`. A Latin word is not romanized again.
    - `modified_iso` is ISO 15919 without diacritics, aspiration or a silent final vowel: `laksmi`.
    - `indic_soundex` is its IndicSOUNDEX key, which can be compared across scripts: `l4s0`.
    - `silpa_soundex` is its SILPA Soundex key, which starts with the word's own first letter.

    The last four are computed from the word after `repair`. For a number, or a word in a script
    that is neither Indic nor Latin, all four are the repaired word itself.
    """

    token: str
    start: int
    end: int
    script: str
    iso: str
    modified_iso: str
    indic_soundex: str
    silpa_soundex: str


def analyze(text: str) -> list[Analysis]:
    """Split `text` into words, and return an `Analysis` of each, in order.

    Spaces and punctuation are skipped, so a text with no words gives an empty list. For example,
    `analyze("सुरेश Suresh")` returns two items, both with the `modified_iso` key `sures`.
    """
    tokens = tokenize(text)
    keys = keys_of([token.word for token in tokens], "modified_iso", "indic_soundex")
    return [
        Analysis(
            token=token.text,
            start=token.start,
            end=token.end,
            script=token.script,
            iso=iso(token.word),
            modified_iso=modified,
            indic_soundex=soundex,
            silpa_soundex=silpa_soundex(token.word),
        )
        for token, modified, soundex in zip(tokens, *keys, strict=True)
    ]
