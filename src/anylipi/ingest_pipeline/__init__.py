"""Writes documents to a cluster with their derived fields.

`opening` finds or creates an index, and gives its `destination`. Documents then pass through
`inputs`, `analysis` and `writing`. `reindexing` and `attaching` take theirs from `stored`.
`processor` does the analysis alone, for a user's own write path.
"""
