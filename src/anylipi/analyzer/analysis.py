"""A text's words, each with its romanization and its keys."""

from dataclasses import dataclass

from anylipi.analyzer.keys import iso, keys_of
from anylipi.analyzer.silpa import silpa_soundex
from anylipi.analyzer.tokens import tokenize


@dataclass(frozen=True)
class Analysis:
    """One word. `token` is `text[start:end]`; the keys are those of its repaired form."""

    token: str
    start: int
    end: int
    script: str
    iso: str
    modified_iso: str
    indic_soundex: str
    silpa_soundex: str


def analyze(text: str) -> list[Analysis]:
    """Return the analysis of each word of a text, in order."""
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
