"""Converts the analyzer's rules and tables to `pattern_replace` and `mapping` filters."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

from anylipi.analyzer.tables import Rule

Filter = dict[str, Any]

NOT_EMPTY: Filter = {"type": "length", "min": 1}

_SYNTAX = re.compile(r"[][\\(){}?*+|^$.]")
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")
_LETTER_AFTER_LOOKBEHIND = re.compile(r"\(\?<=[^()]*\)(\w)(?![?*{])[^|]*")


def replace(pattern: str, replacement: str = "") -> Filter:
    """Return a filter, for characters or for tokens, that applies a Java regular expression."""
    return {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}


def rule_filter(rule: Rule) -> Filter:
    """Return a rule as a `pattern_replace` filter, in Java's syntax (`$1` for a group)."""
    pattern, replacement = rule[0].pattern, re.sub(r"\\(\d)", r"$\1", rule[1])
    # Java tests a character class one member at a time, so checking the literal letter before the
    # lookbehind is much faster.
    if found := _LETTER_AFTER_LOOKBEHIND.fullmatch(pattern):
        pattern = f"(?={found[1]}){pattern}"
    return replace(f"(?m){pattern}", replacement)


def mapping(table: Mapping[str, str]) -> Filter:
    """Return a character filter that replaces the longest match at each position, in one pass."""
    rows = [f"{_escaped(old)} => {_escaped(new)}".rstrip() for old, new in table.items()]
    return {"type": "mapping", "mappings": rows}


def _escaped(text: str) -> str:
    """Escape everything but letters, marks and digits, in a form that both filter types accept."""
    return "".join(
        character if unicodedata.category(character)[0] in "LMN" else f"\\u{ord(character):04x}"
        for character in text
    )


def character_filters(rules: Iterable[Rule]) -> Iterator[Filter]:
    """Yield character filters equivalent to applying the rules in order, to one word per line."""
    for literal, run in groupby(rules, key=lambda rule: not _SYNTAX.search(_unescaped(rule))):
        if literal:
            yield from map(mapping, _passes([(_unescaped(rule), rule[1]) for rule in run]))
        else:
            yield from map(rule_filter, run)


def _unescaped(rule: Rule) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), rule[0].pattern)


def _passes(rules: list[tuple[str, str]]) -> list[dict[str, str]]:
    """Pack literal rules into few passes over the text, keeping the order wherever it matters."""
    passes: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for old, new in rules:
        earliest = (
            position + _must_follow(old, *earlier)
            for position, table in passes.items()
            for earlier in table.items()
            # A deletion brings letters together, so it can matter to any rule.
            if not (new and earlier[1] and set(old + new).isdisjoint("".join(earlier)))
        )
        passes[max(earliest, default=0)][old] = new
    return list(passes.values())


def _must_follow(old: str, earlier_old: str, earlier_new: str) -> bool:
    """Say whether a rule needs a later pass, as an earlier one may create or overlap its match."""
    makes = not earlier_new or not set(old).isdisjoint(earlier_new)
    return makes or old.startswith(earlier_old) or earlier_old[0] in old[1:]
