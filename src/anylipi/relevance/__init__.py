"""Saved queries, their metrics, and the tuning of weights."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from anylipi.relevance.evaluation import Evaluation, evaluate
    from anylipi.relevance.judgments import Judgments, read_judgments
    from anylipi.relevance.tuning import Tuning, tune

# Each name is imported when it is first used, so that writing a run loads none of this.
_HOMES = {
    "Evaluation": "evaluation",
    "evaluate": "evaluation",
    "Judgments": "judgments",
    "read_judgments": "judgments",
    "Tuning": "tuning",
    "tune": "tuning",
}

__all__ = ["Evaluation", "Judgments", "Tuning", "evaluate", "read_judgments", "tune"]


def __getattr__(name: str) -> Any:
    if home := _HOMES.get(name):
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
