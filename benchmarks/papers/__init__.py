"""Measures the methods of the five papers, and prints each figure beside the paper's own."""
