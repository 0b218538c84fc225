"""Recognizes function words (stop words), such as `the`, `hai` and में."""

from functools import cache
from pathlib import Path

from anylipi.analyzer import repair
from anylipi.analyzer.tables import read_table
from anylipi.transliteration import grammar_words


def is_function_word(word: str) -> bool:
    """Say whether a repaired word is a function word in any language. Light words count too."""
    return _roles().get(word, "content") != "content"


def is_light(word: str) -> bool:
    """Say whether a word, such as a pronoun or light verb, counts as content in a short query."""
    return _roles().get(word) == "light"


@cache
def _roles() -> dict[str, str]:
    roles = dict.fromkeys(grammar_words.every_spelling(), "light")
    for row in read_table("function_words", Path(__file__).parent):
        roles |= dict.fromkeys(map(repair, row["words"].split()), row["role"])
    return roles
