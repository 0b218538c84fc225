"""Keeps a vocabulary for an index that others write, by reading what has changed in it.

`attacher` chooses the `fields`, stores the `metadata`, and runs a `vocabulary_pass`. In that,
`changes` reads the documents after each shard's `checkpoints`, `words` counts their words, and
`analyzers` asks the cluster which terms those are indexed as. On an index of our own, `repair`
reads the same changes, and derives the fields that a plain write left out.
"""
