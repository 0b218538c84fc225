"""Search across Indic scripts and any romanization on stock OpenSearch and Elasticsearch."""

import importlib
from typing import TYPE_CHECKING, Any

from anylipi.errors import AnylipiError, ClusterError, InputError

if TYPE_CHECKING:
    from anylipi.connection import connect
    from anylipi.index import Index, Written
    from anylipi.index.asynchronous import AsyncIndex
    from anylipi.ingest_pipeline.processor import Processor
    from anylipi.linkage.linker import Link
    from anylipi.search.hits import Hit, Match, Results
    from anylipi.search.weights import Weights
    from anylipi.transliteration import load_model, transliterate
    from anylipi.transliteration.training.from_pairs import train_model
    from anylipi.web import create_app

# Each name is imported when it is first used, so that importing the package costs nothing.
_HOMES = {
    "AsyncIndex": "index.asynchronous",
    "Hit": "search.hits",
    "Index": "index",
    "Link": "linkage.linker",
    "Match": "search.hits",
    "Processor": "ingest_pipeline.processor",
    "Results": "search.hits",
    "Weights": "search.weights",
    "Written": "index",
    "connect": "connection",
    "create_app": "web",
    "load_model": "transliteration",
    "train_model": "transliteration.training.from_pairs",
    "transliterate": "transliteration",
}

__all__ = [
    "AnylipiError",
    "AsyncIndex",
    "ClusterError",
    "Hit",
    "Index",
    "InputError",
    "Link",
    "Match",
    "Processor",
    "Results",
    "Weights",
    "Written",
    "connect",
    "create_app",
    "load_model",
    "train_model",
    "transliterate",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
