"""Filters, sorting and facets on the documents' own fields, addressed by their plain names."""
