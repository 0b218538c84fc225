"""Copies documents into a staging index, and swaps that in."""
