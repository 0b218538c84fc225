"""Augments training examples with other spellings, by the rules of `habits.tsv`."""

import random
import re
from collections.abc import Iterable
from pathlib import Path

from anylipi.analyzer import script_of
from anylipi.analyzer.tables import read_table
from anylipi.transliteration.training.examples import Example


def with_habits(examples: Iterable[Example]) -> list[Example]:
    """Return respelt copies of some examples, following habits of names and speech: x for ksh."""
    return _copies(examples, "any")


def as_in_chat(examples: Iterable[Example]) -> list[Example]:
    """Return respelt copies of some examples, shortened as in chat: `bht` for `bahut`."""
    return _copies(examples, "chat")


def _copies(examples: Iterable[Example], style: str) -> list[Example]:
    rows = [row for row in read_table("habits", Path(__file__).parent) if row["style"] == style]
    rules = [
        (row["scripts"], re.compile(row["written"]), re.compile(row["pattern"]), row)
        for row in rows
    ]
    generator, copies = random.Random(0), []
    for example in examples:
        spelling, script = example.spelling, script_of(example.word)
        for scripts, written, pattern, row in rules:
            is_drawn = (not scripts or script in scripts) and generator.random() < float(
                row["chance"]
            )
            if is_drawn and written.search(example.word):
                spelling = pattern.sub(row["replacement"], spelling)
        if spelling != example.spelling:
            copies.append(example._replace(spelling=spelling))
    return copies
