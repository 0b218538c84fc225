"""Generates docs/reference.md from the code. `make generated` runs it."""
