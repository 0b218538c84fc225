"""Parsers for the file formats of saved queries."""
