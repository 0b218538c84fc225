"""Generates analyzers and templates that compute the rule-based keys inside a stock cluster.

They are for clients that have no Python. Everything is generated from the analyzer's tables, and
uses only built-in filters.
"""

from anylipi.mappings.in_cluster.analysis import analysis_settings
from anylipi.mappings.in_cluster.templates import index_template, search_template

__all__ = ["analysis_settings", "index_template", "search_template"]
