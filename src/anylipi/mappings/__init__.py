"""Builds index settings and mappings, and defines the index metadata. It sends no requests."""
