"""Saved queries, their metrics, and the tuning of weights."""
