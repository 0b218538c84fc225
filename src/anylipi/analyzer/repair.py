"""Normalizes a word's Unicode encoding, so that two encodings of the same word become equal."""

import re
import unicodedata

import regex

from anylipi.analyzer.tables import compile_rules, read_table, rewrite

INVISIBLE = r"\p{Default_Ignorable_Code_Point}"
# Spaces go too, because NFKC expands a few ligatures with spaces and a word must stay one term.
_DROPPED = regex.compile(rf"[{INVISIBLE}\s]")

_ROWS = read_table("repairs")
_JOINED = compile_rules(row for row in _ROWS if row["stage"] == "joined")
_BARE = compile_rules(row for row in _ROWS if row["stage"] == "bare")
_DIGIT = re.compile(r"[^\D0-9]")


def _any_rule() -> re.Pattern[str]:
    """Return one pattern that matches if any rule applies, so that most words skip the rules."""
    branches = []
    groups = 0
    for pattern, _ in _BARE:
        branches.append(pattern.pattern.replace(r"\1", rf"\{groups + 1}"))
        groups += pattern.groups
    return re.compile("|".join(branches))


_NEEDS_REPAIR = _any_rule()


def repair(word: str) -> str:
    """Return `word` in lower case and in its canonical Unicode encoding.

    Two encodings of one word give the same result, and different words stay different. It applies
    NFKC, removes invisible characters such as joiners, converts digits to ASCII, and fixes
    script-specific faults such as a vowel typed as two signs: `repair("अाम")` is `"आम"`.

    Pass a single word, because spaces are removed too. Repairing a word again changes nothing.
    """
    if word.isascii() and word.isalnum():
        return word.lower()
    # One fix can expose another, as when a joiner separates the two halves of a vowel sign.
    seen = set()
    while word not in seen:
        seen.add(word)
        word = _repair_once(word)
    return word


def is_repaired(letters: str) -> bool:
    """Say whether `repair` leaves a word as it is. It must have only uncased letters and marks."""
    return unicodedata.is_normalized("NFKC", letters) and not _NEEDS_REPAIR.search(letters)


def _repair_once(word: str) -> str:
    word = unicodedata.normalize("NFKC", word).casefold()
    if "\u200d" in word:
        word = rewrite(word, _JOINED)
    word = unicodedata.normalize("NFKC", _DROPPED.sub("", word))
    word = _DIGIT.sub(lambda digit: str(int(digit[0])), word)
    return rewrite(word, _BARE) if _NEEDS_REPAIR.search(word) else word
