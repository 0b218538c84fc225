"""Searches documents that have no derived fields, through the fields that their owner mapped.

Those are the documents of an attached index, and any that a plain client wrote to one of ours. Each
stage works as it does on derived fields, and `rewriter` then changes the query DSL: each field to
its own field by `layouts`, each word to its `terms`, and each span by `spans`.
"""
