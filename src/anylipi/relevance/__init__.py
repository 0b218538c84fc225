"""Measures relevance on saved queries, and tunes weights on them."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from anylipi.relevance.evaluation import evaluate
    from anylipi.relevance.exports import convert_judgments
    from anylipi.relevance.logs.misses import find_misses
    from anylipi.relevance.results import Evaluation
    from anylipi.relevance.runs import write_run
    from anylipi.relevance.tuning import Tuning, tune

# Each name is imported when it is first used, so that writing a run loads none of the rest.
_HOMES = {
    "Evaluation": "results",
    "Tuning": "tuning",
    "convert_judgments": "exports",
    "evaluate": "evaluation",
    "find_misses": "logs.misses",
    "tune": "tuning",
    "write_run": "runs",
}

__all__ = [
    "Evaluation",
    "Tuning",
    "convert_judgments",
    "evaluate",
    "find_misses",
    "tune",
    "write_run",
]


def __getattr__(name: str) -> Any:
    if home := _HOMES.get(name):
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
