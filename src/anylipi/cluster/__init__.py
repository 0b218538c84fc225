"""Talks to a cluster through one adapter over the official OpenSearch and Elasticsearch clients."""

import importlib
from typing import Any

from anylipi.cluster.adapter import BulkFailure, Cluster
from anylipi.cluster.names import check_index_name, check_search_name, path

__all__ = ["BulkFailure", "Cluster", "check_index_name", "check_search_name", "path"]


def __getattr__(name: str) -> Any:
    # `anylipi.cluster.connect` is a released import path. It is imported lazily, because
    # `anylipi.connection` imports this package.
    if name == "connect":
        return importlib.import_module("anylipi.connection").connect
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
