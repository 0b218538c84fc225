"""Loads and applies the rule tables, which are the tab-separated files in this folder."""

import re
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path

Rule = tuple[re.Pattern[str], str]


def read_table(name: str, folder: Path = Path(__file__).parent) -> list[dict[str, str]]:
    """Return the rows of `NAME.tsv` as dictionaries. A dash or a missing cell becomes `""`."""
    lines = (folder / f"{name}.tsv").read_text(encoding="utf-8").splitlines()
    header, *rows = (line.split("\t") for line in lines if line and not line.startswith("#"))
    return [
        {
            column: "" if cell == "-" else cell
            for column, cell in zip_longest(header, row, fillvalue="")
        }
        for row in rows
    ]


def compile_rules(rows: Iterable[dict[str, str]], **classes: str) -> list[Rule]:
    """Compile rows that have a `pattern` and a `replacement` into rewrite rules.

    `V="aiu"` in `classes` turns each `{V}` of a pattern into `[aiu]`. `^` and `$` match at line
    ends, so that one pass can rewrite many words, one per line.
    """
    rules = []
    for row in rows:
        pattern = row["pattern"]
        for name, members in classes.items():
            pattern = pattern.replace(f"{{{name}}}", f"[{members}]")
        rules.append((re.compile(pattern, re.MULTILINE), row["replacement"]))
    return rules


def rewrite(text: str, rules: Iterable[Rule]) -> str:
    """Apply the rules in order."""
    for pattern, replacement in rules:
        text = pattern.sub(replacement, text)
    return text
