"""The analyzer's rules and tables as the cluster's `pattern_replace` and `mapping` filters."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from graphlib import TopologicalSorter
from itertools import groupby
from typing import Any

from anylipi.analyzer.tables import Rule

Filter = dict[str, Any]

NOT_EMPTY: Filter = {"type": "length", "min": 1}

_SYNTAX = re.compile(r"[][\\(){}?*+|^$.]")
_ESCAPE = re.compile(r"\\u([0-9a-f]{4})")


def replace(pattern: str, replacement: str = "") -> Filter:
    """Return a filter, for characters or for tokens, that applies a Java regular expression."""
    return {"type": "pattern_replace", "pattern": pattern, "replacement": replacement}


def rule_filter(rule: Rule, flags: str = "") -> Filter:
    """Return a table's rule in Java's dialect, which writes a group as `$1` in a replacement."""
    pattern, replacement = rule
    return replace(flags + pattern.pattern, re.sub(r"\\(\d)", r"$\1", replacement))


def mapping(table: Mapping[str, str]) -> Filter:
    """Return a character filter that replaces the longest key at each place, in one pass."""
    rows = [f"{escaped(old)} => {escaped(new)}".rstrip() for old, new in table.items()]
    return {"type": "mapping", "mappings": rows}


def escaped(text: str) -> str:
    """Write all but letters, marks and digits as escapes, which both kinds of filter read."""
    return "".join(
        character if unicodedata.category(character)[0] in "LMN" else f"\\u{ord(character):04x}"
        for character in text
    )


def character_filters(rules: Iterable[Rule]) -> Iterator[Filter]:
    """Yield filters that rewrite words, one to a line, as the rules do when applied in order."""
    for literal, run in groupby(rules, key=lambda rule: not _SYNTAX.search(_unescaped(rule))):
        if literal:
            yield from map(mapping, _passes([(_unescaped(rule), rule[1]) for rule in run]))
        else:
            yield from (rule_filter(rule, "(?m)") for rule in run)


def _unescaped(rule: Rule) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), rule[0].pattern)


def _passes(rules: list[tuple[str, str]]) -> list[dict[str, str]]:
    """Pack literal rules into few passes over the text, keeping the order wherever it matters."""
    passes: defaultdict[int, dict[str, str]] = defaultdict(dict)
    for old, new in rules:
        before = (
            place
            for place, table in passes.items()
            if any(_must_follow(old, *earlier) for earlier in table.items())
        )
        passes[max(before, default=-1) + 1][old] = new
    return list(passes.values())


def _must_follow(old: str, earlier_old: str, earlier_new: str) -> bool:
    """Say whether an earlier rule could make a match for `old`, or has first claim on one."""
    return not earlier_new or not set(old).isdisjoint(earlier_new) or earlier_old[0] in old[1:]


def translation(table: Mapping[str, str], before: str = "") -> list[Filter]:
    """Return token filters that act as `str.translate` does, wherever `before` holds.

    No token filter takes a table, so there is one filter for each value. Each comes after the
    filters that would otherwise translate its output again.
    """
    symbols: defaultdict[str, str] = defaultdict(str)
    for symbol, value in table.items():
        if symbol != value:
            symbols[value] += symbol
    follows = {
        value: [other for other in symbols if other != value and set(value) & set(symbols[other])]
        for value in symbols
    }
    order = TopologicalSorter(follows).static_order()
    return [replace(f"{before}[{escaped(symbols[value])}]", value) for value in order]
