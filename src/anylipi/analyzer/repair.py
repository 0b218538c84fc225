"""Encoding repair: two encodings of one word become one, and nothing else changes."""

import re
import unicodedata

import regex

from anylipi.analyzer.tables import compile_rules, read_table, rewrite

# NFKC spells a few ligatures out with spaces, and a word must stay one term.
INVISIBLE = r"\p{Default_Ignorable_Code_Point}"
_DROPPED = regex.compile(rf"[{INVISIBLE}\s]")

_ROWS = read_table("repairs")
_JOINED = compile_rules(row for row in _ROWS if row["stage"] == "joined")
_BARE = compile_rules(row for row in _ROWS if row["stage"] == "bare")
_DIGIT = re.compile(r"[^\D0-9]")


def _triggers() -> re.Pattern[str]:
    """One pattern that finds whether any rule applies, since for most words none does."""
    branches = []
    groups = 0
    for pattern, _ in _BARE:
        branches.append(pattern.pattern.replace(r"\1", rf"\{groups + 1}"))
        groups += pattern.groups
    return re.compile("|".join(branches))


_NEEDS_REPAIR = _triggers()


def repair(word: str) -> str:
    """Return the word in lower case and in its one canonical encoding."""
    if word.isascii() and word.isalnum():
        return word.lower()
    # One repair can lay bare another, as when a joiner parts the halves of a vowel sign.
    seen = set()
    while word not in seen:
        seen.add(word)
        word = _repair_once(word)
    return word


def _repair_once(word: str) -> str:
    word = unicodedata.normalize("NFKC", word).casefold()
    if "\u200d" in word:
        word = rewrite(word, _JOINED)
    word = unicodedata.normalize("NFKC", _DROPPED.sub("", word))
    word = _DIGIT.sub(lambda digit: str(int(digit[0])), word)
    return rewrite(word, _BARE) if _NEEDS_REPAIR.search(word) else word
