"""Completions and did-you-mean, from the words of documents that the search can see."""
