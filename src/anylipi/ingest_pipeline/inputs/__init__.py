"""From records to documents: their checks, ids and passages, and those that are rejected."""
