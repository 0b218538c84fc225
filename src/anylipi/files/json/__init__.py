"""JSON of any size: its objects, and the rows that a response or a dump wraps."""
