"""The analyzer's rule tables, which are tab-separated files beside this one, and their reader."""

import re
from collections.abc import Iterable
from itertools import zip_longest
from pathlib import Path

Rule = tuple[re.Pattern[str], str]


def read_table(name: str, folder: Path = Path(__file__).parent) -> list[dict[str, str]]:
    """Return a table's rows by column name. A dash or a missing cell is the empty string."""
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
    """Compile rows of `pattern` and `replacement`, in which `{X}` is the character class X.

    `^` and `$` hold at line ends, so that one pass rewrites many words, one to a line.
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
