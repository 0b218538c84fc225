"""Sends documents, their columns and their words to a cluster."""
