"""A list of fields to index settings and mappings, and what an index says of itself."""
