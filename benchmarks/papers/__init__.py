"""Measures the figures of docs/papers.md, and prints each beside the paper's own."""
