"""TREC runs: each query's ranked documents, as `query Q0 document rank score name` lines."""

import math
import re
from collections.abc import Iterable
from pathlib import Path

from anylipi.errors import InputError
from anylipi.files import read_lines, write_atomically
from anylipi.files.text.streams import name_of
from anylipi.search.hits import Ranking

_SPACE = re.compile(r"\s")
_ESCAPE = re.compile("%(09|0[A-D]|20|A0)")
_STEP = 1e-4


def trec_id(text: str) -> str:
    """Return an id with each space as `%20`, since TREC's formats are split at spaces."""
    return _SPACE.sub(lambda space: f"%{ord(space[0]):02X}", text)


def with_spaces(word: str) -> str:
    """Undo `trec_id`. The result is only a guess, since an id such as a URL may have a real %20."""
    return _ESCAPE.sub(lambda escape: chr(int(escape[1], 16)), word)


def trec_lines(query: str, ranking: Ranking) -> list[str]:
    """Return one query's lines of a TREC run."""
    # Evaluators sort by score and settle ties in their own way, so scores must strictly decrease.
    lines, last = [], math.inf
    for rank, (name, score) in enumerate(ranking, 1):
        last = min(round(score, 4), last - _STEP)
        lines.append(f"{trec_id(query)} Q0 {trec_id(name)} {rank} {last:.4f} anylipi\n")
    return lines


def write_run(path: str | Path, rankings: Iterable[tuple[str, Ranking]]) -> None:
    """Write a TREC run. `rankings` pairs each query's id with its result from `Index.rank`.

    The file is replaced only once all of it is written.
    """
    with write_atomically(path) as out:
        for query, ranking in rankings:
            out.writelines(trec_lines(query, ranking))


def read_run(path: str | Path) -> dict[str, Ranking]:
    """Return each query's ranking, with ids as the file writes them.

    As in trec_eval, the scores give the order, and of equal scores the later id comes first.
    """
    scores: dict[str, dict[str, float]] = {}
    for place, line in read_lines(path):
        if not (cells := line.split()):
            continue
        if len(cells) != 6:
            raise InputError(
                f"{place}: a TREC run has six columns (query Q0 document rank score name), "
                f"and this line has {len(cells)}"
            )
        query, _, document, _, score, _ = cells
        try:
            value = float(score)
        except ValueError:
            value = math.nan
        if math.isnan(value):
            raise InputError(f"{place}: the score {score!r} is not a number")
        if document in scores.setdefault(query, {}):
            raise InputError(f"{place}: {document!r} is ranked twice for the query {query!r}")
        scores[query][document] = value
    if not scores:
        raise InputError(f"{name_of(path)}: the run is empty")
    return {
        query: sorted(found.items(), key=lambda hit: hit[::-1], reverse=True)
        for query, found in scores.items()
    }
