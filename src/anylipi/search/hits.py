"""What a search returns."""

from dataclasses import dataclass, field
from typing import Any

# The ids and scores of a query's hits, best first.
Ranking = list[tuple[str, float]]


@dataclass(frozen=True)
class Match:
    """Why a hit matched: `query` as it was typed found `word`, as the document writes it.

    `tier` is 1 for the word itself and its rule keys, 2 for a learned spelling and 3 for the
    vocabulary. `kind` says more, such as "inflection". A typed word has `weight` 1.
    """

    query: str
    word: str
    field: str
    tier: int
    kind: str
    weight: float


@dataclass(frozen=True)
class Hit:
    """A document as it was given. `highlights` holds escaped HTML with matches in `<mark>`."""

    id: str
    score: float
    source: dict[str, Any]
    highlights: dict[str, list[str]]
    matches: list[Match]


@dataclass(frozen=True)
class Results:
    """One page of hits, and the exact number of documents that match.

    `facets` has a list of `{"value", "count"}` for each field that was asked for, commonest first.
    """

    total: int
    hits: list[Hit]
    facets: dict[str, list[dict[str, Any]]] = field(default_factory=dict)


def to_json(results: Results) -> dict[str, Any]:
    """Return results as the command and the API give them, with `facets` if any were asked for."""
    hits = [vars(hit) | {"matches": list(map(vars, hit.matches))} for hit in results.hits]
    return {"total": results.total, "hits": hits} | (
        {"facets": results.facets} if results.facets else {}
    )
