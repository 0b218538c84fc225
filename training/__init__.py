"""Builds the shipped model from a folder of public data. This is not part of the package."""
