"""Other ways to spell a word, by the rules of `habits.tsv`."""

import random
import re
from collections.abc import Iterable
from pathlib import Path

from anylipi.analyzer import script_of
from anylipi.analyzer.tables import read_table
from anylipi.transliteration.training.examples import Example


def with_habits(examples: Iterable[Example]) -> list[Example]:
    """Return copies of some examples, spelt in ways that names and speech have."""
    return _copies(examples, "any")


def as_in_chat(examples: Iterable[Example]) -> list[Example]:
    """Return copies of some examples of common words, spelt as they are in a hurry."""
    return _copies(examples, "chat")


def _copies(examples: Iterable[Example], style: str) -> list[Example]:
    rows = [row for row in read_table("habits", Path(__file__).parent) if row["style"] == style]
    rules = [
        (row["scripts"], re.compile(row["written"]), re.compile(row["pattern"]), row)
        for row in rows
    ]
    chance, copies = random.Random(0), []
    for example in examples:
        spelling, script = example.spelling, script_of(example.word)
        for scripts, written, pattern, row in rules:
            is_drawn = (not scripts or script in scripts) and chance.random() < float(row["chance"])
            if is_drawn and written.search(example.word):
                spelling = pattern.sub(row["replacement"], spelling)
        if spelling != example.spelling:
            copies.append(example._replace(spelling=spelling))
    return copies
