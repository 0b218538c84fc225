"""Finds and reads the documents that a cluster already has."""
