"""The reference is current, and has all that was released and all that the manual uses."""

import ast
import re
from pathlib import Path

import pytest

from reference.__main__ import page
from reference.commands import IN_PYTHON
from reference.public import public_names
from tests.test_docs import PAGES, ROOT, name_of

REFERENCE = (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
PYTHON = re.compile(r"^```(?:python|py)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def test_the_reference_is_current():
    assert page() == REFERENCE, "run `make generated`"


@pytest.mark.parametrize("surface", sorted(ROOT.glob("tests/releases/*/surface.tsv")), ids=name_of)
def test_all_that_was_released_is_listed(surface):
    missing = []
    for line in surface.read_text(encoding="utf-8").splitlines():
        owner, fact = line.split("\t")
        verb, _, rest = fact.partition(" ")
        module, _, name = owner.partition(":")
        if verb == "exists" and name and not re.search(r"[.(]", name):
            wanted = f"`{module}.{name}`"
        elif verb == "exists":
            wanted = (
                f".{name.rpartition('.')[2]}(" if name else f"`{owner}`".replace("`anylipi`", "")
            )
        elif verb in ("has", "takes") and not rest.startswith("#"):
            wanted = rest.split()[0]
        else:
            continue
        missing += [line] * (wanted not in REFERENCE)
    assert missing == []


def test_each_command_has_a_public_call():
    for name in re.findall(r"`([\w.]+)`", " ".join(IN_PYTHON.values())):
        assert re.search(rf"^(#### `[\w.]+\.|\*\*`)?{re.escape(name)}[`(]", REFERENCE, re.M), name


def test_the_manual_and_the_recipes_import_only_public_names():
    pages = (each for each in PAGES if each.name != "reference.md")
    programs = [code for each in pages for code in PYTHON.findall(each.read_text("utf-8"))]
    programs += [each.read_text("utf-8") for each in Path(ROOT, "ingest_pipeline").glob("*.py")]
    imported = {
        f"{node.module}:{alias.name}"
        for code in programs
        for node in ast.walk(ast.parse(code))
        if isinstance(node, ast.ImportFrom) and node.module.startswith("anylipi")
        for alias in node.names
    }
    assert imported and imported - set(public_names()) == set()
