"""Imports run one way."""

import ast
from pathlib import Path

import anylipi

ORDER = """errors format_versions messages terminal cores cancellation cache analyzer fonts files
transliteration corrector compounds conventions names similarity mappings cluster engine connection
storage lexicon ingest_pipeline search overrides linkage index relevance web cli
""".split()  # noqa: SIM905
SOURCE = Path(anylipi.__file__).parent


def imported_by(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}".split(".") for alias in node.names)
        elif isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)


def test_no_package_imports_a_later_one():
    upward = [
        (str(path.relative_to(SOURCE)), name[1])
        for path in SOURCE.rglob("*.py")
        if (own := path.relative_to(SOURCE).parts[0].removesuffix(".py"))[0] != "_"
        for name in imported_by(path)
        if name[0] == "anylipi" and name[1:] and ORDER.index(name[1]) > ORDER.index(own)
    ]
    assert upward == []


def test_only_the_cluster_package_knows_a_client():
    knowing = {
        path.relative_to(SOURCE).parts[0]
        for path in SOURCE.rglob("*.py")
        if any(name[0] in ("opensearchpy", "elasticsearch") for name in imported_by(path))
    }
    assert knowing == {"cluster"}
