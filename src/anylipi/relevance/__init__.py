"""Saved queries, their metrics, and the tuning of weights."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from anylipi.relevance.evaluation import Evaluation, evaluate
    from anylipi.relevance.tuning import Tuning, tune

# Each name is imported when it is first used, so that writing a run loads none of this.
_HOMES = {
    "Evaluation": "evaluation",
    "evaluate": "evaluation",
    "Tuning": "tuning",
    "tune": "tuning",
}

__all__ = ["Evaluation", "Tuning", "evaluate", "tune"]


def __getattr__(name: str) -> Any:
    if home := _HOMES.get(name):
        return getattr(importlib.import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
