"""The way to a cluster: one adapter over both official clients, and a local engine."""

from anylipi.cluster.adapter import BulkFailure, Cluster
from anylipi.cluster.connection import connect
from anylipi.cluster.names import check_index_name, check_search_name, path

__all__ = ["BulkFailure", "Cluster", "check_index_name", "check_search_name", "connect", "path"]
