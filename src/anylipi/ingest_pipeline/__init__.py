"""Writes documents to a cluster with their derived fields.

- Adding: `documents` assigns ids, `batches` and `enricher` add the derived fields, `routing` picks
  the routing, and `writer` sends the bulk requests.
- Updating and deleting: `by_id`.
- Reindexing: `reindex` creates a `staging` index, fills it by `copying`, and ends with a `swap`.
- For the user's own write path: `actions` and `processor`.
"""
