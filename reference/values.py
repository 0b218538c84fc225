"""The sections on weights and language codes."""

import ast
import inspect
from collections.abc import Iterator
from itertools import pairwise

from anylipi import Weights
from anylipi.analyzer.tables import read_table
from reference.markdown import table

_WEIGHTS = (
    "[`anylipi tune`](tuning.md#tune) fits these to your queries, and `anylipi weights store` sets "
    "them by hand.\n[How words are matched](matching.md) shows where each one acts."
)
_LANGUAGES = "`--language`, `--to` and `--from` take the code, another code, or the English name."


def sections() -> Iterator[str]:
    """Yield the paragraphs of the sections."""
    yield from ("## Weights", _WEIGHTS)
    meanings = _field_docstrings(Weights)
    rows = ([f"`{name}`", f"`{value}`", meanings[name]] for name, value in vars(Weights()).items())
    yield table(["weight", "default", "what it does"], rows)
    yield from ("## Language codes", _LANGUAGES)
    rows = (
        [
            f"`{row['code']}`",
            row["name"],
            row["script"].replace("_", " "),
            ", ".join(f"`{code}`" for code in row["aliases"].split()),
        ]
        for row in read_table("languages")
    )
    yield table(["code", "language", "script", "other codes"], sorted(rows))


def _field_docstrings(kind: type) -> dict[str, str]:
    """Python does not keep the string after a field, so it is read from the source."""
    body = ast.parse(inspect.getsource(kind)).body[0].body
    return {
        field.target.id: after.value.value
        for field, after in pairwise(body)
        if isinstance(field, ast.AnnAssign) and isinstance(after, ast.Expr)
    }
